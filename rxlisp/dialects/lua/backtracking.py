"""Finds where Lua would take exponential time over a count that has been written out.

`x{0,3}` can only be written `x?x?x?`, which has three ways to take one `x` where the count has one. Lua tries
every way each time that the rest of the pattern fails.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import comb, prod
from typing import NamedTuple

from ...chars.charset import CharSet
from ...tree.nodes import Capture, Node, Repeat
from ..writing.leaves import Literal
from ..writing.neighbours import first_set

# Lua tries some tens of ways in a microsecond.
_MOST_WAYS_ONCE = 2**20
_MOST_WAYS_AT_EACH_START = 20_000  # enough for the eight groups of an IPv6 address


class _Run(NamedTuple):
    """Choices that compete for the same characters."""

    chars: CharSet
    choices: int

    @property
    def ways_to_one_place(self) -> int:
        return comb(self.choices, self.choices // 2)


def explosive_repeat(items: Iterable[Node], *, anchored: bool) -> Repeat | None:
    """The repeat after which a failure would try too many ways. `items` are a flat pattern's, in order."""
    runs: list[_Run] = []
    settled_ways = 1  # of the runs that later items cannot join
    stars: set[int] = set()
    latest: Repeat | None = None
    for item in items:
        if latest and _can_fail(item):
            ways = settled_ways * prod(run.ways_to_one_place for run in runs)
            ways *= max((2**run.choices // run.ways_to_one_place for run in runs), default=1)
            if ways > (_MOST_WAYS_ONCE if anchored and not stars else _MOST_WAYS_AT_EACH_START):
                return latest
        for chars in _needed(item) if runs else ():
            settled_ways *= prod(run.ways_to_one_place for run in runs if run.chars.isdisjoint(chars))
            runs = [_joined(rivals, chars, 0)] if (rivals := _rivals(runs, chars)) else []
        if isinstance(item, Repeat):
            # A `*` is as the author wrote it, unless this is a copy of one.
            choices = int(id(item) in stars) if item.max is None else item.max - item.min
            if item.max is None:
                stars.add(id(item))
            if choices:
                rivals = _rivals(runs, chars := first_set(item))
                runs = [*(run for run in runs if run not in rivals), _joined(rivals, chars, choices)]
                latest = item
    return None


def _can_fail(item: Node) -> bool:
    return item.min > 0 if isinstance(item, Repeat) else not isinstance(item, Capture)


def _needed(item: Node) -> list[CharSet]:
    """Sets of which `item` must take a character each, in turn."""
    if isinstance(item, Literal):
        return [first_set(Literal(char, item.modes)) for char in dict.fromkeys(item.text)]
    return [first_set(item)] if item.shortest and not isinstance(item, Capture) else []


def _rivals(runs: list[_Run], chars: CharSet) -> list[_Run]:
    return [run for run in runs if not run.chars.isdisjoint(chars)]


def _joined(runs: list[_Run], chars: CharSet, choices: int) -> _Run:
    return _Run(
        CharSet.union([chars, *(run.chars for run in runs)]), choices + sum(run.choices for run in runs)
    )
