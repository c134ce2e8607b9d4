import random
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rxlisp.re
from rxlisp.dialects import read
from tests.support.engines import compile_with, summary


@pytest.mark.parametrize(
    "setting", ["native, as shipped", "native, DFA", "native, DFA, memo midway", "python"]
)
def test_one_pattern_serves_many_threads(setting):
    regex = r"(a[ab]{6})c|\bd+\b"
    size = 2000 if setting == "python" else 400_000
    texts = ["".join(random.Random(seed).choices("aaaabbbbcd ", k=size)) for seed in range(6)]
    pattern = compile_with(setting, read(regex, "python"))

    def answers(engine, text):
        return engine.findall(text), [summary(match) for match in engine.finditer(text, size // 2)]

    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda text: answers(pattern, text), texts))
    assert found == [answers(re.compile(regex), text) for text in texts]


def test_threads_that_compile_at_once_share_classes_and_letters():
    regexes = [rf"(?i{mode}){chr(code)}(\w)\1|[\d\s]\W" for code in range(0x61, 0x7B) for mode in ("", "a")]
    text = "".join(random.Random(0).choices("aAkKKsſéÉ٣1 ,", k=300))
    together = threading.Barrier(4)

    def find_all(module):
        together.wait()
        return [[match.span() for match in module.finditer(regex, text)] for regex in regexes]

    with ThreadPoolExecutor(4) as pool:
        *ours, expected = pool.map(find_all, [rxlisp.re] * 3 + [re])
    assert ours == [expected] * 3


def test_a_long_search_lets_other_threads_run_and_holds_its_buffer():
    """With no switching of threads, the other one can run only if the search itself gives up the GIL."""
    pattern = compile_with("native", read(rb"(?:a|b)*c", "python"))
    text = bytearray(b"ab" * 50_000)
    may_go, outcomes = threading.Event(), []

    def resize():
        may_go.wait()
        try:
            text.clear()
        except BufferError:
            outcomes.append("held")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=resize)
        thread.start()
        may_go.set()
        with pytest.raises(TimeoutError):
            pattern.search(text, timeout=1)
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert outcomes == ["held"]
