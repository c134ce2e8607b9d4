"""Pieces of a pattern or a text, made to fit on one line."""

from __future__ import annotations

import re

from ..tree.places import printable


def one_line(source: str, width: int) -> str:
    """Source text with its line breaks and indentation closed up, cut to `width` characters."""
    line = printable(re.sub(r"\s*\n\s*", " ", source[: 10 * width]))
    return line if len(line) <= width else line[: width - 1] + "…"
