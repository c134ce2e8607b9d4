"""More threads, larger patterns, and patterns beyond the limits."""

from __future__ import annotations

import gc
import random
import string
import subprocess
import sys
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from hashlib import sha512
from tempfile import TemporaryDirectory

import rxlisp

from . import rebar
from .engines import OURS, RE
from .options import Options
from .report import Report, duration, megabytes, ratio
from .timing import Task, best_times


def _words(number: int) -> list[str]:
    chooser = random.Random(0)
    return ["".join(chooser.choices(string.ascii_lowercase, k=chooser.randint(6, 12))) for _ in range(number)]


def threads(report: Report, options: Options) -> None:
    text = " ".join(_words(10_000)) * 100 + " at the far end end"
    report.table("Two searches of 10 MB with one pattern", "regex", "one thread", "two threads", "speed")
    gains = []
    for regex in (r"[a-f][a-z]+\s+[a-z]{3}\s[a-z]{3}\b", r"\b(\w+) \1\b"):
        search, expected = OURS.compile(regex).search, RE.compile(regex).search(text).span()
        with ThreadPoolExecutor(2) as pool:
            report.check(regex, [match.span() for match in pool.map(search, [text, text])], [expected] * 2)
        gains.append(_gain_from_a_thread(report, options, f"`{regex}`", search, text))
    # This releases the GIL too, so it shows what the machine has to give just now.
    _gain_from_a_thread(report, options, "for comparison, hashlib.sha512", sha512, text.encode() * 4)
    report.at_least("Two threads, speed against one", min(gains), 1.6)


def _gain_from_a_thread(report: Report, options: Options, name: str, work, text) -> float:
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        tasks = [Task(lambda pool=pool: list(pool.map(work, [text, text]))) for pool in (one, two)]
        alone, together = best_times(tasks, 5 * options.seconds, time.perf_counter)
    report.row(name, duration(alone), duration(together), ratio(alone / together))
    return alone / together


def held_memory(report: Report, options: Options) -> None:
    """The first shape is an ordinary one; the second makes a DFA as large as it may be."""
    text = rebar.haystack(options.rebar, "opensubtitles/en-sampled.txt").decode()[:200_000]
    report.table("Memory held by 500 patterns, each run on 200 kB", "shape", "held")
    sizes = []
    for shape in (r"(\w+)\s+[a-z]+\s+\w{{3}}[^{}]\w+\s[a-z]", r"[a-m][^{}]{{11}}\s\w+\s[a-z]\s"):
        regexes = [shape.format(chr(0x100 + number)) for number in range(500)]
        OURS.purge()
        tracemalloc.start()  # it sees the extension's memory too, which comes from Python's allocator
        counts = [len(OURS.compile(regex).findall(text)) for regex in regexes]
        sizes.append(tracemalloc.get_traced_memory()[0])
        tracemalloc.stop()
        report.check(shape, counts[-1], len(RE.compile(regexes[-1]).findall(text)))
        report.row(f"`{shape.format('…')}`", megabytes(sizes[-1]))
    OURS.purge()
    report.at_most("500 busy patterns, memory held", max(sizes), 64e6, megabytes)


def alternatives(report: Report, options: Options) -> None:
    notations = {
        ".rx text": (rxlisp.compile, lambda words: '(or "' + '" "'.join(words) + '")'),
        "nested lists": (rxlisp.compile, lambda words: ["or", *words]),
        "regex": (OURS.compile, "|".join),
        "regex with repeats": (OURS.compile, lambda words: "|".join(f"{word}+" for word in words)),
    }
    report.table(
        "Compiling alternatives, and one match", "notation", "5,000", "50,000", "growth", "with gc off"
    )
    growths = []
    for name, (compile, write) in notations.items():
        tasks = []
        for words in (_words(5_000), _words(50_000)):
            tasks.append(Task(partial(_first_search, compile, write(words), f"- {words[-1]} -"), OURS.purge))
            report.check(f"{len(words):,} alternatives as {name}", tasks[-1].work(), (2, 2 + len(words[-1])))
        few, many = best_times(tasks, options.seconds)
        gc.disable()  # only the larger pattern makes enough objects to start Python's full collections
        few_alone, many_alone = best_times(tasks, options.seconds)
        gc.enable()
        growths.append((many / few, many_alone / few_alone))
        report.row(name, duration(few), duration(many), *map(ratio, growths[-1]))
    with_gc, without_gc = map(max, zip(*growths, strict=True))
    report.at_most("Ten times the alternatives, compile time", with_gc, 15)
    report.at_most("The same, with Python's garbage collector off", without_gc, 15)


def _first_search(compile, pattern, text):
    return compile(pattern).search(text).span()


# Each is Python that makes a pattern beyond a limit, then the call that must refuse it.
_BEYOND_LIMITS = {
    "nesting, .rx text": ("p = '(seq ' * 100_000 + ')' * 100_000", "compile(p)"),
    "nesting, nested lists": ("p = 'a'\nfor _ in range(100_000): p = ['seq', p]", "compile(p)"),
    "nesting, a list in itself": ("p = ['seq']; p.append(p)", "compile(p)"),
    "nesting, regex": ("p = '(' * 100_000 + ')' * 100_000", "from_regex(p, 'pcre')"),
    "nodes, definitions that double": (
        "p = ''.join(f'(define d{n + 1} (or d{n} d{n}))' for n in range(60)) + '(define d0 digit) d60'",
        "compile(p)",
    ),
    "nodes, lists that double": ("p = 'a'\nfor _ in range(60): p = ['or', p, p]", "compile(p)"),
    "nodes, .rx text": ("p = '(or' + ' digit' * 1_100_000 + ')'", "compile(p)"),
    "nodes, nested lists": ("p = ['or', *[['digit']] * 1_100_000]", "compile(p)"),
    "nodes, regex": (r"p = r'\d' * 1_100_000", "from_regex(p)"),
    "file size": ("with open('big.rx', 'w') as file: file.write('digit ' * 3_000_000)", "load('big.rx')"),
}

_REFUSAL = """
import resource, time, rxlisp
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
{}
began = time.process_time()
try:
    rxlisp.{}
    outcome = "accepted"
except Exception as error:
    outcome = type(error).__name__
print(time.process_time() - began, outcome)
"""


def limits(report: Report, options: Options) -> None:
    report.table("Refusing a pattern beyond a limit, within 1 GB", "limit", "time")
    times = []
    for name, case in _BEYOND_LIMITS.items():
        with TemporaryDirectory() as folder:
            command = [sys.executable, "-c", _REFUSAL.format(*case)]
            seconds, outcome = subprocess.check_output(command, cwd=folder, text=True, timeout=120).split()
        report.check(name, outcome, "PatternError")
        times.append(float(seconds))
        report.row(name, duration(times[-1]))
    report.at_most("The slowest refusal", max(times), 2, duration)
