"""What can be known of a piece of a pattern without running it. Each answer errs on the side of refusing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...tree import folding
from ...tree.analysis import Widths
from ...tree.charset import EMPTY, EVERYTHING, CharSet
from ...tree.classes import resolve
from ...tree.modes import Modes, enter
from ...tree.nodes import (
    Alt,
    Atomic,
    Backref,
    Balanced,
    Capture,
    CharClass,
    If,
    IsSet,
    Look,
    Members,
    Mode,
    Node,
    Recurse,
    Repeat,
    Seq,
    Text,
    walk,
)
from .leaves import Anchor, Chars, Literal

_NEIGHBOURS = 8  # how many items to look through for the character beside an anchor


def walk_with_modes(root: Node, modes: Modes) -> Iterator[tuple[Node, Modes]]:
    pending = [(root, modes)]
    while pending:
        node, modes = pending.pop()
        yield node, modes
        if isinstance(node, Mode):
            modes = enter(modes, node.aspect, node.value)
        pending.extend((child, modes) for child in reversed(node.children))


def walk_outside_looks(node: Node) -> Iterator[Node]:
    """Like `walk`, but it yields a lookaround without entering it."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        if not isinstance(node, Look):
            pending.extend(reversed(node.children))


def captured(node: Node) -> set[int]:
    return {each.index for each in walk(node) if isinstance(each, Capture)}


def referenced(node: Node) -> set[int]:
    return {group for each in walk(node) if isinstance(each, Backref | IsSet) for group in each.groups}


def reads_own_captures(node: Node) -> bool:
    return not captured(node).isdisjoint(referenced(node))


def without_captures(node: Node) -> Node:
    if isinstance(node, Capture):
        return without_captures(node.body)
    return node.with_children([without_captures(child) for child in node.children]) if node.children else node


def takes_nothing(node: Node) -> bool:
    return Widths().of(node)[1] == 0


def characters_in(root: Node, modes: Modes) -> CharSet:
    """Every character that a match of `root`, a tree as it was written, can hold."""
    found = []
    for node, inner in walk_with_modes(root, modes):
        if isinstance(node, Backref | Recurse | Balanced):
            return EVERYTHING
        if isinstance(node, Text | CharClass):
            chars = resolve(Members(node.text) if isinstance(node, Text) else node, inner)
            found.append(EVERYTHING if chars is None else chars)
    return CharSet.union(found)


# The rest is about adapted trees.


def edge(node: Node, last: bool = False) -> CharSet:
    """Every character that can be the first, or the last, that `node` takes."""
    match node:
        case Literal(text):
            rule, chars = node.modes.fold, CharSet.of(text[-1 if last else 0])
            return EVERYTHING if rule == "locale" else folding.close(chars, rule) if rule else chars
        case Chars():
            return EVERYTHING if node.set is None else node.set
        case Balanced(opener, closer):
            return CharSet.of(closer if last else opener)
        case Backref() | Recurse():
            return EVERYTHING
        case Look():
            return EMPTY
        case Seq(items):
            return _edge_of_run(reversed(items) if last else items, last)[0]
    return CharSet.union([edge(child, last) for child in node.children])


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
            sides = before if sure_before else item.before, after if sure_after else item.after
            item = Anchor(item.kind, item.modes, item.where, *sides)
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


def tries_empty_last(node: Node) -> bool:
    """Whether `node`, once it has matched nothing, has no longer match left that it has not yet tried."""
    if node.shortest or isinstance(node, Look | Atomic) or takes_nothing(node):
        return True
    match node:
        case Recurse():
            return False
        case Repeat(fewest, most, greedy) if not greedy and fewest != most:
            return False
        case Alt(items):
            first = next(at for at, item in enumerate(items) if not item.shortest)
            return tries_empty_last(items[first]) and all(map(takes_nothing, items[first + 1 :]))
        case If(_, yes, no):
            return tries_empty_last(yes) and tries_empty_last(no)
    return all(map(tries_empty_last, node.children))


def captures_when_empty(node: Node) -> bool:
    """Whether `node` can set a capture in a match that takes no character."""
    if isinstance(node, Look):
        return bool(captured(node))
    return not node.shortest and (isinstance(node, Capture) or any(map(captures_when_empty, node.children)))
