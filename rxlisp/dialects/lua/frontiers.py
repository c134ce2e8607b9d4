"""Lua has no lookaround, but a frontier can test the character on one side if the other is known."""

from __future__ import annotations

from ...chars.charset import CharSet
from ...tree.nodes import Alt, Capture, Complement, Frontier, Look, Members, Node, Seq, Union
from ...tree.walking import fold, walk
from ..writing.leaves import Anchor, Chars, Literal
from ..writing.neighbours import first_set

_NEIGHBOURS = 8  # how many items to look through


def with_frontiers(root: Node) -> Node:
    """`a+(?!a)` is `a+%f[^a]`."""
    row = [node for node in walk(root, _is_flat) if not _is_flat(node)]
    frontiers: dict[int, Node | None] = {}
    for at, node in enumerate(row):
        if isinstance(node, Look):
            known = Seq(
                row[at + 1 : at + 1 + _NEIGHBOURS] if node.behind else row[max(0, at - _NEIGHBOURS) : at]
            )
            frontier = _frontier(node, first_set(known, last=not node.behind)) if known.shortest else None
            frontiers[id(node)] = (
                None if id(node) in frontiers else frontier
            )  # one node may stand in two places
    return (
        fold(root, lambda node, inner: frontiers.get(id(node)) or node.with_children(inner))
        if frontiers
        else root
    )


def _is_flat(node: Node) -> bool:
    return isinstance(node, Seq | Capture)


def _frontier(look: Look, known: CharSet) -> Frontier | None:
    choices = look.body.items if isinstance(look.body, Alt) else (look.body,)
    edge = "start" if look.behind else "end"
    tests = [each for each in choices if not (isinstance(each, Anchor) and each.kind == edge)]
    classes = [
        Chars(Members(each.text), each.modes) if isinstance(each, Literal) and len(each.text) == 1 else each
        for each in tests
    ]
    members = [each for each in classes if isinstance(each, Chars)]
    if not members or len(members) < len(classes) or len({each.modes for each in members}) > 1:
        return None
    tested = Union([each.written for each in members], look.where)
    sides = [Chars(each, members[0].modes) for each in (tested, Complement((tested,), look.where))]
    passes, fails = reversed(sides) if look.negated else sides
    # To a frontier, each end of the text is a NUL.
    passes_at_edge = (len(tests) < len(choices)) != look.negated
    if passes.set is None or (0 in passes.set) != passes_at_edge or not known.isdisjoint(passes.set):
        return None
    return Frontier(fails if look.behind else passes, look.where)
