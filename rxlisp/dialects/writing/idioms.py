"""Finds in an adapted tree the lookaround that a reader wrote for an anchor of the target's own."""

from __future__ import annotations

from ...tree.modes import Modes
from ...tree.nodes import Alt, Look, Node, Repeat, Seq, Tree
from ...tree.walking import fold, walk
from .adapter import adapt
from .leaves import Anchor, Chars, Literal
from .target import Target


class Idioms:
    """`meanings` gives, for each kind of anchor that only this dialect has, the tree that it is read as."""

    def __init__(self, target: Target, meanings: dict[str, Node]) -> None:
        adapted = {kind: adapt(Tree(node), target).root for kind, node in meanings.items()}
        self._kinds = {_shape(node): kind for kind, node in adapted.items()}
        self._depths = {node.depth for node in adapted.values()}

    def restored(self, root: Node) -> Node:
        def combine(node: Node, children: list[Node]) -> Node:
            if node.depth in self._depths and not node.shortest and (kind := self._kinds.get(_shape(node))):
                return Anchor(kind, Modes(), node.where)
            return node.with_children(children)

        return fold(root, combine)


def _shape(root: Node) -> tuple[object, ...]:
    """Equal for two trees that mean the same, part by part."""
    return tuple(map(_mark, walk(root)))


def _mark(node: Node) -> object:
    match node:
        case Chars():
            return node.set
        case Literal(text) if text.lower() == text.upper():
            return text
        case Anchor(kind) if not node.is_boundary:
            return Anchor, kind
        case Look(behind, negated):
            return behind, negated
        case Repeat(fewest, most, greedy):
            return fewest, most, greedy
        case Seq(items) | Alt(items):
            return type(node), len(items)
    return object()  # it is in no idiom
