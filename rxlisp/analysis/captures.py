"""The captures of a tree, and the references to them."""

from __future__ import annotations

from ..tree.modes import Modes, initial_modes
from ..tree.nodes import Backref, Capture, IsSet, Node, Recurse, Repeat, Subpattern, Tree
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


def subpatterns(root: Node) -> dict[int, Subpattern]:
    return {node.group: node for node in walk(root) if isinstance(node, Subpattern)}


def repeated_groups(tree: Tree) -> set[int]:
    """The groups whose span may not tell all that they matched. It may hold too many, never too few."""
    seen: set[int] = set()
    repeated: set[int] = set()
    called = {node.group for node in walk(tree.root) if isinstance(node, Recurse)}
    pending = [(tree.root, 0 in called)]
    while pending:
        node, again = pending.pop()
        if isinstance(node, Capture):
            again |= node.index in called
            (repeated if again or node.index in seen else seen).add(node.index)
        elif isinstance(node, Repeat):
            again |= node.max is None or node.max > 1
        elif isinstance(node, Subpattern):
            again = True
        pending += [(child, again) for child in node.children]
    return repeated
