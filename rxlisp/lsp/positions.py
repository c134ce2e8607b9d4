"""The protocol's positions: lines from 0, and columns in UTF-16 code units."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate
from typing import Any

Json = dict[str, Any]


def utf16_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


class Lines:
    """A text whose lines end with a line feed."""

    def __init__(self, text: str) -> None:
        self._lines = text.split("\n")
        self._starts = [0, *accumulate(len(line) + 1 for line in self._lines[:-1])]

    def position(self, offset: int) -> Json:
        line = bisect_right(self._starts, offset) - 1
        return {"line": line, "character": utf16_length(self._lines[line][: offset - self._starts[line]])}

    def offset(self, position: Json) -> int:
        """A position past the end of its line, or of the text, means that end."""
        position = self.clamped(position)
        units = self._lines[position["line"]].encode("utf-16-le", "surrogatepass")
        before = units[: 2 * position["character"]].decode("utf-16-le", "surrogatepass")
        return self._starts[position["line"]] + len(before)

    def clamped(self, position: Json) -> Json:
        line = min(position["line"], len(self._lines) - 1)
        width = utf16_length(self._lines[line])
        column = min(position["character"], width) if line == position["line"] else width
        return {"line": line, "character": column}
