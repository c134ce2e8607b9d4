import json
import pickle
import re

import pytest

import rxlisp
from rxlisp.api.expanded import restore
from tests.support.rx import error_of

# Written by the first release. Every later one must read them, so they never change.
VERSION_1_PICKLE = (
    b'crxlisp._expanded\nrestore\np0\n(I1\n(dp1\nVform\np2\nV(seq (capture "year" (re'
    b'peat 4 4 t (digit))) "-" (repeat 1 nil t (host-0)))\np3\nsVbinary\np4\nI00\ns'
    b"Vbackend\np5\nNsVcallbacks\np6\n(lp7\n(Vhost-0\np8\nVclass\np9\nVcapital\np10\nc__b"
    b"uiltin__\ngetattr\np11\n(c__builtin__\nunicode\np12\nVisupper\np13\ntp14\nRp15\ntp"
    b"16\nasVsource\np17\nNstp18\nRp19\n."
)
VERSION_1_JSON = """["seq", ["import", ["std"]], ["define", ["twice", "x"], ["seq", ["x"], ["x"]]],
    ["capture", "year", ["twice", ["=", 2, ["digit"]]]], "%-", ["repeat", 1, null, true, "[A-Z]"]]"""


@pytest.mark.parametrize(
    "load",
    [lambda: pickle.loads(VERSION_1_PICKLE), lambda: rxlisp.compile(json.loads(VERSION_1_JSON))],
    ids=["pickle", "json"],
)
def test_stored_patterns_of_version_1_load(backend, load):
    assert load().search("in 2024-ADs").group(0, "year") == ("2024-AD", "2024")


def test_a_later_format_is_refused():
    with pytest.raises(pickle.UnpicklingError, match="format 2"):
        restore(2, {})


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
@pytest.mark.parametrize("binary", [False, True])
def test_a_pickle_loads_where_its_files_do_not_exist(backend, tmp_path, protocol, binary):
    path = tmp_path / "pair.rx"
    path.write_text("(define pair (capture c any) (backref c)) pair pair")
    pattern = rxlisp.load(path, binary=binary)
    stored = pickle.dumps(pattern, protocol)
    path.unlink()
    loaded = pickle.loads(stored)
    assert (loaded, loaded.pattern, loaded.backend) == (pattern, pattern.pattern, backend)
    assert loaded.search(b"aaba bbcc" if binary else "aaba bbcc").span() == (5, 9)


def test_a_pattern_that_expands_beyond_the_nesting_limit_still_pickles():
    pattern = rxlisp.compile(["regex", "python", "(a|b" * 100 + ")*" * 100])
    assert pickle.loads(pickle.dumps(pattern)) == pattern


def test_host_functions_are_pickled_if_they_can_be():
    env = rxlisp.Environment()
    env.define_class("capital", str.isupper)
    env.define_class("vowel", lambda char: char in "aeiou")
    loaded = pickle.loads(pickle.dumps(env.compile("capital")))
    assert (loaded.form, loaded.search("aB")[0]) == (["capital"], "B")
    with pytest.raises(pickle.PicklingError, match="host class 'vowel'"):
        pickle.dumps(env.compile("vowel"))


def test_attributes():
    text = "(define d digit) (+ d)"
    pattern = rxlisp.compile(text)
    assert (pattern.pattern, pattern.flags) == (text, re.UNICODE)
    assert pickle.loads(pickle.dumps(pattern)).pattern == text
    assert repr(pattern) == "rxlisp.compile('(+ digit)')"
    pattern.form.clear()
    assert pattern.form == ["repeat", 1, None, True, ["digit"]]
    binary = rxlisp.compile(["+", ["digit"]], binary=True)
    assert (binary.pattern, binary.flags) == ("(repeat 1 nil t digit)", 0)
    assert repr(binary) == "rxlisp.compile('(+ digit)', binary=True)"


def test_patterns_are_equal_when_their_expanded_forms_are():
    patterns = {rxlisp.compile(each) for each in ('(+ "ab")', b'(more t "a" "b")', ["+", ["lit", "ab"]])}
    assert len(patterns) == 1
    assert rxlisp.compile('(+ "ab")', binary=True) not in patterns
    assert rxlisp.compile('(* "ab")') not in patterns


def test_compile_takes_a_pattern(backend):
    pattern = rxlisp.compile("(capture x any) (backref x)")
    assert rxlisp.compile(pattern) is pattern
    assert rxlisp.compile(pattern, backend="python").backend == "python"
    assert error_of(pattern, linear=True).colno == 17
    assert "compiled for text" in error_of(pattern, binary=True).msg
