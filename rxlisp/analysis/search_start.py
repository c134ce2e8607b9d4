"""Whether a pattern asks where its search began, and from how far away."""

from __future__ import annotations

from ..tree.nodes import Look, Node, Position, Recurse
from ..tree.walking import walk
from .width import Widths

_FARTHEST = 2**30  # a memo key holds the reach in 32 bits


def is_search_start(node: Node) -> bool:
    return isinstance(node, Position) and node.kind == "search-start"


def has_search_start(root: Node) -> bool:
    return any(map(is_search_start, walk(root)))


def search_start_reach(root: Node) -> int | None:
    """How far lookbehind can step back on its way to a `search-start`; None if no limit is known.

    Farther than this from the start of a search, no state of a match can tell where that start is.
    """
    widths, reach = Widths(), 0
    pending = [(root, 0)]
    while pending:
        node, distance = pending.pop()
        if isinstance(node, Recurse):
            return None
        if is_search_start(node):
            reach = max(reach, distance)
        elif isinstance(node, Look) and node.behind:
            longest = widths.of(node.body)[1]
            distance += _FARTHEST if longest is None else longest
        pending += [(child, distance) for child in node.children]
    return reach if reach < _FARTHEST else None
