"""Libraries that were written for `re` take our patterns and matches."""

import copy
import fnmatch
import pickle
import re as stdlib
import subprocess
import sys
import unittest
import warnings

import pytest

import rxlisp
from rxlisp import re


def test_the_functions_of_re_call_our_methods(backend):
    pattern = re.compile("(a)+")
    assert stdlib.compile(pattern) is pattern
    assert stdlib.sub(pattern, r"<\1>", "baa") == "b<a>"
    assert stdlib.split(pattern, "bab") == ["b", "a", "b"]
    match = stdlib.search(pattern, "ba")
    assert isinstance(match, stdlib.Match) and isinstance(match, re.Match) and match.re is pattern


def test_only_a_regex_passes_for_a_pattern_of_re(backend):
    for pattern in (rxlisp.compile('(+ "a")'), re.Scanner([("a", 1)]).scanner):
        assert not isinstance(pattern, stdlib.Pattern)
        assert not isinstance(pattern.match("a"), stdlib.Match)
        with pytest.raises(TypeError):
            stdlib.compile(pattern)


def test_it_is_still_ours(backend):
    pattern = re.compile("a")
    assert isinstance(pattern, rxlisp.Pattern) and "form" in dir(pattern)
    assert copy.copy(pattern) is copy.deepcopy(pattern) is pattern == pickle.loads(pickle.dumps(pattern))


def test_pytest_and_unittest(backend):
    case, pattern = unittest.TestCase(), re.compile(r"invalid \w+")
    with pytest.raises(ValueError, match=pattern):
        int("x")
    with pytest.warns(UserWarning, match=pattern):
        warnings.warn("invalid thing", stacklevel=1)
    case.assertRaisesRegex(ValueError, pattern, int, "x")
    with pytest.raises(AssertionError, match="does not match"):
        case.assertRaisesRegex(ValueError, re.compile("other"), int, "x")


def test_pandas(backend):
    pandas = pytest.importorskip("pandas")

    def results(module):
        series, pattern = pandas.Series(["ab", "cA", "d"]), module.compile("a", module.I)
        return [
            each.tolist()
            for each in (
                series.replace(pattern, "X", regex=True),
                series.str.replace(pattern, "X", regex=True),
                series.str.contains(pattern),
                series.str.split(pattern),
                series.str.findall(pattern),
                series.str.count(pattern),
            )
        ]

    assert results(re) == results(stdlib)
    assert results(re)[0] == ["Xb", "cX", "d"]


def test_what_fnmatch_writes():
    assert re.compile(fnmatch.translate("*.py")).match("a.py")


def test_it_can_be_the_module_re(backend):
    script = """
import sys, rxlisp.re
sys.modules["re"] = rxlisp.re
import re, lark, argparse, configparser, email.utils, json, logging, string, typing
from re import Scanner
assert lark.lexer.re is re is rxlisp.re and re.__version__
print(*lark.Lark('start: WORD+\\nWORD: /[a-z]+/\\n%ignore " "', parser="lalr").parse("ab cd").children)
print(string.Template("$a").substitute(a=1), json.loads(" [1] "), re.compile("a").search("ba").start())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "ab cd\n1 [1] 1\n", done.stderr
