"""A tree without the captures that nothing in it refers to."""

from __future__ import annotations

from ...tree.nodes import Capture, Node, Recurse, Reference, Tree
from ...tree.walking import fold, walk


def without_idle_captures(tree: Tree) -> Tree:
    needed: set[int] = set()
    for node in walk(tree.root):
        if isinstance(node, Reference | Recurse):
            needed.update(node.groups if isinstance(node, Reference) else (node.group,))
    kept = sorted(needed - {0})
    numbers = {old: new for new, old in enumerate([0, *kept])}

    def renumber(node: Node, children: list[Node]) -> Node:
        match node:
            case Capture(index, name):
                return (
                    type(node)(numbers[index], name, children[0], node.where)
                    if index in numbers
                    else children[0]
                )
            case Reference(groups, name):
                return type(node)(tuple(numbers[group] for group in groups), name, node.where)
            case Recurse(group, name):
                return Recurse(numbers[group], name, node.where)
        return node.with_children(children)

    return Tree(fold(tree.root, renumber), tree.binary, [tree.names[index - 1] for index in kept])
