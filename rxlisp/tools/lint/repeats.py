"""Repeats that add nothing but ways to fail."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ...analysis.captures import captures
from ...analysis.nullable import surely_nullable
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Capture,
    Frontier,
    Keep,
    Look,
    Mode,
    Node,
    Position,
    Repeat,
    Seq,
    Text,
    Use,
)
from ...tree.walking import fold, walk
from .. import phrases
from .findings import Flaw
from .runs import one_character
from .sites import Site, bare

_POSITIONS = (Position, Look, Frontier, Keep)


def bodies(site: Site) -> Iterator[Flaw]:
    node = site.node
    # A repeat of no iterations is how a pattern holds captures that only `recurse` enters.
    if isinstance(node, Repeat) and node.max != 0 and (node.min, node.max) != (1, 1):
        flaw = _of_position(node) or _of_repeat(node) or _of_empty(node)
        if flaw:
            yield flaw


def _of_position(node: Repeat) -> Flaw | None:
    if not _is_position(node.body) or (node.max == 1 and captures(node.body)):
        return None
    fix = "drop the repeat" if node.min else "remove it all: as it may be skipped, it tests nothing"
    return Flaw(node, "repeated-position", "a position takes up no text, so there is nothing to repeat", fix)


def _is_position(node: Node) -> bool:
    parts = walk(node, lambda part: not isinstance(part, _POSITIONS))
    return not node.shortest and all(isinstance(part, _POSITIONS) or part.children for part in parts)


def _of_repeat(outer: Repeat) -> Flaw | None:
    inner = bare(outer.body, (Capture, Use, Mode))
    if not isinstance(inner, Repeat) or inner.max == 0 or not _counts_join(outer, inner):
        return None
    # A name or a capture is a reason to keep two repeats apart, unless each could take all of the text.
    endless = outer.max is None and inner.max is None
    if not endless and (inner is not bare(outer.body) or inner.greedy != outer.greedy):
        return None
    most = None if outer.max is None or inner.max is None else outer.max * inner.max
    joined = Repeat(outer.min * inner.min, most, inner.greedy, inner.body)
    return Flaw(outer, "nested-repeat", "a repeat of a repeat", f"write one repeat: {phrases.times(joined)}")


def _counts_join(outer: Repeat, inner: Repeat) -> bool:
    """Whether the total counts have no gaps. The widest is between the fewest iterations and one more."""
    if outer.min == outer.max:
        return inner.min != inner.max  # a fixed number of fixed groups is just counting
    if inner.max is None:
        return outer.min > 0 or inner.min <= 1
    return (outer.min + 1) * inner.min <= outer.min * inner.max + 1


def _of_empty(node: Repeat) -> Flaw | None:
    if node.min == node.max or node.body.shortest:
        return None
    if node.max != 1 and surely_nullable(node.body, everywhere=False):
        message = "the body of this repeat can match nothing"
        return Flaw(node, "empty-repeat", message, "make the body take at least one character")
    if node.max == 1 and node.greedy and surely_nullable(_without_uses(node.body), everywhere=True):
        return Flaw(node, "empty-repeat", "this is optional, but can match nothing anyway", "drop the repeat")
    return None


def _without_uses(root: Node) -> Node:
    """A repeat may stay if a reader would have to look up a definition to see that it is idle."""
    return fold(root, lambda node, inner: Alt(()) if isinstance(node, Use) else node.with_children(inner))


def neighbours(site: Site) -> Iterator[Flaw]:
    if not isinstance(site.node, Seq):
        return
    for first, second in pairwise(map(bare, site.node.items)):
        if not (isinstance(first, Repeat) and isinstance(second, Repeat) and first.greedy == second.greedy):
            continue
        if _swallows(first, second, site.modes):
            yield _needless(second, "before")
        elif _swallows(second, first, site.modes):
            yield _needless(first, "after")


def _swallows(wide: Repeat, narrow: Repeat, modes: Modes) -> bool:
    if wide.max is not None or narrow.min == narrow.max or captures(narrow) or captures(wide):
        return False
    if narrow.max == 1 and isinstance(narrow.body, Text):  # as in </?[^>]+>, it may be there for the reader
        return wide.body == narrow.body
    many, few = one_character(wide.body, modes), one_character(narrow.body, modes)
    return wide.body == narrow.body if many is None or few is None else few <= many


def _needless(node: Repeat, side: str) -> Flaw:
    fewest = phrases.times(Repeat(node.min, node.min, node.greedy, node.body))
    message = f"the repeat {side} this one can take all that it adds"
    return Flaw(node, "needless-repeat", message, f"match it just {fewest}" if node.min else "remove it")
