"""The characters at the ends of a piece of an adapted tree, and what follows from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy

from ...chars import folding
from ...chars.charset import EMPTY, EVERYTHING, CharSet
from ...tree.nodes import (
    Alt,
    Atomic,
    Balanced,
    Look,
    Node,
    Recurse,
    Repeat,
    Seq,
)
from .leaves import Anchor, Chars, Echo, Literal

_NEIGHBOURS = 8  # how many items to look through for the character beside an anchor


def edge(node: Node, last: bool = False) -> CharSet:
    """Every character that can be the first, or the last, that `node` takes."""
    match node:
        case Literal(text):
            return _in_any_case(CharSet.of(text[-1 if last else 0]), node.modes.fold)
        case Echo():
            return _in_any_case(node.held, node.modes.fold)
        case Chars():
            return EVERYTHING if node.set is None else node.set
        case Balanced(opener, closer):
            return CharSet.of(closer if last else opener)
        case Recurse():
            return EVERYTHING
        case Look():
            return EMPTY
        case Seq(items):
            return _edge_of_run(reversed(items) if last else items, last)[0]
    return CharSet.union([edge(child, last) for child in node.children])


def _in_any_case(chars: CharSet, rule: str | None) -> CharSet:
    return EVERYTHING if rule == "locale" else folding.close(chars, rule) if rule else chars


def _edge_of_run(items: Iterable[Node], last: bool) -> tuple[CharSet, bool]:
    """The edge of items in turn, and whether they are sure to take a character."""
    found = []
    for item in items:
        found.append(edge(item, last))
        if item.shortest:
            return CharSet.union(found), True
    return CharSet.union(found), False


def with_neighbours(items: tuple[Node, ...]) -> Iterator[Node]:
    """The items of a `Seq`, each anchor knowing the characters beside it."""
    for at, item in enumerate(items):
        if isinstance(item, Anchor):
            before, sure_before = _edge_of_run(reversed(items[max(0, at - _NEIGHBOURS) : at]), last=True)
            after, sure_after = _edge_of_run(items[at + 1 : at + 1 + _NEIGHBOURS], last=False)
            item = copy(item)
            item.before = before if sure_before else item.before
            item.after = after if sure_after else item.after
        yield item


def matches_one_way(node: Node) -> bool:
    """Whether backtracking into `node`, matched left to right, never finds another match."""
    match node:
        case Look() | Atomic():
            return True
        case Recurse():
            return False
        case Repeat(fewest, most, _, body):
            return fewest == most and matches_one_way(body)
        case Alt(items) if not _start_apart(items):
            return False
    return all(map(matches_one_way, node.children))


def _start_apart(items: tuple[Node, ...]) -> bool:
    edges = [edge(item) for item in items]
    return all(item.shortest for item in items) and sum(map(len, edges)) == len(CharSet.union(edges))
