"""Onigmo writes out the copies of a repeat if their code is small, and then never watches for an empty one.

So what such a loop means depends on the size of its code. This gives bounds for that, in bytes.
"""

from __future__ import annotations

from math import inf

from ...analysis.width import takes_nothing
from ...chars.charset import ASCII
from ...tree.classes import resolve
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Annotation,
    Atomic,
    Backref,
    Capture,
    CharClass,
    If,
    IsSet,
    Look,
    Mode,
    Node,
    Repeat,
    Seq,
    Text,
)
from ...tree.places import Span
from ...tree.walking import fold

Bounds = tuple[float, float]

_MOST_WRITTEN_OUT = 50
_BRANCH = 5  # a choice, or a jump
_WATCH = 6  # the two instructions that notice an empty iteration
_COUNTER = 10
_BITMAP = 33  # the set of a class's ASCII members
_ONE_BYTE = (".", "^", "$", *(f"\\{letter}" for letter in "wWbBAzZGK"))


def is_written_out(loop: Repeat) -> bool | None:
    """With no maximum, this is about the required iterations. None if the bounds cannot tell."""
    answers = {_fits(loop, size) for size in fold(loop.body, _size)}
    return answers.pop() if len(answers) == 1 and not _is_altered(loop) else None


def _fits(loop: Repeat, body: float) -> bool:
    if loop.max is None:
        return not loop.min or body * loop.min <= _MOST_WRITTEN_OUT
    return loop.max == 1 or (loop.greedy and (body + _BRANCH) * loop.max <= _MOST_WRITTEN_OUT)


def _is_altered(loop: Repeat) -> bool:
    """The parser may have lowered the count of what takes nothing, and Onigmo merges `(?:a*)+` into one."""
    body = loop.body
    while isinstance(body, Annotation):
        body = body.body
    merges = isinstance(body, Repeat) and body.min <= 1 and body.max in (1, None)
    return merges or (loop.min == 1 and takes_nothing(body))


def _size(node: Node, inner: list[Bounds]) -> Bounds:
    least, most = sum(low for low, _ in inner), sum(high for _, high in inner)
    where = node.where
    match node:
        case Alt(items) if any(item.where != where for item in items):  # not one that stands for one piece
            own = 2 * _BRANCH * (len(items) - 1)
        case Seq(items):  # texts that are joined share an instruction, which may need a length
            joints = max(0, sum(item.shortest > 0 for item in items) - 1)
            return least - joints, most + 3 * joints
        case Mode() | Annotation():
            own = 0
        case _ if isinstance(where, Span) and where.end - where.start <= 2 and where.text in _ONE_BYTE:
            return 1, 1
        case Text(text):  # it may be in several pieces, and may ignore case
            return 1 + len(text), (2 if len(text) == 1 else 4 * len(text)) if text.isascii() else inf
        case CharClass():
            ascii_members = (resolve(node, Modes()) or ASCII) & ASCII
            return _BITMAP if ascii_members and ascii_members != ASCII else 1, inf
        case Capture():
            own = 6
        case Look(behind=False, negated=negated):
            own = 6 if negated else 2
        case Atomic():
            return least, most + 2
        case Backref():
            return 1, 3
        case If(IsSet()):
            return inner[1][0] + inner[2][0] + 12, inner[1][1] + inner[2][1] + 12
        case Repeat() if node.max != 0 and not _is_altered(node):
            return _size_of_repeat(node, least, most)
        case _:
            return 0, inf
    return least + own, most + own


def _size_of_repeat(loop: Repeat, least: float, most: float) -> Bounds:
    if loop.min > 1 or loop.min == loop.max:  # the required copies may become one text
        return least, inf
    if loop.max == 1:
        own = _BRANCH if loop.greedy else 2 * _BRANCH
        return least + own, most + own
    watch = 0 if loop.body.shortest else _WATCH
    if loop.max is None:  # `.*` is one instruction, and what follows a greedy one may add three bytes
        is_dot = loop.greedy and isinstance(loop.body, CharClass) and least == 1
        own = 2 * _BRANCH
        return least + own * (not is_dot), most * (loop.min + 1) + own + watch + 3 * loop.greedy
    branches = _BRANCH * (loop.max - loop.min)
    sizes = [least * loop.max + branches, most * loop.max + branches] if _fits(loop, least) else []
    if not _fits(loop, most):
        sizes += [least + _COUNTER, most + _COUNTER + watch]
    return min(sizes), max(sizes)
