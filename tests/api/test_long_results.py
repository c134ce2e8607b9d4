"""Making a large result stops for a timeout or a signal, however quick the matches were to find."""

import re as stdlib
import signal

import pytest

import rxlisp
from rxlisp import re

# Each takes a few steps of the engine, and then much work outside it.
LARGE = "x" * 4_000_000
CALLS = {
    "replacement": lambda **limit: re.compile("a").sub(LARGE, "a" * 50, **limit),
    "wide replacement": lambda **limit: re.compile("a").sub("😀" + LARGE, "a" * 20, **limit),
    "template": lambda **limit: re.compile("a").sub(r"\n" * 2_000_000, "a", **limit),
    "references": lambda **limit: re.compile("a(b)?").sub(r"\1" * 900, "a" * 9000, **limit),
    "function in C": lambda **limit: re.compile("a").sub((LARGE + "{}").format, "a" * 50, **limit),
    "findall": lambda **limit: re.compile("(?s)a" + "(" * 50 + ".*" + ")" * 50).findall("a" + LARGE, **limit),
    "split": lambda **limit: re.compile("(?s)a" + "(" * 50 + ".*" + ")" * 50).split("a" + LARGE, **limit),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_it_stops_at_the_timeout(call):
    with pytest.raises(rxlisp.MatchTimeout):
        call(timeout=0.002)


def test_it_stops_for_a_signal():
    def interrupt(number, frame):
        raise KeyboardInterrupt

    pattern, results = re.compile("a"), []
    before = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.002)
            # No bytecode runs between `sub` and the append, so only `sub` itself can stop that.
            results.extend(map(pattern.sub, [LARGE], ["a" * 250]))
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert len(results) == 0


@pytest.mark.parametrize("removed", ["x", "é", "ш", "😀"])
@pytest.mark.parametrize("kept", ["y", "ü", "ж", "🚀"])
def test_a_long_result_is_of_the_narrowest_kind(removed, kept):
    for text in (removed + "a" * 1_100_003 + kept, "aa" + kept + "a" * 2_100_000 + removed):
        for replacement in ("", "я"):
            ours, theirs = (module.sub(removed, replacement, text) for module in (re, stdlib))
            assert (ours == theirs, ours.isascii()) == (True, theirs.isascii())


def test_a_long_result_of_bytes():
    text = bytes(range(256)) * 9000
    assert (re.sub(b"a", b"<>", text) == text.replace(b"a", b"<>")) is True
