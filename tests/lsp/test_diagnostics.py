import random
import re

import pytest

from rxlisp.lsp import limits
from rxlisp.lsp.checking import Check
from rxlisp.lsp.diagnostics import diagnose
from rxlisp.tools.lint import check_source
from rxlisp.tree.places import Source
from tests.support.editor import SLOW, covered


def shown(folder, text):
    """Each diagnostic's code, and the text that it underlines."""
    found = folder.ask(diagnose, text).diagnostics
    return [(each["code"], covered(text.replace("\r\n", "\n"), each["range"])) for each in found]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_errors_lint_and_tests_are_placed_in_utf_16(folder, mark, line_end):
    lines = [
        '(define a (seq "😀" digt))',
        '(define b (or "𝒳" "é" "𝒳"))',
        '(test b (matches "𝒳" "😀"))',
    ]
    expected = [("error", "digt"), ("duplicate-alternative", '"𝒳"'), ("failed-test", '"😀"')]
    assert shown(folder, mark + line_end.join(lines)) == expected


def test_a_failed_test_says_what_happened_and_follows_its_text(folder):
    text = '(define n (+ digit))\n(test n (finds "1 22" "1" "2"))'
    assert 'actual:   "1" "22"' in folder.ask(diagnose, text).diagnostics[0]["message"]
    assert shown(folder, "; moved\n" + text) == [("failed-test", '(finds "1 22" "1" "2")')]


def test_a_test_is_run_again_when_an_import_changes(folder):
    text = '(import "parts.rx") (define n (+ part)) (test n (matches "12"))'
    folder.save("parts", "(define part digit)")
    assert shown(folder, text) == []
    folder.open("parts", "(define part alpha)")
    assert shown(folder, text) == [("failed-test", '"12"')]


def test_a_proof_is_made_again_when_either_side_changes(folder):
    text = "(define a (+ digit)) (define b (seq digit ({} digit))) (test a (same-as b))"
    assert shown(folder, text.format("*")) == []
    assert [code for code, _ in shown(folder, text.format("?"))] == ["failed-test"]


def test_an_error_in_an_import_is_shown_on_the_import(folder):
    folder.save("parts", '(import "deep.rx")')
    folder.save("deep", "\n(define part digt)")
    text = '(import std "parts.rx") (seq integer part)'
    [error] = folder.ask(diagnose, text).diagnostics
    assert covered(text, error["range"]) == '"parts.rx"'
    assert error["message"].startswith("in deep.rx:2:14: ")
    assert error["relatedInformation"][0]["location"]["uri"] == folder.uri("deep")


def test_a_half_written_import_still_gives_its_definitions(folder):
    folder.open("parts", "(define a (seq\n(define b digit)")
    assert shown(folder, '(import "parts.rx") (seq b)') == [("error", '"parts.rx"')]


@pytest.mark.parametrize(
    "half",
    [
        "(",
        "(define",
        "(define half (seq (or",
        '(define half (seq "ab',
        '(define half "😀\\',
        "(define half digit))",
        "(define half [a-z])",
        "(define half ')",
        "(define half (or digit\n  ; more to come",
        "(test",
        "(import",
    ],
)
def test_a_half_written_form_gets_one_error_and_the_rest_is_checked(folder, half):
    text = f'(define a digt)\n{half}\n(define b (or "x" "x"))\n(test b (matches "y"))\n'
    found = shown(folder, text)
    rest = {("error", "digt"), ("duplicate-alternative", '"x"'), ("failed-test", '"y"')}
    assert rest < set(found) and len(found) == 4


def test_an_allowance_holds_on_every_check(folder):
    text = '(define a (or "x" "x"))  ; rxlisp: allow duplicate-alternative'
    assert shown(folder, text) == shown(folder, text) == []


def test_a_long_test_is_cut_off_and_the_next_is_run(folder, monkeypatch):
    monkeypatch.setattr(limits, "STEP_SECONDS", 0.2)
    text = f'(define slow {SLOW})\n(test slow (rejects "{"a" * 900}b"))\n(test digit (matches "x"))'
    assert shown(folder, text)[-2:] == [("slow-test", "slow"), ("failed-test", '"x"')]


def test_no_test_is_begun_when_the_time_for_tests_is_up(folder, monkeypatch):
    monkeypatch.setattr(limits, "TESTS_SECONDS", -1)
    assert shown(folder, '(test digit (matches "1"))') == [("slow-test", "digit")]


EDITED = """(import std)
(define width 2)
(define sign (or "+" "-"))
(define (pair x) (seq x "," x))
(define amount (seq (? sign) (= width digit) hex))
(define tagged (seq (capture tag (+ alpha)) (pair amount) (backref tag)))
(define spare (or integer "x" (seq "<" spare ">")))
(test spare (matches "x"))
(seq tagged (* space))
"""


def test_skipping_unchanged_definitions_changes_no_finding():
    chance = random.Random(0)
    words = [
        "hex",
        "sign",
        "width",
        "main",
        "integer",
        "digit",
        "tag",
        "x",
        "end",
        '"+"',
        '"."',
        "0",
        "spare",
    ]
    places = [each.span() for each in re.finditer(r"(?<= )[^\s()]+", EDITED)]
    codes = set()
    for _ in range(150):
        start, end = chance.choice(places)
        source = Source("edited.rx", EDITED[:start] + chance.choice(words) + EDITED[end:])
        expected = check_source(source)
        assert list(map(str, Check(source).findings)) == list(map(str, expected)), source.text
        codes.update(each.code for each in expected)
    assert {"error", "unused-definition", "unused-import", "after-end"} <= codes
