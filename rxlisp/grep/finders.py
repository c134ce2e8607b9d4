"""Finds the lines of a block that a query selects."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..api.classes import Match, Pattern
from ..api.expanded import pattern_of
from . import rewrites
from .query import Clock, Query

# The start and end of a line or a run of lines. It takes in the last line end, even one that the text lacks.
Hit = tuple[int, int]


def finder_for(query: Query, line_end: str, *, multiline: bool) -> Finder:
    if multiline:
        return BlockFinder(query, line_end)
    if line_end != "\n":
        return Finder(query, line_end)
    return BlockFinder(query.rewritten(rewrites.within_lines)) if query.names else LineFinder(query)


def lines_between(text: str, start: int, end: int, line_end: str) -> Iterator[Hit]:
    while start < end:
        following = text.find(line_end, start) + 1 or len(text) + 1
        yield start, following
        start = following


class Finder:
    """Matches each line as a text of its own."""

    def __init__(self, query: Query, line_end: str = "\n") -> None:
        self.clock = Clock(None)
        self._query = query
        self._line_end = line_end

    def hits(self, text: str) -> Iterator[Hit]:
        lines = lines_between(text, 0, len(text), self._line_end)
        return (line for line in lines if any(self.matches(text, line)[1]))

    def matches(self, text: str, hit: Hit) -> tuple[int, Iterable[tuple[int, Match]]]:
        """The matches in the latest hit, after the place in `text` that their offsets count from."""
        start, end = hit
        return start, self._query.matches(text[start : end - 1], self.clock)

    def count(self, text: str, *, invert: bool) -> int:
        return sum(1 for _ in self.select(text, invert=invert))

    def select(self, text: str, *, invert: bool, in_runs: bool = False) -> Iterator[Hit]:
        """The hits, or with `invert` the other lines: one by one, or more quickly `in_runs`."""
        if not invert:
            return self.hits(text)
        gaps = self._gaps(text)
        return (
            gaps if in_runs else (line for gap in gaps for line in lines_between(text, *gap, self._line_end))
        )

    def _gaps(self, text: str) -> Iterator[Hit]:
        start = 0
        for hit_start, hit_end in self.hits(text):
            if start < hit_start:
                yield start, hit_start
            start = hit_end
        if start < len(text):
            yield start, len(text)


class LineFinder(Finder):
    """Finds the same lines in one search of the block."""

    @cached_property
    def _lines(self) -> Pattern:
        return pattern_of(rewrites.line_finder(self._query.union))

    def hits(self, text: str) -> Iterator[Hit]:
        for match in self._lines.finditer(text.removesuffix("\n") + "\n", timeout=self.clock.left()):
            end = match.end()
            yield text.rfind("\n", 0, end - 1) + 1, end


class BlockFinder(Finder):
    """Matches the block as one text. A hit is the lines that a match touches; those that share one merge."""

    def hits(self, text: str) -> Iterator[Hit]:
        start = end = 0
        self._latest: list[tuple[int, Match]] = []
        for index, match in self._query.matches(text, self.clock):
            if match.start() == len(text) and text.endswith(self._line_end):
                break  # no line is here
            if match.start() >= end:
                if self._latest:
                    yield start, end
                start, self._latest = text.rfind(self._line_end, 0, match.start()) + 1, []
            self._latest.append((index, match))
            if (last := max(match.start(), match.end() - 1)) >= end:
                end = text.find(self._line_end, last) + 1 or len(text) + 1
        if self._latest:
            yield start, end

    def matches(self, text: str, hit: Hit) -> tuple[int, Iterable[tuple[int, Match]]]:
        return 0, self._latest
