"""The search plan: the fast paths that the native engine uses once a pattern has proved busy.

A fast path only rules out starts or ways that cannot match. The interpreter stays the definition.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ..tree.limits import Headroom
from ..tree.nodes import Tree
from .bounds import Bounds
from .compile.compiler import Compiler
from .compile.core import Core
from .compile.instructions import Program
from .compile.lowering import lower
from .compile.memo_points import MemoCompiler
from .prefilter import choose_prefilter
from .rewrites import rewrite
from .shortcuts import ShortcutCompiler
from .tuning import Tuning

if TYPE_CHECKING:
    from .nfa import Automaton


class _ShortcutMemoCompiler(MemoCompiler, ShortcutCompiler):
    pass


class Plan:
    def __init__(self, pattern: Core, tuning: Tuning) -> None:
        self._shortcuts = tuning.shortcuts
        self._depth = 2 * pattern.root.depth + 16  # factoring adds levels
        with Headroom(self._depth):
            # A subroutine can be called from a lookbehind, where factored prefixes would come last.
            may_rewrite = tuning.rewrites and not pattern.recursive
            self._pattern = pattern.with_root(rewrite(pattern.root)) if may_rewrite else pattern
            self.program = (ShortcutCompiler if self._shortcuts else Compiler)(self._pattern).compile()
            self.bounds = Bounds(self._pattern if tuning.bounds else None)
            wanted = tuning.prefilter and self.bounds.latest_start
            self.prefilter = choose_prefilter(self._pattern.root) if wanted else None

    @cached_property
    def with_memo(self) -> Program:
        return (_ShortcutMemoCompiler if self._shortcuts else MemoCompiler)(self._pattern).compile()

    @cached_property
    def automaton(self) -> Automaton | None:
        from .nfa import automaton_of

        with Headroom(self._depth):
            return automaton_of(self._pattern) if self.bounds.latest_start else None


def describe(tree: Tree) -> list[str]:
    """The plan in words."""
    from .compile.listing import describe_plan

    return list(describe_plan(Plan(lower(tree), Tuning())))
