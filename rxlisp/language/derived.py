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
    pending = [("", low, high)]
    while pending:
        prefix, low, high = pending.pop()
        if low == high:
            yield prefix + low
            continue
        first, last, rest = int(low[0]), int(high[0]), len(low) - 1
        is_whole = low[1:] == "0" * rest and high[1:] == "9" * rest
        if first == last and is_whole:
            yield prefix + low[0] + "[0-9]" * rest
        elif first == last:
            pending.append((prefix + low[0], low[1:], high[1:]))
        elif high[1:] != "9" * rest:
            pending += [(prefix, low, f"{last - 1}{'9' * rest}"), (prefix, high[0] + "0" * rest, high)]
        elif low[1:] != "0" * rest:
            pending += [(prefix, low, low[0] + "9" * rest), (prefix, f"{first + 1}{'0' * rest}", high)]
        else:
            yield f"{prefix}[{first}-{last}]" + "[0-9]" * rest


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
