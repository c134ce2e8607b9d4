"""Finds the lines of a block that a pattern selects."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..api.classes import Match
from ..api.expanded import Expanded
from ..api.pattern import Pattern, build
from ..tree.nodes import Tree
from . import rewrites

# The start and end of a line or a run of lines. It takes in the last newline, even one that the text lacks.
Hit = tuple[int, int]


def _compile(tree: Tree) -> Pattern:
    return build(tree, Expanded(tree, None))  # not through `environment`: a regex needs none of its imports


def _terminated(text: str) -> str:
    return text if text.endswith("\n") else text + "\n"


class Finder:
    def __init__(self, tree: Tree) -> None:
        self._tree = tree

    @cached_property
    def pattern(self) -> Pattern:
        return _compile(self._tree)

    def hits(self, text: str) -> Iterator[Hit]:
        raise NotImplementedError

    def matches(self, text: str, hit: Hit) -> tuple[int, Iterable[Match]]:
        """The matches in the latest hit, after the place in `text` that their offsets count from."""
        raise NotImplementedError

    def count(self, text: str, *, invert: bool) -> int:
        return sum(1 for _ in self.select(text, invert=invert))

    def select(self, text: str, *, invert: bool, in_runs: bool = False) -> Iterator[Hit]:
        """The hits, or with `invert` the other lines: one by one, or more quickly `in_runs`."""
        if not invert:
            return self.hits(text)
        gaps = self._gaps(text)
        return gaps if in_runs else (line for gap in gaps for line in lines_between(text, *gap))

    def _gaps(self, text: str) -> Iterator[Hit]:
        start = 0
        for hit_start, hit_end in self.hits(text):
            if start < hit_start:
                yield start, hit_start
            start = hit_end
        if start < len(text):
            yield start, len(text)


def lines_between(text: str, start: int, end: int) -> Iterator[Hit]:
    while start < end:
        line_end = text.find("\n", start) + 1 or len(text) + 1
        yield start, line_end
        start = line_end


class LineFinder(Finder):
    """Matches each line as a text of its own, in one search of the block."""

    @cached_property
    def _lines(self) -> Pattern:
        return _compile(rewrites.line_finder(self._tree))

    def hits(self, text: str) -> Iterator[Hit]:
        for match in self._lines.finditer(_terminated(text)):
            end = match.end()
            yield text.rfind("\n", 0, end - 1) + 1, end

    def matches(self, text: str, hit: Hit) -> tuple[int, Iterable[Match]]:
        start, end = hit
        return start, self.pattern.finditer(text[start : end - 1])

    def count(self, text: str, *, invert: bool) -> int:
        text = _terminated(text)
        found = self._lines._count(text)
        return text.count("\n") - found if invert else found


class MultilineFinder(Finder):
    """Matches the block as one text. A hit is the lines that a match touches; those that share one merge."""

    def hits(self, text: str) -> Iterator[Hit]:
        start = end = 0
        self._latest: list[Match] = []
        for match in self.pattern.finditer(text):
            if match.start() == len(text) and text.endswith("\n"):
                break  # no line is here
            if match.start() >= end:
                if self._latest:
                    yield start, end
                start, self._latest = text.rfind("\n", 0, match.start()) + 1, []
            self._latest.append(match)
            if (last := max(match.start(), match.end() - 1)) >= end:
                end = text.find("\n", last) + 1 or len(text) + 1
        if self._latest:
            yield start, end

    def matches(self, text: str, hit: Hit) -> tuple[int, Iterable[Match]]:
        return 0, self._latest
