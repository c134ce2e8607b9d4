"""Matches that take no character. A node that may have one, a nullable node, has a `shortest` of 0."""

from __future__ import annotations

from collections.abc import Iterator

from ..tree import nodes
from ..tree.nodes import Node, assert_never, by_kind
from ..tree.walking import fold, walk
from .captures import captures
from .width import Widths


def surely_nullable(root: Node, *, everywhere: bool) -> bool:
    """Whether `root` plainly has an empty match: `everywhere`, or else where its assertions hold."""

    def combine(node: Node, inner: list[bool]) -> bool:
        match node := by_kind(node):
            case nodes.Text(text):
                return not text
            case nodes.Seq() | nodes.Capture() | nodes.Mode() | nodes.Annotation():
                return all(inner)
            case nodes.Alt():
                return any(inner)
            case nodes.Repeat(fewest):
                return fewest == 0 or inner[0]
            case nodes.Atomic():
                return not everywhere and inner[0]
            case nodes.Look() | nodes.Position() | nodes.Frontier() | nodes.Keep():
                return not everywhere
            case nodes.CharClass() | nodes.Balanced():
                return False
            case (
                nodes.If()
                | nodes.Backref()
                | nodes.IsSet()
                | nodes.Recursing()
                | nodes.Recurse()
                | nodes.HostMatcher()
            ):
                return False  # only a match can tell
            case _:
                assert_never(node)

    return not root.shortest and fold(root, combine)


def captures_when_empty(root: Node) -> bool:
    """Whether `root` can set a capture in a match that takes no character."""
    return any(
        captures(node)
        if isinstance(node, nodes.Look)
        else isinstance(node, nodes.Capture) and not node.shortest
        for node in walk(root, lambda node: not node.shortest and not isinstance(node, nodes.Look))
    )


def tries_empty_last(root: Node) -> bool:
    """Whether `root`, once it has matched nothing, has no longer match left that it has not yet tried."""
    widths = Widths()
    return all(widths.of(node)[1] == 0 for node in _tried_after_empty(root))


def _tried_after_empty(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        match node := by_kind(pending.pop()):
            case _ if node.shortest:
                pass
            case nodes.Repeat(fewest, most, greedy) if most == 0 or (not greedy and fewest != most):
                yield node
            case nodes.Recurse() | nodes.HostMatcher():
                yield node
            case nodes.Alt(items):
                first = next((at for at, item in enumerate(items) if not item.shortest), 0)
                pending += items[first : first + 1]
                yield from items[first + 1 :]
            case (
                nodes.Seq()
                | nodes.If()
                | nodes.Repeat()
                | nodes.Capture()
                | nodes.Mode()
                | nodes.Annotation()
            ):
                pending += node.children
            case (
                nodes.Look()
                | nodes.Atomic()
                | nodes.Text()
                | nodes.CharClass()
                | nodes.Balanced()
                | nodes.Backref()
            ):
                pass  # it matches in one way
            case nodes.Position() | nodes.Frontier() | nodes.Keep() | nodes.IsSet() | nodes.Recursing():
                pass
            case _:
                assert_never(node)
