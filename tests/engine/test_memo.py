"""Cases that memoizing matchers have got wrong. The answers are those of `re`."""

import pytest

from rxlisp.dialects import read
from tests.support.engines import SETTINGS, compile_with

NUMBER = r"(?:(?:-?b)|(?:-?(?:1_?(?:0_?)*)?0))"
UNSET = (-1, -1)

# Regex, text, and the spans of the first match from group 0 on; None if there is no match.
SEARCHES = {
    "outer repeat is not an inner one": (f"{NUMBER}(?::{NUMBER}){{0,3}}", "10:0:0", [(0, 6)]),
    "each count has its own slot": (r"(?:x?\dx?){2,10}", "123456789", [(0, 9)]),
    "counts above min share a slot": (r"(?:x?\dx?){2,}", "123456789", [(0, 9)]),
    "empty loop after a count": (r"^([ab]{1,3})(a?)*$", "aac", None),
    "counter survives a hit": (r"a((.|.)|bc){,4}z", "abcbcbcbcz", [(0, 10)]),
    "lazy counter survives a hit": (r"^(?:.+){2,4}?b|b", "aaaabaa", [(0, 5)]),
    "neighbouring lookaheads": (r"(?=.*a)(?!.*n)", "clan", None),
    "last slot of the table": (r"(?i)(\W+)[bx]\?", "aaaa a  aaaaaa aaa    aaaaaaa a ", None),
    "repeat of zero": (r"\A(?:a{0,0}?|a)*\Z", "aaaaaaaaaax", None),
    "shortcut before a literal": (r"\A.*a.*z\Z", "a" * 200 + "y", None),
    "shortcut after a run": (r"a+z", "a" * 200 + "xz", None),
    "last empty pass sets a capture": (r"(a*)*", "a", [(0, 1), (1, 1)]),
    "last empty pass ends the loop": (r"(?:a*|b)*", "ab", [(0, 1)]),
    "required passes may be empty": (r"(|a){3}b", "aab", [(0, 3), (1, 2)]),
    "optional passes may not": (r"(|a)*b", "aab", [(0, 3), (2, 2)]),
    "counter is in the key": (r"a{1,2}b", "aaab", [(1, 4)]),
    "every live counter is in the key": (r"(?:a{1,2}){2}b", "aaaaab", [(1, 6)]),
    "visited is not failed in lookahead": (r"\Aa*(?=a*)a\Z", "a", [(0, 1)]),
    "lookahead in a loop": (r"(?:(?=a*)a)*", "aaa", [(0, 3)]),
    "failure does not reopen an atomic group": (r"a*(?>a*)ab", "aaab", None),
    "success keeps later captures": (r"(?=a*(b))ab", "aab", [(1, 3), (2, 3)]),
    "success leaves earlier captures": (r"(?=(a*))ab", "aab", [(1, 3), (1, 2)]),
    "lookahead capture is undone": (r"(?:(?=(a))ab|a)", "ac", [(0, 1), UNSET]),
    "negative lookahead captures nothing": (r"(?!(a)b)a", "ac", [(0, 1), UNSET]),
    "conditional reads a capture": (r"^(?:(a)|a)x*(?(1)b|c)", "ac", [(0, 2), UNSET]),
    "end of the whole text": (r"a*$", "aab", [(3, 3)]),
    "possessive run": (r"a*+b", "a" * 200, None),
    "atomic repeat": (r"(?>(?:a|ab){2})", "aba", [(0, 3)]),
    # `re` gets these wrong, so the answers are those that it gives for the atomic group.
    "possessive repeat is atomic as a whole": (r"(?:a|ab){2}+", "aba", [(0, 3)]),
    "possessive repeat keeps captures": (r"(?:(a)|b)*+", "ab", [(0, 2), (0, 1)]),
    "possessive repeat keeps them for two passes": (r"(?:(a)|b)*+", "abb", [(0, 3), (0, 1)]),
}

ITERATIONS = {
    "each match follows a scan to the end": (r".*b|a", "aaa", [(0, 1), (1, 2), (2, 3)]),
    "winning path is not marked": (r"a*", "aab", [(0, 2), (2, 2), (3, 3)]),
    "retry after an empty match": (r"|a", "a", [(0, 0), (0, 1), (1, 1)]),
}


def in_every_setting(regex):
    return [compile_with(setting, read(regex, "python")) for setting in SETTINGS]


@pytest.mark.parametrize(("regex", "text", "spans"), SEARCHES.values(), ids=SEARCHES)
def test_search(regex, text, spans):
    for pattern in in_every_setting(regex):
        match = pattern.search(text)
        assert (match and list(match.regs[: len(spans or ())])) == spans


@pytest.mark.parametrize(("regex", "text", "spans"), ITERATIONS.values(), ids=ITERATIONS)
def test_iteration(regex, text, spans):
    for pattern in in_every_setting(regex):
        assert [match.span() for match in pattern.finditer(text)] == spans


def test_every_alignment_of_the_table():
    for pattern in in_every_setting(r"(?i)([\s]*ABC)$"):
        for zeros in range(1, 101):
            assert pattern.search("0" * zeros + "ABC").span() == (zeros, zeros + 3)


def test_one_end_condition_does_not_leak_into_another():
    for pattern in in_every_setting(r"a*$"):
        assert [pattern.search("aab").span(), pattern.search("aab", 0, 2).span()] == [(3, 3), (0, 2)]
    for pattern in in_every_setting(r"a*?"):
        assert [pattern.match("aa").end(), pattern.fullmatch("aa").end()] == [0, 2]


def test_remembered_lookahead_gives_each_match_its_own_span():
    for pattern in in_every_setting(r"(?=(a*))"):
        assert [match.span(1) for match in pattern.finditer("a" * 70)] == [(at, 70) for at in range(71)]
