"""The programs of one pattern. Only the plain one is made before a search shows the need."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ..tree.analysis import outside_linear_promise
from ..tree.nodes import Tree
from . import tuning
from .compiler import Compiler
from .instructions import Program
from .lowering import lower

if TYPE_CHECKING:
    from .plan import Plan

# An ordinary search takes a few steps a character for each instruction, and a few more to get going.
_FREE_STEPS = 4000
_STEPS_PER_CHARACTER = 16

# Planning is worth it once the plain program has run for about as long as planning would take.
_STEPS_TO_PLAN = 20_000
_STEPS_TO_PLAN_AN_INSTRUCTION = 2000


class Stages:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.tuning = tuning.current
        self.core = lower(tree)
        self.plain = Compiler(self.core).compile()

    @cached_property
    def linear(self) -> bool:
        return outside_linear_promise(self.tree) is None

    def memo_budget(self) -> tuple[int, int]:
        """The steps that a search may take without the memo: so many, and so many for each character."""
        if self.tuning.memo_after is not None:
            return self.tuning.memo_after, 0
        return _FREE_STEPS, _STEPS_PER_CHARACTER + len(self.plain.code)

    def plan_budget(self) -> int:
        if self.tuning.plan_after is not None:
            return self.tuning.plan_after
        return _STEPS_TO_PLAN + _STEPS_TO_PLAN_AN_INSTRUCTION * len(self.plain.code)

    @cached_property
    def plain_with_memo(self) -> Program:
        from .memo_points import MemoCompiler

        return MemoCompiler(self.core).compile()

    @cached_property
    def plan(self) -> Plan:
        from .plan import Plan

        return Plan(self.core, self.tuning)
