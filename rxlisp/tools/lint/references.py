"""References to a capture that cannot have matched yet."""

from __future__ import annotations

from ...analysis.captures import captures
from ...analysis.flow import Flow
from ...analysis.width import Widths
from ...tree.modes import initial_modes
from ...tree.nodes import Backref, IsSet, Repeat, Tree
from ...tree.walking import walk
from .findings import Flaw


def never_set(tree: Tree) -> list[Flaw]:
    """Only for a tree with no recursion, which could reach a reference from anywhere."""
    flow = Flow(Widths(captures(tree.root)))
    flow.follow(tree.root, initial_modes(tree.binary))
    fix = "move this after the capture, on the same path"
    return [
        Flaw(node, "unset-capture", f"capture {node.name or node.groups[0]} is never set at this point", fix)
        for node in walk(tree.root, lambda node: not (isinstance(node, Repeat) and node.max == 0))
        if isinstance(node, Backref | IsSet) and set(map(flow.at(node).is_set, node.groups)) == {False}
    ]
