"""The search plan: the fast paths that the native engine uses once a pattern has proved busy.

A fast path only rules out starts or ways that cannot match. The interpreter stays the definition.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ..tree.charset import EMPTY, EVERYTHING, CharSet
from ..tree.limits import Headroom
from ..tree.nodes import Alt, Capture, Node, Position, Seq, Tree
from .compiler import Compiler
from .core import Boundary, Core, Loop, Peek, single_character
from .facts import Openings, both, longest, outside, steps_of
from .instructions import UNBOUNDED, Program
from .lowering import lower
from .memo_points import MemoCompiler
from .prefilter import choose_prefilter
from .rewrites import rewrite
from .shortcuts import ShortcutCompiler
from .tuning import Tuning

if TYPE_CHECKING:
    from .nfa import Automaton


class _ShortcutMemoCompiler(MemoCompiler, ShortcutCompiler):
    pass


class Plan:
    """No match is shorter than `shortest`, or starts after `latest_start`, more than `reach` before the
    end, on a character of `not_first`, or (once the start before it has failed) after one of `not_after`."""

    def __init__(self, pattern: Core, tuning: Tuning) -> None:
        self._shortcuts = tuning.shortcuts
        self.shortest, self.latest_start, self.reach = 0, UNBOUNDED, UNBOUNDED
        self.not_first = self.not_after = EMPTY
        with self._headroom(pattern):
            # A subroutine can be called from a lookbehind, where factored prefixes would come last.
            may_rewrite = tuning.rewrites and not pattern.recursive
            self._pattern = pattern.with_root(rewrite(pattern.root)) if may_rewrite else pattern
            self.program = (ShortcutCompiler if self._shortcuts else Compiler)(self._pattern).compile()
            if tuning.bounds:
                self._find_bounds(self._pattern)
            self.prefilter = (
                choose_prefilter(self._pattern.root) if tuning.prefilter and self.latest_start else None
            )

    @staticmethod
    def _headroom(pattern: Core) -> Headroom:
        return Headroom(2 * pattern.root.depth + 16)

    def _find_bounds(self, pattern: Core) -> None:
        root = pattern.root
        self.shortest = min(root.shortest, UNBOUNDED)
        if _touches(root, 0, ("start",)):
            self.latest_start = 0
        if _touches(root, -1, ("end", "soft-end")) and (most := longest(root)) is not None:
            self.reach = min(most + 1, UNBOUNDED)
        first = Openings().of(root).before(EVERYTHING)
        self.not_first = outside(first)
        self.not_after = _not_after(pattern, first)

    @cached_property
    def with_memo(self) -> Program:
        return (_ShortcutMemoCompiler if self._shortcuts else MemoCompiler)(self._pattern).compile()

    @cached_property
    def automaton(self) -> Automaton | None:
        from .nfa import automaton_of

        with self._headroom(self._pattern):
            return automaton_of(self._pattern) if self.latest_start else None


def _touches(node: Node, side: int, kinds: tuple[str, ...]) -> bool:
    """Whether every match has one of these positions as its first (0) or last (-1) step."""
    if isinstance(node, Seq | Capture):
        return bool(node.children) and _touches(node.children[side], side, kinds)
    if isinstance(node, Alt):
        return all(_touches(item, side, kinds) for item in node.items)
    return isinstance(node, Position) and node.kind in kinds


def _not_after(pattern: Core, first: CharSet) -> CharSet:
    match next(steps_of(pattern.root), None):
        case Peek(chars, True, wanted):
            return outside(chars) if wanted else chars
        case Boundary(chars, True) if pattern.root.shortest and both(first, chars) == first:
            return chars
        # A match that starts inside an unbounded leading run could as well start one character earlier,
        # unless a reference can tell the two apart.
        case Loop(_, None, _, _, body) if not (pattern.references or pattern.recursive):
            return single_character(body) or EMPTY
    return EMPTY


def describe(tree: Tree) -> list[str]:
    """The plan in words."""
    from .listing import describe_plan

    return list(describe_plan(Plan(lower(tree), Tuning())))
