"""The captures of a tree, and the references to them."""

from __future__ import annotations

from ..tree.modes import Modes, initial_modes
from ..tree.nodes import Backref, Capture, IsSet, Node, Tree
from ..tree.walking import fold, walk, walk_with_modes


def captures(root: Node) -> dict[int, list[Capture]]:
    """The captures in `root` by number. Only `branch-reset` makes a list longer than one."""
    found: dict[int, list[Capture]] = {}
    for node in walk(root):
        if isinstance(node, Capture):
            found.setdefault(node.index, []).append(node)
    return found


def captures_with_modes(tree: Tree) -> dict[int, list[tuple[Capture, Modes]]]:
    found: dict[int, list[tuple[Capture, Modes]]] = {}
    for node, modes in walk_with_modes(tree.root, initial_modes(tree.binary)):
        if isinstance(node, Capture):
            found.setdefault(node.index, []).append((node, modes))
    return found


def referenced(root: Node) -> set[int]:
    return {group for node in walk(root) if isinstance(node, (Backref, IsSet)) for group in node.groups}


def reads_own_captures(root: Node) -> bool:
    return not referenced(root).isdisjoint(captures(root))


def without_captures(root: Node) -> Node:
    def combine(node: Node, inner: list[Node]) -> Node:
        return inner[0] if isinstance(node, Capture) else node.with_children(inner)

    return fold(root, combine)
