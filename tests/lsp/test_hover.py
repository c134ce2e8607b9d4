import re

import pytest

from rxlisp.language.table import FORMS
from rxlisp.lsp.hover import hover


def said(folder, text):
    answer = folder.ask(hover, text)
    return answer and answer["contents"]["value"]


@pytest.mark.parametrize("name", FORMS)
def test_every_form_has_its_meaning(folder, name):
    assert FORMS[name].meaning in said(folder, f"(‸{name})")


def test_a_definition_has_its_comment_and_its_regex(folder):
    text = said(folder, ';; Other.\n\n;; A year,\n;; in full.\n(define year (seq "20" (= 2 "%d")))\nye‸ar')
    assert "A year,\nin full." in text and "Other" not in text
    regex = re.search(r"regex.*:\n```text\n(.*)\n", text)[1]
    assert re.fullmatch(regex, "2024") and not re.fullmatch(regex, "1924")


def test_a_definition_has_texts_that_it_matches(folder):
    texts = re.findall(r'(?m)^"(.*)"$', said(folder, '(define ‸size (seq (+ "%d") (or "kB" "MB")))'))
    assert len(texts) > 1 and all(re.fullmatch("[0-9]+[kM]B", text) for text in texts)


def test_a_recursive_definition_is_shown_in_a_dialect_that_can_recurse(folder):
    assert "As a pcre regex" in said(folder, '(define ‸nest (seq "<" (* nest) ">"))')


def test_a_comment_beside_a_definition_is_its_own(folder):
    text = "(define a digit) ; the first\n(define b alpha)\n"
    assert "the first" in said(folder, text + "‸a")
    assert "the first" not in said(folder, text + "‸b")


def test_a_definition_in_std_has_its_comment(folder):
    assert "Semantic Versioning" in said(folder, "(import std) (seq ‸semver")


def test_a_definition_or_a_parameter_hides_a_form(folder):
    assert "Mine." in said(folder, '; Mine.\n(define hex "x") he‸x')
    assert "parameter" in said(folder, "(define (twice word) word wo‸rd)")


@pytest.mark.parametrize("body", ["digt", "(seq", "(or a a)"])
def test_a_wrong_definition_still_has_its_comment(folder, body):
    assert "Mine." in said(folder, f"; Mine.\n(define ‸a {body})")


@pytest.mark.parametrize("text", ["‸", '"dig‸it"', "; dig‸it", "(seq ‸ )", "unkn‸own"])
def test_nothing_is_said_of_what_is_no_known_name(folder, text):
    assert said(folder, text) is None
