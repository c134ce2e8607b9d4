"""Which steps of a long trace are worth a line."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from .recording import Step, Trace

Line = int | str  # the index of a step, or what to say in place of some steps

_SHORT = 24  # a trace of so many steps is shown whole
_MOST_LINES = 120
_LEAD_UP = 20
_LONGEST_CYCLE = 40
_FEWEST_FOLDED = 4


def folded(trace: Trace) -> list[Line]:
    """The first attempt, and the one that matched or got farthest, each without the middle of its loops.

    The farthest failure is never folded away.
    """
    steps = trace.steps
    if len(steps) <= _SHORT:
        return list(range(len(steps)))
    farthest = None if trace.span else trace.farthest_failure()
    telling = steps[-1 if farthest is None else farthest]
    lines: list[Line] = []
    for shown, group in groupby(range(len(steps)), lambda index: steps[index].start in (0, telling.start)):
        indexes = list(group)
        if not shown:
            lines.append(_other_starts(trace, indexes))
            continue
        cut = indexes.index(farthest) if farthest in indexes else 0  # the first step of a stretch is shown
        lines += [*_without_cycles(steps, indexes[:cut]), *_without_cycles(steps, indexes[cut:])]
    return _shortened(lines, farthest)


def _shortened(lines: list[Line], farthest: int | None) -> list[Line]:
    """The first and last lines, and those that lead up to the step `farthest`."""
    if len(lines) <= _MOST_LINES:
        return lines
    at = len(lines) - 1 if farthest is None else lines.index(farthest)
    ends = (_MOST_LINES - _LEAD_UP) // 2

    def is_shown(index: int) -> bool:
        return index < ends or index >= len(lines) - ends or at - _LEAD_UP < index <= at

    kept: list[Line] = []
    for shown, indexes in groupby(range(len(lines)), is_shown):
        kept += [lines[index] for index in indexes] if shown else ["and so on; --all shows every step"]
    return kept


def _other_starts(trace: Trace, indexes: list[int]) -> str:
    first, last = trace.steps[indexes[0]].start, trace.steps[indexes[-1]].start
    return (
        f"no match from {first}" if first == last else f"no match from any start between {first} and {last}"
    )


def _without_cycles(steps: list[Step], indexes: list[int]) -> Iterator[Line]:
    keys = [(steps[index].address, steps[index].failed) for index in indexes]
    at = 0
    while at < len(keys):
        cycle = max(range(1, _LONGEST_CYCLE + 1), key=lambda length: _inner_steps(keys, at, length))
        inner = _inner_steps(keys, at, cycle)
        if inner < max(_FEWEST_FOLDED, 2 * cycle):
            cycle, inner = 1, 0
        yield from indexes[at : at + cycle]
        if inner:
            yield f"the last {'step' if cycle == 1 else f'{cycle} steps'} again, {inner // cycle} times"
        at += cycle + inner


def _inner_steps(keys: list[tuple[int, bool]], at: int, cycle: int) -> int:
    """How many steps lie between the first and the last round of a cycle that starts at `at`."""
    end = at + cycle
    while end < len(keys) and keys[end] == keys[end - cycle]:
        end += 1
    return ((end - at) // cycle - 2) * cycle
