"""The captures of a tree."""

from __future__ import annotations

from ..tree.nodes import Capture, Node
from ..tree.walking import walk


def captures(root: Node) -> dict[int, list[Capture]]:
    """The captures in `root` by number. Only `branch-reset` makes a list longer than one."""
    found: dict[int, list[Capture]] = {}
    for node in walk(root):
        if isinstance(node, Capture):
            found.setdefault(node.index, []).append(node)
    return found
