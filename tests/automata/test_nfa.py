import itertools
import re

import pytest

from rxlisp import dialects
from rxlisp.automata.nfa import nfa_of

TEXTS = ["".join(chars) for length in range(7) for chars in itertools.product("ab", repeat=length)]


def accepts(nfa, text):
    """For an NFA with no assertions."""
    seen, pending = set(), [(nfa.start, 0)]
    while pending:
        if (here := pending.pop()) not in seen:
            seen.add(here)
            (chars, targets), at = nfa.states[here[0]], here[1]
            if chars is None or (at < len(text) and ord(text[at]) in chars):
                pending += [(target, at + (chars is not None)) for target in targets]
    return (nfa.accept, len(text)) in seen


@pytest.mark.parametrize("regex", ["", "a|b|ab|", "(a|b*)a{0}", "(ab?){1,3}?b", "(a+b){2,}", "(?:a*b)*a?"])
def test_an_exact_nfa_accepts_what_re_does(regex):
    nfa = nfa_of(dialects.read(regex, "python"))
    assert nfa.exact
    assert [text for text in TEXTS if accepts(nfa, text)] == list(filter(re.compile(regex).fullmatch, TEXTS))


@pytest.mark.parametrize("regex", [r"(a+)b\1", "(?!ab)[ab]+", "(a)?(?(1)b|aa)", "(a?)*", "a{2,4000000000}"])
def test_any_other_accepts_at_least_that(regex):
    nfa = nfa_of(dialects.read(regex, "python"))
    assert not nfa.exact
    assert all(accepts(nfa, text) for text in TEXTS if re.fullmatch(regex, text))
