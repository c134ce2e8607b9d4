"""Lookbehind across engines, which differ in the widths that they take and the direction that they match."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import prod

from ...analysis.captures import (
    captures,
    reads_own_captures,
    without_captures,
)
from ...analysis.width import Widths
from ...tree.nodes import Alt, Atomic, If, Look, Node, Recurse, Repeat, Seq
from ...tree.walking import deeper, walk
from .leaves import EMPTY, branches, greedy, sequence

_MOST_PARTS = 64


def walk_outside_looks(root: Node) -> Iterator[Node]:
    return walk(root, lambda node: not isinstance(node, Look))


def form_of(look: Look) -> str:
    return ("not-" if look.negated else "") + ("behind" if look.behind else "ahead")


def is_fixed(node: Node, widths: Widths) -> bool:
    shortest, longest = widths.of(node)
    return shortest == longest


def has_fixed_branches(body: Node, widths: Widths) -> bool:
    return all(is_fixed(branch, widths) for branch in branches(body))


def ignores_direction(look: Look, widths: Widths) -> bool:
    """Whether a lookbehind gives the same answer and captures from whichever end it is matched."""
    nodes = list(walk_outside_looks(look.body))
    if reads_own_captures(look) or any(
        isinstance(node, If) and isinstance(node.test, Look) for node in nodes
    ):
        return False
    if has_fixed_branches(look.body, widths):
        # Every part has its own place in the text. Only which iteration of a loop comes last can differ.
        loops = [node for node in nodes if isinstance(node, Repeat) and node.max != 1]
        return look.negated or not any(map(captures, loops))
    commits = any(isinstance(node, Atomic | Recurse) for node in nodes)
    return not commits and (look.negated or not captures(look))


async def trimmed(node: Node) -> Node:
    """A lookbehind's body without what can only move its far end: `(?<=a+b)` is `(?<=ab)`."""
    match node:
        case Repeat(fewest, _, _, body) if not captures(body):
            return (
                EMPTY
                if fewest == 0
                else await deeper(trimmed(body))
                if fewest == 1
                else greedy(fewest, fewest, body)
            )
        case Alt():
            return node.with_children([await deeper(trimmed(item)) for item in node.items])
        case Seq(items):
            for at, item in enumerate(items):
                if (first := await deeper(trimmed(item))) != EMPTY:
                    return sequence((first, *items[at + 1 :]))
            return EMPTY
    return node


async def fixed_parts(node: Node, widths: Widths) -> list[Node] | None:
    """Patterns of fixed width that together match what `node` does. None if there would be too many."""
    if is_fixed(node, widths):
        return [node]
    if isinstance(node, Alt):
        return _either([await deeper(fixed_parts(item, widths)) for item in node.items])
    if captures(node):
        return None
    if isinstance(node, Seq):
        return _in_turn([await deeper(fixed_parts(item, widths)) for item in node.items])
    if not isinstance(node, Repeat) or node.max is None or node.max - node.min >= _MOST_PARTS:
        return None
    counts = range(node.min, node.max + 1)
    if is_fixed(node.body, widths):
        return [greedy(count, count, node.body) if count else EMPTY for count in counts]
    bodies = await deeper(fixed_parts(node.body, widths))
    return _either([_in_turn([bodies] * count) for count in counts]) if node.max <= _MOST_PARTS else None


def _either(choices: list[list[Node] | None]) -> list[Node] | None:
    return None if None in choices else [part for parts in choices for part in parts or ()]


def _in_turn(steps: list[list[Node] | None]) -> list[Node] | None:
    known = [parts for parts in steps if parts is not None]
    if len(known) < len(steps) or prod(map(len, known)) > _MOST_PARTS:
        return None
    return [sequence(parts) for parts in product(*known)]


def with_captures_outside(look: Look) -> Node:
    """A negative look leaves its captures unset, so empty ones that never run can keep their numbers."""
    inside = [same[0] for same in captures(look).values()]
    if not (look.negated and inside) or reads_own_captures(look):
        return look
    unset = sequence([capture.with_children((EMPTY,)) for capture in inside])
    return Seq((without_captures(look), greedy(0, 0, unset)))
