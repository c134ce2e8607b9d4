"""Sets of code points."""

from __future__ import annotations

try:
    from _bisect import bisect_left, bisect_right  # it loads in half the time of `bisect`
except ImportError:
    from bisect import bisect_left, bisect_right

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

CODE_POINTS = 0x110000
_SHARED_BELOW = 0x100


class CharSet:
    """An immutable set, kept as the sorted code points at which membership flips.

    An operation gives back a set that already exists where it can, since each set has its own `native`.
    """

    __slots__ = ("edges", "native", "_hash", "_inverse")

    def __init__(self, edges: Iterable[int] = ()) -> None:
        self.edges = tuple(edges)
        self.native: object = None  # the C extension keeps its own tables for the set here
        self._hash = 0
        self._inverse: CharSet | None = None

    @staticmethod
    def of(chars: str) -> CharSet:
        if (known := _SINGLES.get(chars)) is not None:
            return known
        edges = [-1]
        for char in sorted(chars):
            code = ord(char)
            if code > edges[-1]:
                edges += (code, code + 1)
            else:
                edges[-1] = code + 1
        made = CharSet(edges[1:])
        if len(chars) == 1 and code < _SHARED_BELOW:
            _SINGLES[chars] = made
        return made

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
        largest, others = EMPTY, {}
        for each in sets:
            if len(each.edges) > len(largest.edges):
                largest, each = each, largest
            if each.edges and each is not largest:
                others[id(each)] = each.edges
        if not others:
            return largest
        edges, grown = list(largest.edges), False
        for other in others.values():
            for at in range(0, len(other), 2):
                start, stop = other[at], other[at + 1]
                low = bisect_left(edges, start)
                high = bisect_right(edges, stop, low)
                if low != high or not low & 1:
                    edges[low:high] = (start, stop)[low & 1 : 2 - (high & 1)]
                    grown = True
        return CharSet(edges) if grown else largest

    def ranges(self) -> list[tuple[int, int]]:
        """Sorted (first, last) pairs."""
        edges = self.edges
        return [(edges[at], edges[at + 1] - 1) for at in range(0, len(edges), 2)]

    def isdisjoint(self, other: CharSet) -> bool:
        few, many = self.edges, other.edges
        if len(few) > len(many):
            few, many = many, few
        for at in range(0, len(few), 2):
            index = bisect_right(many, few[at])
            if index % 2 or (index < len(many) and many[index] < few[at + 1]):
                return False
        return True

    def __or__(self, other: CharSet) -> CharSet:
        return CharSet.union((self, other))

    def __and__(self, other: CharSet) -> CharSet:
        few, many = self.edges, other.edges
        if len(few) > len(many):
            few, many = many, few
        edges: list[int] = []
        for at in range(0, len(few), 2):
            start, stop = few[at], few[at + 1]
            low = bisect_right(many, start)
            high = bisect_left(many, stop, low)
            if low & 1:
                edges.append(start)
            edges += many[low:high]
            if high & 1:
                edges.append(stop)
        return CharSet(edges)

    def __sub__(self, other: CharSet) -> CharSet:
        return self & ~other

    def __invert__(self) -> CharSet:
        if (inverse := self._inverse) is None:
            edges = self.edges
            edges = edges[1:] if edges[:1] == (0,) else (0, *edges)
            edges = edges[:-1] if edges[-1:] == (CODE_POINTS,) else (*edges, CODE_POINTS)
            inverse = self._inverse = CharSet(edges)
        return inverse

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
        if not self._hash:
            self._hash = hash(self.edges)
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        return CharSet, (self.edges,)

    def __repr__(self) -> str:
        return f"CharSet({self.edges})"


_SINGLES: dict[str, CharSet] = {}
EMPTY = CharSet()
EVERYTHING = CharSet((0, CODE_POINTS))
ASCII = CharSet((0, 0x80))
BYTES = CharSet((0, 0x100))
NEWLINE = CharSet.of("\n")
