"""A loop under one engine's rules as a loop under another's. `Modes.semantics` lists the rules."""

from __future__ import annotations

from typing import NamedTuple

from ...analysis.captures import (
    captures,
)
from ...analysis.nullable import tries_empty_last
from ...analysis.width import takes_nothing
from ...tree.nodes import Alt, Atomic, Capture, Node, Repeat, Seq
from ...tree.walking import deeper
from .leaves import EMPTY, NEVER, greedy, sequence
from .target import Target

_LONGEST_SPLIT = 8  # `_nonempty` grows with the square of a sequence's length


class Loop(NamedTuple):
    """A repeat whose body is already adapted, and what is known of it."""

    node: Repeat
    rule: str
    nullable: bool
    leaves_a_trace: bool  # an empty iteration can set a capture, or move the start of the match
    afresh: bool  # see `Flow.starts_afresh`
    read_later: bool  # a reference names one of its captures
    entered_again: bool  # it may be reached with its captures already set
    backward: bool


async def convert(loop: Loop, target: Target) -> Node:
    node, rules = loop.node, {loop.rule, target.semantics}
    if len(rules) == 1:
        return node
    if "js" in rules and not loop.afresh and (node.max != 1 or (loop.rule == "js" and loop.entered_again)):
        raise target.refusal(
            node,
            "repeat",
            "an iteration can skip one of its captures, which JavaScript then clears and other engines keep; "
            "take the capture out of the loop",
        )
    if not loop.nullable or (node.min == node.max and loop.rule not in ("java", "onigmo")):
        return node
    if all(_ends_like_python(loop, rule) for rule in rules - {"python"}):
        return node
    if (
        (loop.rule, target.semantics) == ("go", "js")
        and node.max is None
        and loop.afresh
        and tries_empty_last(node.body)
    ):
        # A further iteration after an empty one reaches only ends that have already failed.
        once = Repeat(max(node.min, 1), None, node.greedy, node.body, node.where)
        return once if node.min else Alt((once, EMPTY) if node.greedy else (EMPTY, once), where=node.where)
    converted = (
        await _from_js(loop) if loop.rule == "js" else _to_js(node) if target.semantics == "js" else None
    )
    if converted is None:
        raise target.refusal(
            node,
            "repeat",
            f"its body can match nothing, and the {loop.rule} and {target.semantics} rules for such an "
            "iteration give different matches or captures; make the body take a character",
        )
    return converted


def _ends_like_python(loop: Loop, rule: str) -> bool:
    """Whether another rule for empty iterations gives this loop the matches that Python's does."""
    node, leaves_a_trace = loop.node, loop.leaves_a_trace
    if rule == "js":  # the iteration fails, so the loop is left later and without its captures
        if node.greedy:
            return not leaves_a_trace and tries_empty_last(node.body)
        return not (leaves_a_trace and loop.read_later)  # what follows has already failed here
    if rule == "onigmo":
        return node.max == 1 or (not leaves_a_trace and (node.min == 0 or node.max is None))
    if rule == "java" and (node.min > 1 or node.max is not None):
        return node.min == 0 or node.max == 1
    if rule == "go" and node.max is None:
        return not leaves_a_trace and tries_empty_last(node.body)
    if node.max == node.min + 1 or (rule == "ruby" and not leaves_a_trace):
        return True
    if node.max is None:
        # One more iteration at the same place tries the same things in the same order.
        return (rule != "ruby" and node.min == 0) or not leaves_a_trace or loop.afresh
    # The further iterations have fewer left to make, so they reach only ends that have already failed.
    return tries_empty_last(node.body) and (not leaves_a_trace or (loop.afresh and not loop.read_later))


def _to_js(node: Repeat) -> Node | None:
    """`x?` is `(?:x|)`, where JavaScript lets `x` match nothing."""
    if (node.min, node.max) != (0, 1):
        return None
    return Alt((node.body, EMPTY) if node.greedy else (EMPTY, node.body), where=node.where)


async def _from_js(loop: Loop) -> Node | None:
    """An iteration that must take a character is the same under every rule."""
    node, body = loop.node, loop.node.body
    solid = None if node.min and captures(body) else await _nonempty(body, loop.backward)
    if solid is None:
        return None
    rest = Repeat(0, node.max and node.max - node.min, node.greedy, solid, node.where)
    return Seq((greedy(node.min, node.min, body, node.where), rest)) if node.min else rest


async def _nonempty(node: Node, backward: bool) -> Node | None:
    """The matches of `node` that take a character, in the same order. None if we cannot write that."""
    if node.shortest:
        return node
    if takes_nothing(node):
        return sequence((NEVER, node)) if captures(node) else NEVER
    match node:
        case Repeat(0, most, _, body) if body.shortest:
            return Repeat(1, most, node.greedy, body, node.where)
        case Atomic(Repeat(0, _, True, body) as repeat) if body.shortest:
            return Atomic(greedy(1, repeat.max, body, repeat.where), node.where)
        case Capture() | Alt():
            parts = [part for child in node.children if (part := await deeper(_nonempty(child, backward)))]
            if len(parts) < len(node.children):
                return None
            live = [part for part in parts if part != NEVER] or parts[:1]
            return live[0] if isinstance(node, Alt) and len(live) == 1 else node.with_children(live)
        case Seq(items):
            return await deeper(_nonempty_sequence(items, backward))
    return None


async def _nonempty_sequence(items: tuple[Node, ...], backward: bool) -> Node | None:
    first, *others = [at for at, item in enumerate(items) if not takes_nothing(item)]
    before, item, after = items[:first], items[first], items[first + 1 :]
    solid = await _nonempty(item, backward)
    if solid is None or not others:
        return solid and sequence((*before, solid, *after))
    # `a*b*` is `a+b*|b+`. That writes `b` twice, and holds only from left to right.
    if backward or len(others) > _LONGEST_SPLIT or captures(Seq(after)) or not isinstance(item, Repeat):
        return None
    rest = await _nonempty_sequence(after, backward)
    if rest is None or (captures(item) and not item.greedy):
        return None
    choices = (sequence((solid, *after)), rest)
    return sequence((*before, Alt(choices if item.greedy else choices[::-1])))
