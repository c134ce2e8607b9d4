"""The nodes of a tree, each with what the lints need to know of its surroundings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...tree.modes import Modes, initial_modes
from ...tree.nodes import Atomic, Look, Node, Noted, Repeat, Seq, Tree, Use
from ...tree.walking import modes_inside


class Site(NamedTuple):
    node: Node
    modes: Modes
    final: bool  # once the node has matched, nothing can make it try another way
    parent: Site | None


def sites(tree: Tree, searched: bool) -> Iterator[Site]:
    """Parents first. A `searched` tree is a whole pattern, not a part for others to go on from."""
    pending = [Site(tree.root, initial_modes(tree.binary), searched, None)]
    entered = set()
    while pending:
        yield (site := pending.pop())
        node = site.node
        if isinstance(node, Use):  # definitions that double each other are walked once a use, not once a copy
            if (key := (node.where, site.modes, site.final)) in entered:
                continue
            entered.add(key)
        modes = modes_inside(node, site.modes)
        for index, child in reversed(list(enumerate(node.children))):
            pending.append(Site(child, modes, _is_final(site, index), site))


def _is_final(parent: Site, index: int) -> bool:
    match parent.node:
        case Seq(items):
            return parent.final and index == len(items) - 1
        case Repeat(fewest):
            return parent.final and fewest <= 1
        case Look(behind):
            return not behind
        case Atomic():
            return not _in_lookbehind(parent)  # which may run right to left
    return parent.final


def _in_lookbehind(site: Site | None) -> bool:
    while site and not isinstance(site.node, Look):
        site = site.parent
    return site is not None and isinstance(site.node, Look) and site.node.behind


def bare(node: Node, through: tuple[type[Node], ...] = ()) -> Node:
    """`node` without the comments, one-item sequences and wrappers of the kinds `through` around it."""
    while isinstance(node, (Noted, Seq, *through)) and len(node.children) == 1:
        node = node.children[0]
    return node
