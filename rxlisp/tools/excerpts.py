"""Pieces of a pattern or a text, made to fit on one line."""

from __future__ import annotations

from ..tree.places import printable


def one_line(source: str, width: int) -> str:
    """Source text with its line breaks and indentation closed up, cut to `width` characters."""
    line = printable(" ".join(line.strip() for line in source[: 10 * width].split("\n")))
    return line if len(line) <= width else line[: width - 1] + "…"
