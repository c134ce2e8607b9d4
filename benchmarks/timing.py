"""Timing that stands up to a busy machine: CPU time, contestants taking turns, and the best of many."""

from __future__ import annotations

import gc
import math
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

_ROUNDS = 5
_SHORTEST_SAMPLE = 0.0005  # reading the clock takes about a microsecond
_MOST_TURNS_OF_SLOW_WORK = 10  # in units of the time allowed


class Task(NamedTuple):
    work: Callable[[], Any]
    prepare: Callable[[], Any] | None = None  # runs before each call of `work`, off the clock


def best_times(
    tasks: Sequence[Task], seconds: float = 0.15, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """The least time that one call of each task took, giving each about `seconds` in all."""
    best = [math.inf] * len(tasks)
    spent = [0.0] * len(tasks)
    calls = [1] * len(tasks)
    gc.collect()
    for round_number in range(1, _ROUNDS + 1):
        for index, task in enumerate(tasks):
            while spent[index] < seconds * _MOST_TURNS_OF_SLOW_WORK:
                began = clock()
                elapsed = _sample(task, calls[index], clock)
                spent[index] += clock() - began
                best[index] = min(best[index], elapsed / calls[index] or math.inf)
                if elapsed < _SHORTEST_SAMPLE and not task.prepare:
                    calls[index] *= 4
                if spent[index] >= seconds * round_number / _ROUNDS:
                    break
    return best


def _sample(task: Task, calls: int, clock: Callable[[], float]) -> float:
    if task.prepare:
        task.prepare()
    work, turns = task.work, range(calls)
    began = clock()
    for _ in turns:
        work()
    return clock() - began
