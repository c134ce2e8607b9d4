"""Threads share patterns, matches, iterators and caches. `make sanitize-threads` runs these for races."""

import re as stdlib
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rxlisp
from rxlisp import re

THREADS = 4


def together(work):
    """What `work` gives in each thread, given the thread's number. They all start at once."""
    barrier = threading.Barrier(THREADS)

    def run(number):
        barrier.wait()
        return work(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(run, range(THREADS)))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python always has a GIL")
def test_the_gil_stays_off():
    script = "import sys; from rxlisp import re; print(re.compile('a').backend, sys._is_gil_enabled())"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert (done.stdout.split(), done.stderr) == (["native", "False"], "")


def test_matches_of_one_pattern_are_made_and_freed_at_once(backend):
    pattern, rounds = re.compile(r"(\d+)-(\d+)"), 20_000 if backend == "native" else 200

    def work(number):
        return all(pattern.match(f"{number}-{at}").groups() == (f"{number}", f"{at}") for at in range(rounds))

    assert together(work) == [True] * THREADS


def test_more_templates_than_a_pattern_keeps(backend):
    pattern = re.compile("(a)")
    match = pattern.match("a")

    def work(number):
        return [(pattern.sub(rf"\1-{at}", "a"), match.expand(rf"\1+{at}")) for at in range(400)]

    assert together(work) == [[(f"a-{at}", f"a+{at}") for at in range(400)]] * THREADS


def test_what_is_worked_out_on_demand(backend):
    patterns = [rxlisp.compile(["capture", "x", ["=", count, "a"]]) for count in range(40)]
    matches = [pattern.match("a" * 40) for pattern in patterns]

    def work(number):
        return [
            (match.regs, dict(match.re.groupindex), hash(match.re), match.re.pattern) for match in matches
        ]

    assert together(work) == [work(0)] * THREADS


def test_a_shared_iterator_gives_each_match_once(backend):
    count = 50_000 if backend == "native" else 500
    matches = re.finditer(rb"\w", bytearray(b"a " * count))

    def work(number):
        starts = []
        while True:
            try:
                starts.append(next(matches).start())
            except ValueError as error:  # as in `re`
                assert "already executing" in str(error)
            except StopIteration:
                return starts

    assert sorted(start for starts in together(work) for start in starts) == list(range(0, 2 * count, 2))


def test_the_cache_of_regexes_turns_over():
    regexes = [rf"(?i)[é\d]{at}" for at in range(600)]

    def work(number):
        if number == 0:
            re.purge()
        return [re.search(regex, "É12").span() if re.search(regex, "É12") else None for regex in regexes]

    expected = [match and match.span() for match in (stdlib.search(regex, "É12") for regex in regexes)]
    assert together(work) == [expected] * THREADS


def test_the_first_use_can_be_in_many_threads():
    script = """
import threading, rxlisp
barrier, found = threading.Barrier(4), []
def work(backend):
    barrier.wait()
    found.append(rxlisp.compile('(nocase "é" word)', backend=backend).sub(r"<\\g<0>>", "Éa") == "<Éa>")
threads = [threading.Thread(target=work, args=[backend]) for backend in ["native", "python"] * 2]
for thread in threads: thread.start()
for thread in threads: thread.join()
print(sum(found))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "4\n"), done.stderr
    assert done.stderr == ""
