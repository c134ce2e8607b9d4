"""Text on the wrong side of a start or an end."""

from __future__ import annotations

from collections.abc import Iterator

from ...analysis.search_start import is_search_start
from ...chars.charset import NEWLINE
from ...tree.modes import Modes
from ...tree.nodes import Annotation, Atomic, Capture, Look, Mode, Node, Position, Seq, Text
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
    starts = {"start": "text", "line-start": "line"}
    if any(is_search_start(node) for node, _ in steps) and not _may_be_looked_back_at(site):
        starts["search-start"] = "search"
    for anchor in _blocked(steps, tuple(starts), end=-1):
        place = starts[anchor.kind]
        message = f"text must come before this start of the {place}, so it never matches"
        yield Flaw(anchor, "before-start", message, "move it before that text, or remove it")


def _may_be_looked_back_at(site: Site) -> bool:
    """Lookbehind can take text from before the search. A part of a pattern may yet be put in one."""
    while site.parent and not (isinstance(site.node, Look) and site.node.behind):
        site = site.parent
    return not site.final or (isinstance(site.node, Look) and site.node.behind)


def _blocked(steps: list[_Step], kinds: tuple[str, ...], end: int) -> Iterator[Position]:
    """The anchors ruled out by the steps listed before them. `end` is the end of a step nearest them."""
    length = 0
    nearest: _Step | None = None
    for node, modes in steps:
        if not isinstance(node, Position):
            length, nearest = length + node.shortest, (node, modes)
        elif node.kind in kinds and nearest:
            room = {"start": 0, "search-start": 0, "end": 0, "soft-end": 1}.get(node.kind, length)
            if length > room or _lacks_newline(*nearest, end):
                yield node


def _lacks_newline(node: Node, modes: Modes, end: int) -> bool:
    if isinstance(node, Text) and node.text:
        return node.text[end] != "\n"
    runs = runs_of(node, modes)
    return bool(runs and runs[end].fewest and runs[end].chars.isdisjoint(NEWLINE))
