"""Timeouts, signals and lack of memory stop a match and leave the pattern usable."""

import collections
import gc
import signal
import subprocess
import sys
import time
import tracemalloc

import pytest

import rxlisp
from rxlisp import MatchTimeout, re
from rxlisp.engine.tuning import NEVER
from tests.support.engines import tuned

# The backreferences keep every split of the run apart, so no memo can help.
HOPELESS = r"(a*)(a*)(a*)(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5\6\7\8b"
TEXT = "a" * 301 + "b"

CALLS = {
    "search": lambda pattern, **limit: pattern.search(TEXT[:-1] + "!b", **limit),
    "match": lambda pattern, **limit: pattern.match(TEXT, **limit),
    "fullmatch": lambda pattern, **limit: pattern.fullmatch(TEXT, **limit),
    "finditer": lambda pattern, **limit: list(pattern.finditer(TEXT, **limit)),
    "findall": lambda pattern, **limit: pattern.findall(TEXT, **limit),
    "split": lambda pattern, **limit: pattern.split(TEXT, **limit),
    "sub": lambda pattern, **limit: pattern.sub("", TEXT, **limit),
    "subn": lambda pattern, **limit: pattern.subn(str, TEXT, **limit),
}


@pytest.mark.parametrize("method", CALLS)
def test_timeout_stops_every_method(backend, method):
    pattern = re.compile(HOPELESS)
    with pytest.raises(MatchTimeout):
        CALLS[method](pattern, timeout=0.02)
    assert pattern.search("aab", timeout=60).span() == (0, 3)


@pytest.mark.parametrize(
    ("timeout", "error"), [(-1, ValueError), (float("nan"), ValueError), ("1", TypeError)]
)
def test_a_bad_timeout_is_refused(backend, timeout, error):
    with pytest.raises(error):
        re.compile("a").search("a", timeout=timeout)


def test_timeout_sees_many_quick_matches(backend):
    with pytest.raises(MatchTimeout):
        collections.deque(re.compile("a").finditer("a" * 10_000_000, timeout=0.001), maxlen=0)


def test_a_timeout_in_any_stage_leaves_iterator_and_pattern_sound():
    tree = rxlisp.compile('(seq (+ (+ "a")) "[b-z]" "[b-z]")')._tree
    for switches in ({}, {"dfa_after": 0}, {"memo_after": 0}):
        pattern = tuned(tree, "native", prefilter_after=NEVER, **switches)
        matches = pattern.finditer("a" * 100_000 + "b!abc", timeout=0)
        for _ in range(2):
            with pytest.raises(MatchTimeout):
                next(matches)
        assert pattern.search("a" * 100 + "b!abc").group() == "abc"


def test_time_between_matches_does_not_count(backend):
    matches = re.compile("a").finditer("a" + "b" * 5000 + "a", timeout=0.5)
    next(matches)
    time.sleep(0.6)
    assert next(matches).start() == 5001


def test_timeout_sees_a_slow_host(backend):
    environment = rxlisp.Environment()
    environment.define_class("slow", lambda char: time.sleep(0.01) is None)
    with pytest.raises(MatchTimeout):
        environment.compile("(* slow)").match("a" * 100, timeout=0.02)


def test_timeout_sees_a_slow_replacement(backend):
    with pytest.raises(MatchTimeout):
        re.compile("a").sub(lambda match: time.sleep(0.01), "a" * 20, timeout=0.02)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_a_signal_handler_interrupts_a_match(backend):
    pattern = re.compile(HOPELESS)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
            pattern.match(TEXT)
    finally:
        signal.signal(signal.SIGVTALRM, before)
    assert pattern.search("aab").span() == (0, 3)


OUT_OF_MEMORY = """
import resource, rxlisp
pattern = rxlisp.compile('(* (capture nil (capture nil (or "a" "ab"))))')
text = "a" * 20_000_000
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 20_000_000, resource.getrlimit(resource.RLIMIT_AS)[1]))
for _ in range(2):
    try:
        pattern.match(text)
    except MemoryError:
        print("no memory")
    print(pattern.match("a" * 10_000).end())
"""


@pytest.mark.unsanitized
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_running_out_of_memory_raises_memory_error(backend):
    result = subprocess.run([sys.executable, "-c", OUT_OF_MEMORY], capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("no memory\n10000\n" * 2, "")


def _use_and_misuse(patterns):
    words, hopeless, hosted = patterns
    words.search("to be").groupdict()
    words.sub(r"\2\1", "to be or not")
    words.findall("to be or not")
    next(words.finditer("to be or not"))
    for error, call in [
        (TypeError, lambda: words.search(b"to be")),
        (IndexError, lambda: words.match("to be").group("third")),
        (TypeError, lambda: words.sub(lambda match: 1, "to be")),
        (ZeroDivisionError, lambda: hosted.search("abc")),
        (MatchTimeout, lambda: hopeless.match(TEXT, timeout=0)),
    ]:
        try:
            call()
        except error:
            continue
        raise AssertionError(f"no {error.__name__}")


def memory_growth(rounds):
    """In bytes, over so many rounds of ten calls each."""
    environment = rxlisp.Environment()
    environment.define_matcher("faulty", lambda text, position: (1 // n for n in (1, 0)))
    patterns = re.compile(r"(?P<a>\w+) (\w+)"), re.compile(HOPELESS), environment.compile('(seq faulty "c")')
    tracemalloc.start()
    try:
        sizes = []
        for count in (rounds // 3, rounds):  # the first lets each pattern settle on its plan
            for _ in range(count):
                _use_and_misuse(patterns)
            gc.collect()
            sizes.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    return sizes[1] - sizes[0]


@pytest.mark.long
def test_matches_errors_and_timeouts_leave_memory_flat(backend):
    rounds = 20_000 if backend == "native" else 300
    assert memory_growth(rounds) < 4000 + rounds


def test_patterns_are_freed_with_all_their_stages(backend):
    def compile_and_use():
        re.purge()
        re.compile(r"(a+)+(?:b|c|d)$").findall("a" * (3000 if backend == "native" else 30) + "!b")

    compile_and_use()
    tracemalloc.start()
    sizes = []
    for _ in range(2):
        for _ in range(30):
            compile_and_use()
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[1] - sizes[0] < 30 * 500  # the smallest program alone takes more
