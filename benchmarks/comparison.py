"""Runs workloads on every engine through the same code, and tabulates speed relative to `re`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from statistics import geometric_mean
from typing import Any, NamedTuple

from .engines import OURS, RE, Engine
from .options import Options
from .report import Report, duration, ratio
from .timing import Task, best_times

Speeds = dict[str, dict[str, float]]  # by workload, then by engine; `re` is 1
BEST_PEER = "best peer"  # the fastest of `re` and the peers


class Workload(NamedTuple):
    name: str
    pattern: str | bytes
    haystack: Any
    model: Callable[[Any, Any], Any]  # given the compiled pattern and the haystack, it gives the answer
    expected: Any = None  # None stands for the answer of `re`
    compiles: bool = False  # whether compiling, with empty caches, is part of the work

    def task(self, engine: Engine) -> Task:
        if self.compiles:
            return Task(lambda: self.model(engine.compile(self.pattern), self.haystack), engine.purge)
        return Task(partial(self.model, engine.compile(self.pattern), self.haystack))

    def right_answer(self) -> Any:
        return self.task(RE).work() if self.expected is None else self.expected


def compare(report: Report, options: Options, title: str, workloads: Iterable[Workload]) -> Speeds:
    chosen = [workload for workload in workloads if options.wants(workload.name)]
    if not chosen:
        return {}
    names = [engine.name for engine in options.engines[1:]]
    report.table(f"{title}: speed relative to re", "workload", "re's time", "our time", *names)
    speeds: Speeds = {}
    for workload in chosen:
        tasks, failures = _qualify(report, options.engines, workload)
        times = dict(zip(tasks, best_times([*tasks.values()], options.seconds), strict=True))
        row = {name: times[RE.name] / time for name, time in times.items()}
        if OURS.name in row:
            row[BEST_PEER] = max(speed for name, speed in row.items() if name != OURS.name)
            speeds[workload.name] = row
        own_times = [duration(times[name]) if name in times else "" for name in (RE.name, OURS.name)]
        report.row(workload.name, *own_times, *(failures.get(name) or ratio(row[name]) for name in names))
    means = [mean_speed(speeds, name) for name in names]
    report.row("geometric mean", "", "", *(ratio(mean) if mean else "" for mean in means))
    return speeds


def _qualify(
    report: Report, engines: list[Engine], workload: Workload
) -> tuple[dict[str, Task], dict[str, str]]:
    """The tasks of the engines that give the right answer, and a word for each of the others."""
    expected = workload.right_answer()
    tasks, failures = {}, {}
    for engine in engines:
        try:
            task = workload.task(engine)
            answer = task.work()
        except Exception as error:
            answer = error
        if engine.name == OURS.name:
            report.check(workload.name, answer, expected)
        if answer == expected:
            tasks[engine.name] = task
        elif engine is RE:
            raise SystemExit(f"{workload.name}: re gives {answer!r}, not {expected!r}; is the data complete?")
        else:
            failures[engine.name] = "refuses" if isinstance(answer, Exception) else "wrong"
    return tasks, failures


def mean_speed(speeds: Speeds, engine: str = OURS.name) -> float:
    """Over the workloads that the engine got right; 0 if there are none."""
    values = [row[engine] for row in speeds.values() if engine in row]
    return geometric_mean(values) if values else 0.0


def slowest(speeds: Speeds) -> tuple[str, float]:
    return min(((name, row[OURS.name]) for name, row in speeds.items()), key=lambda pair: pair[1])
