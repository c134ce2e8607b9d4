"""An export is tried at every start, though Ruby would skip some before a leading `.*`."""

import itertools
import re

import pytest

import rxlisp
from rxlisp import oracles

TESTS = [
    r"\b",
    r"\B",
    "(?=a)",
    "(?! )",
    "(?<= )",
    "(?<!b)",
    "(?m:$)",
    r"(\b)",
    r"(?:\b|\B(?=x))",
    "(?m:^)",
    "",
]
LOOPS = [".*x", "(.*)x", "(?:.+)?x", "(?:.*x|.*y)", "(?:.?)+x", ".*[^a]", ".*?x", "(?:.*x)+"]
TEXTS = [" ax", "b ax", "a\nx", " \n ax", "bb\nb  ax"]


@pytest.mark.parametrize("flags", ["a", "as"])
def test_a_test_of_the_position_before_a_leading_dot_star(flags):
    for regex in map("".join, itertools.product(TESTS, LOOPS)):
        source = rxlisp.to_regex(rxlisp.from_regex(regex, flags=flags), "ruby").source
        found = [[match.span for match in each] for each in oracles.run("ruby", source, "", TEXTS)]
        matches = [re.search(f"(?{flags}){regex}", text) for text in TEXTS]
        assert found == [[match.span()] if match else [] for match in matches], source


@pytest.mark.parametrize("regex", [".*x", r"\A.*x", r"\b.+x", r"\ba.*x", r"\b.*?x"])
def test_other_regexes_need_no_detour(regex):
    assert "(?!)" not in rxlisp.to_regex(rxlisp.from_regex(regex, flags="a"), "ruby").source
