"""Atomic groups for engines that have none. The usual `(?=(x))\\1` would add a capture, so it is no use."""

from __future__ import annotations

from ...analysis.facts import captured, reads_own_captures, without_captures
from ...tree.nodes import Alt, Capture, Look, Node, Repeat, Seq
from .edges import matches_one_way
from .leaves import sequence


def first_match_only(node: Node) -> Node | None:
    """A pattern whose only match is the first of `node`, left to right. None if we cannot write one."""
    if matches_one_way(node):
        return node
    match node:
        case Capture(_, _, body):
            inner = first_match_only(body)
            return inner and node.with_children((inner,))
        case Seq((*leading, last)) if all(map(matches_one_way, leading)):
            inner = first_match_only(last)
            return inner and sequence((*leading, inner))
        case Repeat(fewest, _, False, body) if fewest == 0 or matches_one_way(body):
            return Repeat(fewest, fewest, True, body, node.where)
        case Repeat() if not reads_own_captures(node):
            return _possessive(node)
        case Alt() if not reads_own_captures(node):
            return _first_branch(node)
    return None


def _unless(node: Node) -> Look:
    return Look(False, True, without_captures(node))


def _possessive(loop: Repeat) -> Node | None:
    """`x*+` is `x*(?!x)`. With at most one pass required, no pass is ever taken back to allow another."""
    body = first_match_only(loop.body) if loop.min <= 1 or matches_one_way(loop.body) else None
    if body is None or not body.shortest:
        return None
    if loop.max is None:
        return Seq((Repeat(loop.min, None, True, body, loop.where), _unless(loop.body)))
    if loop.min == loop.max:
        return Repeat(loop.min, loop.max, True, body, loop.where)
    if loop.max > 1 and captured(body):
        return None
    fewer = () if loop.max == 1 else (Repeat(loop.min, loop.max - 1, True, body, loop.where),)
    return Alt((Repeat(loop.max, loop.max, True, body, loop.where), sequence((*fewer, _unless(loop.body)))))


def _first_branch(node: Alt) -> Node | None:
    """`(?>a|b|c)` is `a|(?!a)(?:b|(?!b)c)`, which we write by halves to keep it shallow."""
    middle = len(node.items) // 2
    early, late = (
        half[0] if len(half) == 1 else Alt(half) for half in (node.items[:middle], node.items[middle:])
    )
    first, second = first_match_only(early), first_match_only(late)
    return first and second and Alt((first, sequence((_unless(early), second))), where=node.where)
