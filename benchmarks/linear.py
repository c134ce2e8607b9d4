"""The promise of linear time: how cost grows on hostile input, and what ordinary searches pay for it."""

from __future__ import annotations

import time
import tracemalloc
from contextlib import suppress
from functools import partial
from statistics import geometric_mean

import rxlisp
from rxlisp.api.pattern import build
from rxlisp.dialects import read
from rxlisp.engine.tuning import NEVER, Tuning

from . import rebar
from .models import count
from .options import Options
from .report import Report, duration, ratio
from .timing import Task, best_times

_SMALL, _LARGE = 100_000, 1_000_000
_COPIES = 3
_INTERPRETER_ALONE = {"dfa_after": NEVER, "prefilter_after": NEVER}

# Regex, then the text's head, pumped character and tail, then the number of matches for n pumped characters.
# Each text holds the literals that its regex requires, so that no prefilter can answer. Where the literal
# is a match by itself, it lies beyond the pumped part, in which every attempt fails.
_HOSTILE = [
    (r"(a+)+$", "", "a", "!", lambda n: 0),
    (r"(a|aa)+$", "", "a", "!", lambda n: 0),
    (r"(.*)*x", "", "a", "\nx", lambda n: 1),
    (r"^(\w+\s?)*$", "", "a", "!", lambda n: 0),
    (r"\s+$", "", " ", "!", lambda n: 0),
    (r".*.*=.*;", ";", "=", "\n;", lambda n: 0),
    (r"(?=(a+)+b)", "", "a", "!b", lambda n: 0),
    (r"(?:(?=a*)a)*b", "", "a", "!b", lambda n: 1),
    (r"(?>a*)b", "", "a", "!b", lambda n: 1),
    (r"(?:a{1,3}){1,3}b", "", "a", "!b", lambda n: 0),
    (r"(?<=ba*)a", "b!", "a", "", lambda n: 0),
    (r".*b|a", "b\n", "a", "", lambda n: n + 1),
]

# Regexes that outlast the timeout on so many characters: by backtracking, on a deep stack, and with the memo.
_TIMEOUT = 0.2
_SLOW = [
    (r"(a*)(a*)(a*)(a*)\1\2\3\4[b-z]", 5000),
    (r"^((a)|b)*$", 10**8),
    (r"^(?:(?:aa?){1,99})+$", 10**6),
]


def growth(report: Report, options: Options) -> None:
    cases = [case for case in _HOSTILE if options.wants(case[0])]
    if not cases:
        return
    for title, settings in (("as shipped", {}), ("interpreter alone", _INTERPRETER_ALONE)):
        report.table(
            f"From {_SMALL:,} to {_LARGE:,} characters, {title}",
            *("finditer of", "time", "growth", "bytes/char", "growth"),
        )
        rows = [_measure_growth(report, options, Tuning(**settings), *case) for case in cases]
        time_growth, size, size_growth = map(max, zip(*rows, strict=True))
        report.at_most(f"Ten times the hostile text, time ({title})", time_growth, 15)
        report.at_most(f"Ten times the hostile text, memory ({title})", size_growth, 15)
        report.at_most(f"Bytes for each character ({title})", size, 200, "{:.0f}".format)


def _measure_growth(report, options, tuning, regex, head, pump, tail, matches) -> tuple[float, float, float]:
    # Python's dialect has no lookbehind of unbounded width.
    pattern = build(read(regex, "js" if "(?<" in regex else "python"), None, linear=True, tuning=tuning)
    count(pattern, head + pump * _LARGE + tail)  # planning is lazy; its one-off cost would skew the ratios
    tasks, peaks = [], []
    for size in (_SMALL, _LARGE):
        work = partial(count, pattern, head + pump * size + tail)
        tracemalloc.start()  # it sees the C interpreter's memory too, which comes from Python's allocator
        report.check(f"{regex} on {size:,}", work(), matches(size))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        tasks.append(Task(work))
    short, long = best_times(tasks, options.seconds)
    time_growth, size, size_growth = long / short, peaks[1] / _LARGE, peaks[1] / peaks[0]
    report.row(f"`{regex}`", duration(long), ratio(time_growth), f"{size:.1f}", ratio(size_growth))
    return time_growth, size, size_growth


def timeouts(report: Report, options: Options) -> None:
    report.table(f"How late a timeout of {_TIMEOUT} s is raised", "search of", "native", "python")
    delays = []
    for regex, size in _SLOW:
        row = [_delay(regex, "a" * size + "!b", backend) for backend in ("native", "python")]
        report.row(f"`{regex}`", *map(duration, row))
        delays += row
    report.at_most("The latest timeout", max(delays), 0.05, duration)


def _delay(regex: str, text: str, backend: str) -> float:
    pattern = rxlisp.compile(rxlisp.from_regex(regex), backend=backend)
    start = time.perf_counter()
    with suppress(rxlisp.MatchTimeout):
        pattern.search(text, timeout=_TIMEOUT)
        raise SystemExit(f"{regex} finished before its timeout")
    return time.perf_counter() - start - _TIMEOUT


def memo_cost(report: Report, options: Options) -> None:
    workloads = [each for each in rebar.curated(options.rebar, compiles=False) if options.wants(each.name)]
    if not workloads:
        return
    report.table("The cost of the memo", "workload", "memo off", "as shipped", "our time")
    costs = {}
    for workload in workloads:
        tasks, expected = [], workload.right_answer()
        # Two copies of one pattern can differ by more than the target allows, so the best of several counts.
        for settings in [{"memo_after": NEVER}, {}] * _COPIES:
            pattern = build(read(workload.pattern, "python"), None, tuning=Tuning(**settings))
            tasks.append(Task(partial(workload.model, pattern, workload.haystack)))
            report.check(workload.name, tasks[-1].work(), expected)
        times = best_times(tasks, options.seconds / _COPIES)
        off, on = min(times[0::2]), min(times[1::2])
        costs[workload.name] = on / off
        report.row(workload.name, duration(off), duration(on), ratio(on / off))
    worst = max(costs, key=costs.get)
    report.at_most("Curated searches, mean time against memo off", geometric_mean(costs.values()), 1.05)
    report.at_most(f"The worst of them ({worst})", costs[worst], 1.05)
