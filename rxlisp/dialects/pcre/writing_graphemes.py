"""Finds the tree that `\\X` is read as. Its lookbehind has no bound, so PCRE2 takes it only as `\\X`."""

from __future__ import annotations

from functools import cache

from ...tree.classes import resolve
from ...tree.modes import Modes
from ...tree.nodes import Alt, Annotation, Atomic, CharClass, Look, Mode, Node, Repeat, Seq, Text
from ...tree.places import Source, Span
from ...tree.walking import fold, walk
from .graphemes import grapheme_cluster

_LOOKBEHINDS = 2


def builtin_name(node: Atomic, modes: Modes) -> str | None:
    # The count comes first only to spare other groups the loading of Unicode's tables.
    if modes.fold or sum(isinstance(part, Look) and part.behind for part in walk(node)) != _LOOKBEHINDS:
        return None
    return r"\X" if fold(node, _shape) == _cluster() else None


@cache
def _cluster() -> list[object]:
    return fold(grapheme_cluster(Span(Source("", ""), 0, 0)), _shape)


def _shape(node: Node, inner: list[list[object]]) -> list[object]:
    """A flat spelling that survives a trip through a form: it ignores grouping, and how sets are written."""
    match node:
        case Text(text):
            return list(text)
        case CharClass():
            return [resolve(node, Modes())]
        case Seq() | Annotation() | Mode("semantics"):  # no loop of `\X` is nullable, and it has no captures
            return [step for steps in inner for step in steps]
        case Repeat(fewest, most, greedy):
            label: object = fewest, most, greedy
        case Look(behind, negated):
            label = behind, negated
        case Alt() | Atomic():
            label = type(node), len(inner)
        case _:
            label = None  # which `\X` does not hold
    return [label, *(step for steps in inner for step in (len(steps), *steps))]
