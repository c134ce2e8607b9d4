"""What can be known of a piece of a pattern without running it. Each answer errs on the side of refusing."""

from __future__ import annotations

from collections.abc import Iterator

from ..chars.charset import EVERYTHING, CharSet
from ..tree.classes import resolve
from ..tree.modes import Modes, enter, initial_modes
from ..tree.nodes import (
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
    Text,
    Tree,
)
from ..tree.walking import walk
from .width import Widths


def walk_with_modes(root: Node, modes: Modes) -> Iterator[tuple[Node, Modes]]:
    pending = [(root, modes)]
    while pending:
        node, modes = pending.pop()
        yield node, modes
        if isinstance(node, Mode):
            modes = enter(modes, node.aspect, node.value)
        pending.extend((child, modes) for child in reversed(node.children))


def captures_with_modes(tree: Tree) -> dict[int, list[tuple[Capture, Modes]]]:
    found: dict[int, list[tuple[Capture, Modes]]] = {}
    for node, modes in walk_with_modes(tree.root, initial_modes(tree.binary)):
        if isinstance(node, Capture):
            found.setdefault(node.index, []).append((node, modes))
    return found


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


def tries_empty_last(node: Node) -> bool:
    """Whether `node`, once it has matched nothing, has no longer match left that it has not yet tried."""
    if node.shortest or isinstance(node, Look | Atomic):
        return True
    match node:
        case Recurse():
            return False
        case Repeat(fewest, most, greedy) if most == 0 or (not greedy and fewest != most):
            return takes_nothing(node)
        case Alt(items) if items:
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
