"""`Pattern` and `Match` behave as those of `re` do. CPython's own suite covers more: see tests/re."""

import array
import gc
import re
import subprocess
import sys
import weakref

import pytest

import rxlisp
from rxlisp import re as our_re

REGEXES = [r"", r"\w+", r"(?P<a>[a-zш]+)( )?", r"\b|(,)", r"x*"]
TEXTS = ["", "one, two three", "ш é 😀 x", "xéx" * 30]
CALLS = {
    "findall": lambda pattern, text: pattern.findall(text),
    "findall in a window": lambda pattern, text: pattern.findall(text, endpos=9, pos=2),
    "findall in no window": lambda pattern, text: pattern.findall(text, 5, 2),
    "split": lambda pattern, text: [pattern.split(text, most) for most in (0, 2, -1)],
    "sub": lambda pattern, text: [pattern.sub(repl, text) for repl in ("", "-", "😀", r"<\g<0>\n>ш")],
    "subn": lambda pattern, text: [pattern.subn("-", text, most) for most in (0, 2, -1)],
    "sub by function": lambda pattern, text: pattern.sub(lambda match: match[0].upper() or None, text),
    "matches": lambda pattern, text: [
        (each.regs, each.groups("?"), each.groupdict(), each.lastindex, each.lastgroup, each.pos, each.endpos)
        for each in pattern.finditer(text, 1)
    ],
    "scanner": lambda pattern, text: [each.span() for each in iter(pattern.scanner(text).match, None)],
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_same_results_as_re(backend, call):
    for regex in REGEXES:
        for text in TEXTS:
            assert call(our_re.compile(regex), text) == call(re.compile(regex), text), (regex, text)


def test_more_matches_than_one_batch():
    text = "ab " * 30_000
    ours, theirs = rxlisp.compile('(seq (capture nil "a") "b")', backend="native"), re.compile("(a)b")
    assert ours.findall(text) == theirs.findall(text)
    assert ours.split(text, 20_000) == theirs.split(text, 20_000)
    assert ours.subn(r"\1!", text) == theirs.subn(r"\1!", text)


def test_every_attribute_of_re_is_there(backend):
    pattern = rxlisp.compile('"a"')
    assert (pattern.backend, type(pattern.match("a")).__qualname__) == (backend, "Match")
    for ours, theirs in ((pattern, re.Pattern), (pattern.match("a"), re.Match)):
        assert {name for name in dir(theirs) if not hasattr(ours, name)} == set()


def test_a_shared_name_gives_the_capture_that_matched_last(backend):
    pattern = rxlisp.compile('(* (or (capture x "a") (capture x "b" (? (capture x "c")))))')
    assert [pattern.fullmatch(text)["x"] for text in ("", "ab", "ba", "abc")] == [None, "b", "a", "bc"]
    assert pattern.fullmatch("ba").groupdict() == {"x": "a"}
    assert pattern.sub(r"<\g<x>>", "ab", 1) == "<b>"


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview, lambda data: array.array("H", data)])
def test_any_buffer_is_a_text(backend, kind):
    assert our_re.compile(b"b(c)").search(kind(b"abcd")).group(0, 1) == (b"bc", b"c")


def test_a_buffer_cannot_be_resized_under_a_match(backend):
    text = bytearray(b"aaa")
    with pytest.raises(BufferError):
        our_re.compile(b"a").sub(lambda match: text.clear(), text)
    matches = our_re.compile(b"a").finditer(text)
    with pytest.raises(BufferError):
        text.clear()
    last = list(matches)[-1]
    gc.collect()
    text.clear()
    assert (last.span(), last.group()) == ((2, 3), b"")


def test_a_cycle_through_a_match_is_collected(backend):
    class Text(str):
        pass

    text = Text("aa")
    text.match, text.matches = our_re.match("a", text), our_re.finditer("a", text)
    reference = weakref.ref(text)
    del text
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("method", ["search", "findall", "split", "finditer"])
def test_stop_iteration_from_a_host_is_not_taken_for_the_end(backend, method):
    environment = rxlisp.Environment()
    environment.define_class("spent", lambda char: next(iter(())))
    pattern = environment.compile("(seq spent)")
    with pytest.raises(RuntimeError if method == "finditer" else StopIteration):
        list(getattr(pattern, method)("a"))


def test_native_methods_run_no_python_frame():
    pattern, frames = rxlisp.compile("(capture nil (+ digit))", backend="native"), []
    pattern.findall("a1 " * 100_000)
    pattern.sub(r"\1", "1")
    sys.setprofile(lambda frame, event, argument: event == "call" and frames.append(frame))
    try:
        pattern.search("a1").span(1)
        pattern.match("1").groups()
        pattern.fullmatch("1")[0]
        list(pattern.finditer("1 2"))
        pattern.split(pattern.sub(r"\1", pattern.findall("1")[0]))
    finally:
        sys.setprofile(None)
    assert frames == []


def test_a_finalizer_at_exit_can_match_and_replace(backend):
    script = r"""
import os
from rxlisp import re
class Last:
    def __del__(self, write=os.write, text=re.compile("(a)"), data=re.compile(b"(a)")):
        write(1, text.sub(r"<\1>", "ba").encode() + data.search(b"a").expand(rb"[\1]"))
last = Last()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("b<a>[a]", "")
