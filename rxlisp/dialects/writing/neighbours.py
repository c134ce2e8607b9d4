"""The characters on either side of an anchor in an adapted tree."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy

from ...analysis import first
from ...chars.charset import EVERYTHING, CharSet
from ...tree.modes import Modes
from ...tree.nodes import Node, Seq
from .leaves import Anchor, Backreference, Chars, Literal

_NEIGHBOURS = 8  # how many items to look through for the character beside an anchor


def first_set(node: Node, *, last: bool = False) -> CharSet:
    """`first.first_set` for an adapted tree, whose leaves carry their own modes."""
    return first.first_set(node, Modes(), last=last, own=_own_first_set)


def _own_first_set(node: Node, modes: Modes, *, last: bool) -> CharSet:
    if isinstance(node, Backreference):
        return first.in_any_case(node.held, node.modes)
    if isinstance(node, Chars):
        return EVERYTHING if node.set is None else node.set
    return first.own_first_set(node, node.modes if isinstance(node, Literal) else modes, last=last)


def with_neighbours(items: tuple[Node, ...]) -> Iterator[Node]:
    """The items of a `Seq`, each anchor knowing the characters beside it."""
    for at, item in enumerate(items):
        if isinstance(item, Anchor):
            before, after = (
                Seq(items[max(0, at - _NEIGHBOURS) : at]),
                Seq(items[at + 1 : at + 1 + _NEIGHBOURS]),
            )
            item = copy(item)
            item.before = first_set(before, last=True) if before.shortest else item.before
            item.after = first_set(after) if after.shortest else item.after
        yield item
