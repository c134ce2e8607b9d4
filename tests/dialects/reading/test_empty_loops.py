"""However often nothing is repeated, it matches at once."""

import re

import pytest

import rxlisp
from rxlisp.api.environment import pattern_of
from rxlisp.dialects import read

REGEXES = ["(?:){N}", "(){N,}?a", "a(?=(b)){N}", r"(?:\b|$){N}", r"()\1{N}", "(?:(?:a{0}){N}){N}", "(){N}"]


@pytest.mark.parametrize("dialect", ["python", "js"])
@pytest.mark.parametrize("regex", REGEXES)
def test_a_huge_count_of_nothing_matches_as_a_small_one_does(regex, dialect, backend):
    pattern = pattern_of(read(regex.replace("N", "1000000000"), dialect))
    assert pattern.search("ab", timeout=5).regs == re.search(regex.replace("N", "3"), "ab").regs


def test_iterations_that_can_differ_are_all_run():
    regex = r"(?:()|()){2}\1\2"
    assert rxlisp.re.match(regex, "").regs == re.match(regex, "").regs
