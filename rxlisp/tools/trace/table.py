"""A trace as a table for the terminal."""

from __future__ import annotations

from collections.abc import Iterator

from ...tree.places import display_width, printable
from .folding import folded
from .recording import Trace

_HEADINGS = ("step", "at", "text", "form", "result", "waypoints")
_CONTEXT = 8  # characters on each side of the position
_FORM_WIDTH = 26
_WAYPOINT_WIDTH = 12
_WAYPOINTS_SHOWN = 3


def as_table(trace: Trace, *, fold: bool = True) -> str:
    lines = folded(trace) if fold else range(len(trace.steps))
    rows = [line if isinstance(line, str) else _row(trace, line) for line in lines]
    return "\n".join([*_aligned([_HEADINGS, *rows]), trace.outcome()])


def _row(trace: Trace, index: int) -> tuple[str, ...]:
    step = trace.steps[index]
    stack = [f"{trace.form(each.address, _WAYPOINT_WIDTH)}@{each.position}" for each in step.waypoints]
    if len(stack) > _WAYPOINTS_SHOWN:
        stack[_WAYPOINTS_SHOWN:] = ["…"]
    text, form = _window(trace.text, step.position), trace.form(step.address, _FORM_WIDTH)
    return str(index + 1), str(step.position), text, form, step.action, " ".join(stack)


def _window(text: str, position: int) -> str:
    first, stop = max(position - _CONTEXT, 0), position + _CONTEXT
    middle = f"{printable(text[first:position])}▸{printable(text[position:stop])}"
    return f"{'…' * (first > 0)}{middle}{'…' * (stop < len(text))}"


def _aligned(rows: list[tuple[str, ...] | str]) -> Iterator[str]:
    cells = [row for row in rows if isinstance(row, tuple)]
    widths = [max(map(display_width, column)) for column in zip(*cells, strict=True)]
    for row in rows:
        if isinstance(row, str):
            yield f"{'⋮':>{widths[0]}}  {row}"
            continue
        gaps = [" " * (width - display_width(cell)) for cell, width in zip(row, widths, strict=True)]
        numbers = [gap + cell for cell, gap in zip(row[:2], gaps[:2], strict=True)]
        yield "  ".join(numbers + [cell + gap for cell, gap in zip(row[2:], gaps[2:], strict=True)]).rstrip()
