from pathlib import Path

import pytest
from pygls.uris import to_fs_path

from rxlisp.lsp.navigation import definition, outline
from tests.support.editor import covered, without_cursor


@pytest.mark.parametrize(
    "marked",
    [
        '(seq "😀") (define →a digit) (seq ‸a',
        "(define →a digit) (seq A‸)",
        "(define x digit) (define (f →x) ‸x)",
        "(define (→f x) x) (‸f digit)",
        "(define tag digit) (seq (capture →tag any) (backref ‸tag))",
        '(define a (capture →n any)) (define b (capture n any)) (test a (captures "x" (‸n "x")))',
        "(define (named n) (capture n any)) (seq (named →k) (backref ‸k))",
        "(define →a digit) (test ‸a)",
    ],
)
def test_a_name_leads_to_where_it_is_given(folder, marked):
    _, expected = without_cursor(marked.replace("‸", "").replace("→", "‸"))
    [location] = folder.ask(definition, marked.replace("→", ""))
    assert (location["uri"], location["range"]["start"]) == (folder.uri(), expected)


def test_across_imports_to_an_unsaved_buffer(folder):
    folder.save("lib/parts", '(import "deep.rx")')
    folder.save("lib/deep", "(define part digit)")
    folder.open("lib/deep", "\n\n(define part digit)")
    [location] = folder.ask(definition, '(import "lib/parts.rx") pa‸rt')
    assert (location["uri"], location["range"]["start"]["line"]) == (folder.uri("lib/deep"), 2)
    assert folder.ask(definition, '(import "lib/pa‸rts.rx")')[0]["uri"] == folder.uri("lib/parts")


def test_into_std(folder):
    [location] = folder.ask(definition, "(import std) sem‸ver")
    assert covered(Path(to_fs_path(location["uri"])).read_text("utf-8"), location["range"]) == "semver"


def test_a_form_leads_nowhere(folder):
    assert folder.ask(definition, "(s‸eq)") == []


def test_the_outline_is_in_order_and_goes_on_past_a_fault(folder):
    text = '(define a (seq\n(test a (matches ""))\n(define (f x) x)\n(f a)\n'
    symbols = folder.ask(outline, text)
    assert [each["name"] for each in symbols] == ["a", "test a", "f", "main"]
    assert [covered(text, each["selectionRange"]) for each in symbols] == ["a", "a", "f", "(f a)"]
