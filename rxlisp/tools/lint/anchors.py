"""Text on the wrong side of a start or an end."""

from __future__ import annotations

from collections.abc import Iterator

from ...chars.charset import NEWLINE
from ...tree.modes import Modes
from ...tree.nodes import Annotation, Atomic, Capture, Mode, Node, Position, Seq, Text
from ...tree.walking import flatten
from .findings import Flaw
from .runs import runs_of
from .sites import Site

_PLAIN = (Seq, Annotation, Atomic, Capture, Mode)  # each matches all its children, once and in order
_Step = tuple[Node, Modes]


def misplaced(site: Site) -> Iterator[Flaw]:
    if not isinstance(site.node, _PLAIN) or (site.parent and isinstance(site.parent.node, _PLAIN)):
        return
    steps = list(flatten(site.node, site.modes, lambda node: isinstance(node, _PLAIN)))
    for anchor in _blocked(steps[::-1], ("end", "soft-end", "line-end"), end=0):
        place = "line" if anchor.kind == "line-end" else "text"
        message = f"text must follow this end of the {place}, so it never matches"
        yield Flaw(anchor, "after-end", message, "move it after that text, or remove it")
    for anchor in _blocked(steps, ("start", "line-start"), end=-1):
        place = "line" if anchor.kind == "line-start" else "text"
        message = f"text must come before this start of the {place}, so it never matches"
        yield Flaw(anchor, "before-start", message, "move it before that text, or remove it")


def _blocked(steps: list[_Step], kinds: tuple[str, ...], end: int) -> Iterator[Position]:
    """The anchors ruled out by the steps listed before them. `end` is the end of a step nearest them."""
    length = 0
    nearest: _Step | None = None
    for node, modes in steps:
        if not isinstance(node, Position):
            length, nearest = length + node.shortest, (node, modes)
        elif node.kind in kinds and nearest:
            room = {"start": 0, "end": 0, "soft-end": 1}.get(node.kind, length)
            if length > room or _lacks_newline(*nearest, end):
                yield node


def _lacks_newline(node: Node, modes: Modes, end: int) -> bool:
    if isinstance(node, Text) and node.text:
        return node.text[end] != "\n"
    runs = runs_of(node, modes)
    return bool(runs and runs[end].fewest and runs[end].chars.isdisjoint(NEWLINE))
