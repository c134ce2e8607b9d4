"""The built-in forms that are macros, just as those of `Environment.define_form` are."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ..tree.errors import PatternError
from .meanings import Macro


def _number(low: object, high: object) -> list[Any]:
    if type(low) is not int or type(high) is not int or not 0 <= low <= high:
        raise PatternError("number takes two whole numbers of 0 or more, the lower first: (number 0 255)")
    choices: list[str] = []
    for length in range(len(str(high)), len(str(low)) - 1, -1):
        least = 10 ** (length - 1) if length > 1 else 0
        choices += _digit_runs(str(max(low, least)), str(min(high, 10**length - 1)))
    return ["or", *choices]


def _digit_runs(low: str, high: str) -> Iterator[str]:
    """Strings that between them match each run of digits from `low` to `high`, which are of one length."""
    if low == high:
        yield low
        return
    first, last, rest = int(low[0]), int(high[0]), len(low) - 1
    if first == last:
        yield from (low[0] + run for run in _digit_runs(low[1:], high[1:]))
        return
    partial_top, partial_bottom = high[1:] != "9" * rest, low[1:] != "0" * rest
    if partial_top:
        yield from _digit_runs(high[0] + "0" * rest, high)
    first, last = first + partial_bottom, last - partial_top
    if first <= last:
        yield (str(first) if first == last else f"[{first}-{last}]") + "[0-9]" * rest
    if partial_bottom:
        yield from _digit_runs(low, low[0] + "9" * rest)


_FUNCTIONS: dict[str, Callable[..., list[Any]]] = {
    "optional": lambda greedy, *body: ["repeat", 0, 1, greedy, *body],
    "some": lambda greedy, *body: ["repeat", 0, None, greedy, *body],
    "more": lambda greedy, *body: ["repeat", 1, None, greedy, *body],
    "?": lambda *body: ["repeat", 0, 1, True, *body],
    "*": lambda *body: ["repeat", 0, None, True, *body],
    "+": lambda *body: ["repeat", 1, None, True, *body],
    "=": lambda count, *body: ["repeat", count, count, True, *body],
    ">=": lambda fewest, *body: ["repeat", fewest, None, True, *body],
    "**": lambda fewest, most, *body: ["repeat", fewest, most, True, *body],
    "??": lambda *body: ["repeat", 0, 1, False, *body],
    "*?": lambda *body: ["repeat", 0, None, False, *body],
    "+?": lambda *body: ["repeat", 1, None, False, *body],
    "number": _number,
}
DERIVED = {name: Macro(name, function) for name, function in _FUNCTIONS.items()}
