"""How far back a lookbehind looks in Java, which adds up its longest width in 32 bits."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto

from ...analysis.width import takes_nothing
from ...tree.nodes import Alt, Annotation, Atomic, Backref, Capture, Look, Mode, Node, Repeat, Seq
from ...tree.places import Span
from ...tree.walking import deeper, run, walk

MAX_COUNT = 2**31 - 1  # also the maximum of a repeat that has none


class Counting(Enum):
    """How Java compiled a repeat, where that changes the sum."""

    RUN = auto()  # of one character, greedy, with no maximum: added without a check for overflow
    BRANCH = auto()  # an optional group, which becomes alternatives
    NO_LIMIT = auto()


class NoLimit(Exception):
    """Java finds no longest width, and rejects the regex."""


def longest_in_java(body: Node, countings: dict[int, Counting]) -> int:
    """It is negative, or too small, if the sum overflows. `countings` is by where each piece ends."""

    async def add(root: Node, since_choice: int) -> int:
        """The check for overflow sees only what was added since the last alternatives."""
        earlier = 0
        for node in _in_turn(root):
            counting = countings.get(node.where.end) if isinstance(node.where, Span) else None
            if isinstance(node, Backref) or counting is Counting.NO_LIMIT:
                raise NoLimit
            if is_line_break(node):
                since_choice += 2
            elif isinstance(node, Look) or _is_anchor(node):
                pass
            elif isinstance(node, Alt) or (isinstance(node, Repeat) and counting is Counting.BRANCH):
                widths = [await deeper(add(child, 0)) for child in node.children]
                earlier += since_choice + max(-1 if isinstance(node, Alt) else 0, *widths)
                since_choice = 0
            elif isinstance(node, Atomic) or (isinstance(node, Repeat) and (node.min, node.max) == (0, 1)):
                since_choice = await deeper(add(node.body, since_choice))
            elif isinstance(node, Repeat):
                most = MAX_COUNT if node.max is None else node.max
                total = _wrapped(since_choice + most * await deeper(add(node.body, 0)))
                if total < since_choice and counting is not Counting.RUN:
                    raise NoLimit
                since_choice = total
            else:
                since_choice += node.shortest
            since_choice = _wrapped(since_choice)
        return _wrapped(earlier + since_choice)

    return run(add(body, 0))


def _wrapped(number: int) -> int:
    return (number + 2**31) % 2**32 - 2**31


def _in_turn(root: Node) -> Iterator[Node]:
    joins = (Seq, Capture, Mode, Annotation)
    return (node for node in walk(root, lambda node: isinstance(node, joins)) if not isinstance(node, joins))


def _is_written_as(node: Node, *spellings: str) -> bool:
    where = node.where
    return isinstance(where, Span) and where.end - where.start <= 2 and where.text in spellings


def _is_anchor(node: Node) -> bool:
    return _is_written_as(node, "^", "$", r"\Z", r"\b", r"\B") and takes_nothing(node)


def is_line_break(node: Node) -> bool:
    return isinstance(node, Alt) and _is_written_as(node, r"\R")
