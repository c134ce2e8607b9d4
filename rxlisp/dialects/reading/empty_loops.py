"""A count of nothing, as in `(?:){1000000000}`, would take as long to match as it is large."""

from __future__ import annotations

from ...analysis.width import Widths
from ...tree.nodes import Alt, Capture, If, Node, Reference, Repeat
from ...tree.walking import walk


def once_is_enough(body: Node, groups: dict[int, list[Capture]], *, clears_captures: bool) -> bool:
    """Whether required iterations of `body` after the first can change nothing.

    They all start at one position, so they differ only by the captures that earlier ones left.
    """
    if Widths(groups).of(body)[1] != 0:
        return False
    nodes = list(walk(body))
    if clears_captures or not any(isinstance(node, Capture) for node in nodes):
        return True
    return not any(
        isinstance(node, (Alt, If, Reference)) or (isinstance(node, Repeat) and node.min != node.max)
        for node in nodes
    )
