"""Where `re` is wrong we are right. Each right answer is `re`'s own, for a regex that means the same."""

import re as stdlib
import sys

import pytest

from rxlisp import re
from tests.support.re_bugs import explain_difference, known_bug, oracle_for

BUGS = [
    ("possessive repeat", "(?:a|ab){2}+", "(?=((?:a|ab){2}))\\1", "aba"),
    ("astral letter in a set", "(?i)[\U00010400x]", "(?i)(?:\U00010400{1}|x)", "\U00010400"),
    ("negated set under LOCALE", b"(?iL)[^ab]", b"(?iL)(?!a)(?!b).", b"Ac"),
    ("scoped flag in the first class", r"(?a:\W)", r"(?a)\W", "é"),
    ("conditional inside its own group", "((a??)(?(1)x))b", "(a??)b", "ab"),
    ("conditional inside its own group", "(?:((?(1)b|a))-)+", "(a)-(?:b-)*", "a-b-"),
    ("leftover capture", r"(ab|a)*?b\1", r"(ab|a)b\1", "aba"),
]


@pytest.mark.parametrize(("name", "regex", "same", "text"), BUGS, ids=[bug[0] for bug in BUGS])
def test_the_answer_is_right(name, regex, same, text, backend):
    if name == "possessive repeat" and sys.version_info < (3, 11):
        pytest.skip("this Python has no possessive repeats")
    assert re.search(regex, text).span() == stdlib.search(same, text).span()


@pytest.mark.parametrize(("name", "regex", "same", "text"), BUGS, ids=[bug[0] for bug in BUGS])
def test_the_case_is_recognised(name, regex, same, text):
    absent = "possessive repeat" if sys.version_info < (3, 11) else "leftover capture"
    if name == absent:
        pytest.skip("this Python does not have the bug")
    assert known_bug(regex, 0, text) == name


@pytest.mark.parametrize("regex", ["(a|b)*c", "(?i)[^ab]", r"(?a)\W", r"x(?a:\W)", "(?i)\U00010400"])
def test_ordinary_regexes_are_not_excused(regex):
    assert known_bug(regex, 0, "é\U00010400") is None


@pytest.mark.skipif(sys.version_info < (3, 11), reason="this Python has no possessive repeats")
def test_a_capture_in_a_possessive_repeat_keeps_its_span(backend):
    assert re.match("(?:(a)|b)*+", "abb").regs == stdlib.match("(?:(a)|b)*", "abb").regs


@pytest.mark.parametrize(("name", "regex", "same", "text"), BUGS[1:], ids=[bug[0] for bug in BUGS[1:]])
def test_a_bug_excuses_only_the_right_answer(name, regex, same, text):
    def span(pattern):
        return (match := pattern.search(text)) and match.span()

    right = span(stdlib.compile(same))
    if span(stdlib.compile(regex)) == right:
        pytest.skip("this Python does not show the bug here")
    assert explain_difference(regex, 0, text, right, span) == name
    assert explain_difference(regex, 0, text, (7, 9), span) is None
    assert span(oracle_for(regex, 0, text)) == right
