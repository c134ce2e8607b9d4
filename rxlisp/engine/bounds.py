"""Starts at which a pattern cannot match, as its length, anchors and first step show."""

from __future__ import annotations

from ..chars.charset import EMPTY, EVERYTHING, CharSet
from ..tree.limits import Headroom
from ..tree.nodes import Alt, Capture, Node, Position, Seq
from .compile.core import Boundary, CharLookaround, Core, Loop, single_character
from .compile.instructions import UNBOUNDED
from .facts import Openings, both, longest, outside, steps_of


class Bounds:
    """No match is shorter than `shortest`. None starts after `latest_start`, more than `reach` before the
    end, on one of `not_first`, or (once the start before it has failed) just after one of `not_after`.
    """

    def __init__(self, pattern: Core | None) -> None:
        """With no pattern, nothing is ruled out."""
        self.shortest, self.latest_start, self.reach = 0, UNBOUNDED, UNBOUNDED
        self.not_first = self.not_after = EMPTY
        if pattern is not None:
            with Headroom(pattern.root.depth):
                self._work_out(pattern)

    def _work_out(self, pattern: Core) -> None:
        root = pattern.root
        self.shortest = min(root.shortest, UNBOUNDED)
        if _touches(root, 0, ("start",)):
            self.latest_start = 0
        if _touches(root, -1, ("end", "soft-end")) and (most := longest(root)) is not None:
            self.reach = min(most + 1, UNBOUNDED)
        first = Openings().of(root).before(EVERYTHING)
        self.not_first = outside(first)
        self.not_after = _not_after(pattern, first)


def _touches(node: Node, side: int, kinds: tuple[str, ...]) -> bool:
    """Whether every match has one of these positions as its first (0) or last (-1) step."""
    if isinstance(node, Seq | Capture):
        return bool(node.children) and _touches(node.children[side], side, kinds)
    if isinstance(node, Alt):
        return all(_touches(item, side, kinds) for item in node.items)
    return isinstance(node, Position) and node.kind in kinds


def _not_after(pattern: Core, first: CharSet) -> CharSet:
    match next(steps_of(pattern.root), None):
        case CharLookaround(chars, True, wanted):
            return outside(chars) if wanted else chars
        case Boundary(chars, True) if pattern.root.shortest and both(first, chars) == first:
            return chars
        # A match that starts inside an unbounded leading run could as well start one character earlier,
        # unless a reference can tell the two apart.
        case Loop(_, None, _, _, body) if not (pattern.references or pattern.recursive):
            return single_character(body) or EMPTY
    return EMPTY
