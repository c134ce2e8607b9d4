"""Rewrites of a core tree that leave every match, and the order in which matches are tried, as they were."""

from __future__ import annotations

from itertools import groupby

from ..chars.charset import CharSet
from ..tree.nodes import Alt, Node, Position, Seq, Text
from .compile.core import Boundary, CharLookaround, Lookaround, OneOf, single_character

# Factoring nests the tree; this many levels leave few alternatives to try, and keep recursion shallow.
_MOST_LEVELS = 8

Branch = list[Node]


def rewrite(node: Node) -> Node:
    if isinstance(node, Lookaround) and node.backward:  # factoring assumes that the left comes first
        return node
    if isinstance(node, Alt):
        return _alternatives([_atoms(branch) for branch in _branches(node)], 0)
    if isinstance(node, Seq):
        return _sequence([rewrite(item) for item in node.items])
    return node.with_children([rewrite(child) for child in node.children])


def _branches(node: Node) -> list[Node]:
    """(a|(b|c)) -> a|b|c"""
    if isinstance(node, Alt):
        return [branch for item in node.items for branch in _branches(item)]
    return [node]


def _atoms(node: Node) -> Branch:
    """The rewritten steps of a branch, one for each character of its texts."""
    if isinstance(node, Seq):
        return [atom for item in node.items for atom in _atoms(item)]
    if isinstance(node, Text) and len(node.text) != 1:
        return [Text(char) for char in node.text]
    return [rewrite(node)]


def _sequence(items: list[Node]) -> Node:
    """a(bc) -> abc, with neighbouring exact characters joined into one text."""
    flat = [part for item in items for part in (item.items if isinstance(item, Seq) else (item,))]
    joined: list[Node] = []
    for is_text, run in groupby(flat, lambda item: _exact_text(item) is not None):
        if is_text:
            joined.append(Text("".join(_exact_text(item) or "" for item in run)))
        else:
            joined += run
    return joined[0] if len(joined) == 1 else Seq(joined)


def _exact_text(node: Node) -> str | None:
    if isinstance(node, OneOf) and len(edges := node.chars.edges) == 2 and edges[1] - edges[0] == 1:
        return chr(edges[0])
    return node.text if isinstance(node, Text) else None


def _head(branch: Branch, index: int = 0) -> CharSet | Node | None:
    """The step at `index` if it can match in only one way, so that sharing it reorders nothing."""
    if index >= len(branch):
        return None
    if isinstance(branch[index], Position | CharLookaround | Boundary):
        return branch[index]
    return single_character(branch[index])


def _alternatives(branches: list[Branch], level: int) -> Node:
    """ab|c|ad -> a(b|d)|c"""
    groups = _by_head(branches) if level < _MOST_LEVELS else [[branch] for branch in branches]
    items = _merge_characters([_factored(group, level) for group in groups])
    return items[0] if len(items) == 1 else Alt(items)


def _by_head(branches: list[Branch]) -> list[list[Branch]]:
    """A branch joins an earlier one with the same head only if none between can match where it does."""
    groups: list[list[Branch]] = []
    joinable: dict[CharSet | Node, list[Branch]] = {}
    taken = CharSet()
    for branch in branches:
        head = _head(branch)
        if head is not None and head in joinable:
            joinable[head].append(branch)
            continue
        if not (isinstance(head, CharSet) and taken and head.isdisjoint(taken)):
            joinable, taken = {}, CharSet()
        groups.append([branch])
        if head is not None:
            joinable[head] = groups[-1]
        if isinstance(head, CharSet):
            taken |= head
    return groups


def _factored(group: list[Branch], level: int) -> Node:
    first = group[0]
    if len(group) == 1:
        return _sequence(first)
    shared = 1
    while (head := _head(first, shared)) is not None and all(_head(each, shared) == head for each in group):
        shared += 1
    return _sequence([*first[:shared], _alternatives([branch[shared:] for branch in group], level + 1)])


def _merge_characters(items: list[Node]) -> list[Node]:
    """a|b -> [ab], for neighbours: whichever matches, the same follows."""
    merged: list[Node] = []
    for single, run in groupby(items, lambda item: single_character(item) is not None):
        if single:
            merged.append(OneOf(CharSet.union(single_character(item) or CharSet() for item in run)))
        else:
            merged += run
    return merged
