"""Atomic groups for engines that have none. The usual `(?=(x))\\1` would add a capture, so it is no use."""

from __future__ import annotations

from ...analysis.captures import (
    captures,
    reads_own_captures,
    without_captures,
)
from ...chars.charset import CharSet
from ...tree.nodes import Alt, Atomic, Capture, Look, Node, Recurse, Repeat, Seq
from ...tree.walking import deeper, walk
from .leaves import ahead, greedy, sequence
from .neighbours import first_set


def matches_one_way(root: Node) -> bool:
    """Whether backtracking into `root`, matched left to right, never finds another match."""
    return not any(map(_is_a_choice, walk(root, lambda node: not isinstance(node, Look | Atomic))))


def _is_a_choice(node: Node) -> bool:
    if isinstance(node, Alt):
        firsts = [first_set(item) for item in node.items]
        overlap = sum(map(len, firsts)) > len(CharSet.union(firsts))
        return overlap or not all(item.shortest for item in node.items)
    return isinstance(node, Recurse) or (isinstance(node, Repeat) and node.min != node.max)


async def first_match_only(node: Node) -> Node | None:
    """A pattern whose only match is the first of `node`, left to right. None if we cannot write one."""
    if matches_one_way(node):
        return node
    match node:
        case Capture(_, _, body):
            inner = await deeper(first_match_only(body))
            return inner and node.with_children((inner,))
        case Seq((*leading, last)) if all(map(matches_one_way, leading)):
            inner = await deeper(first_match_only(last))
            return inner and sequence((*leading, inner))
        case Repeat(fewest, _, False, body) if fewest == 0 or matches_one_way(body):
            return greedy(fewest, fewest, body, node.where)
        case Repeat(1, _, False, body):
            inner = await deeper(first_match_only(body))
            return inner and greedy(1, 1, inner, node.where)
        case Repeat() if not reads_own_captures(node):
            return await deeper(_possessive(node))
        case Alt() if not reads_own_captures(node):
            return await deeper(_first_branch(node))
    return None


def _unless(node: Node) -> Look:
    return ahead(without_captures(node), negated=True)


async def _possessive(loop: Repeat) -> Node | None:
    """`x*+` is `x*(?!x)`. With at most one iteration required, none is taken back to allow another."""
    body = await first_match_only(loop.body) if loop.min <= 1 or matches_one_way(loop.body) else None
    if body is None or not body.shortest:
        return None
    if loop.max is None:
        return Seq((greedy(loop.min, None, body, loop.where), _unless(loop.body)))
    if loop.min == loop.max:
        return greedy(loop.min, loop.max, body, loop.where)
    if loop.max > 1 and captures(body):
        return None
    fewer = () if loop.max == 1 else (greedy(loop.min, loop.max - 1, body, loop.where),)
    return Alt((greedy(loop.max, loop.max, body, loop.where), sequence((*fewer, _unless(loop.body)))))


async def _first_branch(node: Alt) -> Node | None:
    """`(?>a|b|c)` is `a|(?!a)(?:b|(?!b)c)`, which we write by halves to keep it shallow."""
    middle = len(node.items) // 2
    early, late = (
        half[0] if len(half) == 1 else Alt(half) for half in (node.items[:middle], node.items[middle:])
    )
    first, second = await first_match_only(early), await first_match_only(late)
    return first and second and Alt((first, sequence((_unless(early), second))), where=node.where)
