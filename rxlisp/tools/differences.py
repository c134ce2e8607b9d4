"""What tells two patterns apart, drawn under the text."""

from __future__ import annotations

from ..automata.equivalence import Difference
from ..syntax.strings import quote
from ..tree.nodes import Tree
from .underline import underline


def call_of(found: Difference) -> str:
    return f"{found.method} of {quote(found.text)}" + (f" from position {found.pos}" if found.pos else "")


def drawn(found: Difference, sides: list[tuple[str, Tree]]) -> list[str]:
    """The matches of each side, under its title."""
    lines = []
    for (title, tree), matches in zip(sides, found.matches, strict=True):
        if not matches:
            lines.append(f"{title}: no match")
            continue
        names = ["match", *(name or str(number) for number, name in enumerate(tree.names, 1))]
        every_name = names[: len(matches[0])] * len(matches)
        rows = underline(found.text, every_name, tuple(span for spans in matches for span in spans))
        lines += [f"{title}:", *(f"  {row}".rstrip() for row in rows)]
    return lines
