"""Sets of code points."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

CODE_POINTS = 0x110000


class CharSet:
    """An immutable set, kept as the sorted code points at which membership flips."""

    __slots__ = ("edges", "native", "_hash")

    def __init__(self, edges: Iterable[int] = ()) -> None:
        self.edges = tuple(edges)
        self.native: object = None  # the C extension keeps its own tables for the set here
        self._hash = hash(self.edges)

    @staticmethod
    def of(chars: str) -> CharSet:
        if len(chars) == 1:
            return CharSet((ord(chars), ord(chars) + 1))
        return CharSet.from_ranges([(code, code) for code in map(ord, chars)])

    @staticmethod
    def from_ranges(ranges: Iterable[tuple[int, int]]) -> CharSet:
        """From (first, last) pairs, in any order and overlapping or not."""
        edges: list[int] = []
        for first, last in sorted(ranges):
            if not edges or first > edges[-1]:
                edges += (first, last + 1)
            elif last >= edges[-1]:
                edges[-1] = last + 1
        return CharSet(edges)

    @staticmethod
    def union(sets: Iterable[CharSet]) -> CharSet:
        # Splicing the small sets into the largest keeps `[\w.-]` cheap.
        *others, largest = sorted(set(sets), key=lambda each: len(each.edges)) or [EMPTY]
        if not others:
            return largest
        edges = list(largest.edges)
        for first, last in sorted([pair for other in others for pair in other.ranges()]):
            low, high = bisect_left(edges, first), bisect_right(edges, last + 1)
            edges[low:high] = (first, last + 1)[low % 2 : 2 - high % 2]
        return CharSet(edges)

    def ranges(self) -> list[tuple[int, int]]:
        """Sorted (first, last) pairs."""
        edges = self.edges
        return [(edges[at], edges[at + 1] - 1) for at in range(0, len(edges), 2)]

    def isdisjoint(self, other: CharSet) -> bool:
        few, many = sorted((self.edges, other.edges), key=len)
        for at in range(0, len(few), 2):
            index = bisect_right(many, few[at])
            if index % 2 or (index < len(many) and many[index] < few[at + 1]):
                return False
        return True

    def __or__(self, other: CharSet) -> CharSet:
        return CharSet.union((self, other))

    def __and__(self, other: CharSet) -> CharSet:
        return ~(~self | ~other)

    def __sub__(self, other: CharSet) -> CharSet:
        return ~(~self | other)

    def __invert__(self) -> CharSet:
        edges = self.edges
        edges = edges[1:] if edges[:1] == (0,) else (0, *edges)
        return CharSet(edges[:-1] if edges[-1:] == (CODE_POINTS,) else (*edges, CODE_POINTS))

    def __le__(self, other: CharSet) -> bool:
        return self.isdisjoint(~other)

    def __contains__(self, code: int) -> bool:
        return bisect_right(self.edges, code) % 2 == 1

    def __iter__(self) -> Iterator[int]:
        for first, last in self.ranges():
            yield from range(first, last + 1)

    def __len__(self) -> int:
        return sum(self.edges[1::2]) - sum(self.edges[::2])

    def __bool__(self) -> bool:
        return bool(self.edges)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, CharSet) and self.edges == other.edges)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        return CharSet, (self.edges,)

    def __repr__(self) -> str:
        return f"CharSet({self.edges})"


EMPTY = CharSet()
EVERYTHING = CharSet((0, CODE_POINTS))
ASCII = CharSet((0, 0x80))
BYTES = CharSet((0, 0x100))
NEWLINE = CharSet.of("\n")
