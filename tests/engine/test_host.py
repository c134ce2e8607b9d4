"""A search needs nothing of its host: no deep stack, no lock, no import, and no memory that stays held."""

import gc
import os
import random
import subprocess
import sys
import textwrap
import tracemalloc

import pytest

from rxlisp import MatchTimeout, re
from rxlisp.dialects import read
from rxlisp.engine.tuning import NEVER
from tests.support.engines import tuned

native = pytest.mark.parametrize("backend", ["native"], indirect=True)


def output_of(program):
    command = [sys.executable, "-W", "ignore", "-c", "from rxlisp import re\n" + textwrap.dedent(program)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout.split()


@pytest.mark.unsanitized
@pytest.mark.parametrize("shape", ["(?:{}b)*", "(?:x{}|y)?", "(?:(?!y){})?", "({}b|xy|xz)?"])
def test_a_deep_pattern_is_compiled_and_run_on_a_small_stack(shape, backend):
    repeats = 100_000 if backend == "native" else 3
    assert output_of(f"""
        import threading
        regex = "a"
        for _ in range(95):
            regex = {shape!r}.format(regex)
        threading.stack_size(128 * 1024)
        text = "axbxx" * {repeats} + "c"
        thread = threading.Thread(target=lambda: print(len(re.findall(regex + "c", text))))
        thread.start()
        thread.join()
    """) == ["1"]


@native
def test_no_python_code_runs_during_a_search(backend):
    """So it works at exit and near the recursion limit, and shares no lock with another thread or a fork."""
    cases = [
        (r"\w+x\d", "ш wx" * 50_000),
        (r"(a+)+(?=b)\w\d", "a" * 50_000 + "b!1"),
        (r"[a-f]+\s\w{5}!", "cafe " * 50_000),
    ]
    searches = [(re.compile(regex).search, text) for regex, text in cases]
    called, found = [], []
    gc.collect()  # a finalizer would be a call
    sys.setprofile(lambda frame, event, argument: event == "call" and called.append(frame.f_code.co_name))
    try:
        for search, text in searches:
            found.append(search(text))
    finally:
        sys.setprofile(None)
    assert (called, found) == ([], [None] * 3)


def test_a_long_search_works_at_exit(backend):
    size = 100_000 if backend == "native" else 200
    assert output_of(f"""
        class Late:
            def __del__(self, pattern=re.compile(r"(a+)+b\\d"), print=print):
                print(pattern.search("a" * {size} + "b!ab1").span())
        late = Late()
    """) == [f"({size + 2},", f"{size + 5})"]


def test_a_long_search_works_near_the_recursion_limit(backend):
    size, spare = (100_000, 5) if backend == "native" else (200, 25)
    assert output_of(f"""
        import sys
        pattern = re.compile(r"(a+)+b\\d")
        def descend(levels):
            return descend(levels - 1) if levels else pattern.search("a" * {size} + "b!ab1").start()
        print(descend(sys.getrecursionlimit() - {spare}))
    """) == [str(size + 2)]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.unsanitized
@native
def test_a_forked_child_searches_while_a_thread_of_its_parent_plans(backend):
    assert (
        output_of(r"""
        import os, signal, threading
        words = "|".join(f"w{number}x" for number in range(3000))
        child_pattern, done = re.compile(r"\w+x\d"), threading.Event()
        def plan():
            while not done.is_set():
                re.purge()
                re.search(words, "w1 " * 20_000)
        thread = threading.Thread(target=plan)
        thread.start()
        for _ in range(10):
            if (child := os.fork()) == 0:
                signal.alarm(60)
                os._exit(child_pattern.search("wx " * 100_000 + "wx1").start() != 300_000)
            print(os.waitpid(child, 0)[1])
        done.set()
    """)
        == ["0"] * 10
    )


@native
def test_a_timeout_stops_a_search_with_many_large_sets(backend):
    regex = "".join(rf"[\w{chr(0x2190 + number)}]?" for number in range(300)) + "[!#]"
    with pytest.raises(MatchTimeout):
        re.compile(regex).search("中文" * 10**6 + " !", timeout=0.01)


def traced(work):
    """The bytes that stay held after the work, and the most that were."""
    tracemalloc.start()
    try:
        kept = work()
        gc.collect()
        assert kept
        return tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "regex", [r"(?:ab)*+c", r"(?>(?:a(b))*)c", r"(?>(?:ab|a){2,})c", r"(?>((?:ab){0,9999999}))c"]
)
def test_a_possessive_loop_keeps_no_waypoints(regex):
    pattern, text = tuned(read(regex, "python"), "native"), "ab" * 500_000 + "c"
    assert traced(lambda: pattern.match(text))[1] < len(text)  # a waypoint takes 16 bytes


@pytest.mark.long
def test_the_dfas_of_all_patterns_stay_within_one_cap():
    text = "".join(random.Random(0).choices("ab", k=100_000))
    patterns = [
        tuned(read(rf"a[ab]{{13}}c{{{count}}}", "python"), "native", dfa_after=0, prefilter_after=NEVER)
        for count in range(1, 41)
    ]
    one = traced(lambda: patterns[0].search(text) is None)[0]
    assert one * len(patterns) > 45e6
    assert traced(lambda: not any(pattern.search(text) for pattern in patterns))[0] < 35e6
