"""Alternatives that can never be the one that matches."""

from __future__ import annotations

from collections.abc import Iterator

from ...chars.charset import EMPTY
from ...tree.nodes import Alt, Node, Text, Use
from .findings import Flaw
from .runs import Runs, covered_lengths, one_character, runs_of
from .sites import Site, bare

_MOST_RIVALS = 50  # plain texts are looked up at once; each of the rest is compared with every later one


def duplicates(site: Site) -> Iterator[Flaw]:
    if not isinstance(site.node, Alt):
        return
    numbers: dict[Node, int] = {}
    for number, item in enumerate(site.node.items, 1):
        if (first := numbers.setdefault(bare(item), number)) != number:
            yield Flaw(item, "duplicate-alternative", f"the same as alternative {first}", "remove it")


def unreachable(site: Site) -> Iterator[Flaw]:
    """Only for a tree with no references: they could tell two ways of matching one text apart."""
    if not isinstance(site.node, Alt):
        return
    earlier = _Earlier()
    singles = EMPTY
    for number, item in enumerate(site.node.items, 1):
        if (runs := runs_of(item, site.modes)) is None:
            continue
        char = one_character(item, site.modes) if len(runs) == 1 else None
        rivals = earlier.covering(runs)
        # An empty start does not count: after an empty match, a search comes back for a longer one.
        starts = [rival for length, rival in rivals.items() if length and runs[0].fewest]
        if len(runs) in rivals:
            message = f"alternative {rivals[len(runs)]} matches all that this one does"
            yield Flaw(item, "unreachable-alternative", message, "remove it, or put it first")
        elif char and char <= singles:
            message = "earlier alternatives match all that this one does"
            yield Flaw(item, "unreachable-alternative", message, "remove it, or put it first")
        elif site.final and starts:
            message = f"a search never gets here: alternative {min(starts)} matches the start of this one"
            yield Flaw(item, "unreachable-alternative", message, "put the longer alternative first")
        if char:
            singles |= char
        earlier.add(runs, number, plain=isinstance(bare(item, (Use,)), Text))


class _Earlier:
    """The alternatives so far."""

    def __init__(self) -> None:
        self._exact: dict[Runs, int] = {}
        self._wide: list[tuple[Runs, int]] = []

    def add(self, runs: Runs, number: int, plain: bool) -> None:
        self._exact.setdefault(runs, number)
        if not plain and len(self._wide) < _MOST_RIVALS:
            self._wide.append((runs, number))

    def covering(self, runs: Runs) -> dict[int, int]:
        """For each `n`, the number of an alternative that matches all that `runs[:n]` does, if one does."""
        found = {length: number for wide, number in self._wide for length in covered_lengths(wide, runs)}
        exact = ((length, self._exact.get(runs[:length])) for length in range(len(runs) + 1))
        return found | {length: number for length, number in exact if number}
