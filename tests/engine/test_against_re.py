"""C against Python against `re`, with the memo off, always on and switched on midway."""

import itertools

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from rxlisp.dialects import read
from tests.support.engines import SETTINGS, answers, compile_with
from tests.support.re_bugs import oracle_for

REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,2}?", "{2,}"]
TEXTS = ["".join(letters) for size in range(4) for letters in itertools.product("ab", repeat=size)]
MAIN_SETTINGS = [name for name in SETTINGS if not name.endswith(("alone", "shipped", "cache"))]


def assert_agrees(regex, texts, names):
    tree = read(regex, "python")
    expected = {text: answers(oracle_for(regex, 0, text), text) for text in texts}
    for name in names:
        pattern = compile_with(name, tree)
        for text in expected:
            assert answers(pattern, text) == expected[text], (name, regex, text)


@pytest.mark.parametrize(
    "body", ["a", "()", "(a)", "(a|)", "(|a)", "(a|b)", "(?:(a)|b)", "(a|ab)", "(?=(a))"]
)
@pytest.mark.long
def test_every_small_nested_repeat(body):
    for inner, outer, tail in itertools.product(REPEATS, REPEATS, ["", "b"]):
        names = ["python", "native", "native, memo always", "native, DFA"]
        assert_agrees(f"({body}{inner}){outer}{tail}", TEXTS, names)


def _grown(parts):
    return st.one_of(
        st.lists(parts, min_size=2, max_size=3).map("".join),
        st.lists(parts, min_size=2, max_size=3).map(lambda items: f"(?:{'|'.join(items)})"),
        st.builds("({}){}".format, parts, st.sampled_from(["", *REPEATS])),
        st.builds("(?:{}){}".format, parts, st.sampled_from(REPEATS)),
        st.builds("(?{}{})".format, st.sampled_from("=!"), parts),
    )


LEAVES = st.sampled_from(
    ["a", "b", "", ".", "[ab]", "a*", "b?", "^", "$", r"\b", r"\B", "(?<=a)", "(?<!(b))"]
)


@pytest.mark.long
@settings(max_examples=400, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.recursive(LEAVES, _grown, max_leaves=8), st.lists(st.text("ab ", max_size=5), min_size=2, max_size=4)
)
def test_random_patterns(regex, texts):
    assume(regex.count("*") + regex.count("+") + regex.count(",}") <= 5)  # more can keep `re` busy for hours
    assert_agrees(regex, texts, MAIN_SETTINGS)
