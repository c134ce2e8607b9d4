"""The programs of one pattern. Only the plain one is made before a search shows the need."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ..analysis.linearity import outside_linear_promise
from ..tree.nodes import Tree
from . import tuning
from .compile.compiler import Compiler
from .compile.instructions import Program
from .compile.lowering import lower

if TYPE_CHECKING:
    from .bounds import Bounds
    from .nfa import Automaton
    from .plan import Plan

# An ordinary search takes a few steps a character, or at worst about one for each instruction. The free steps
# spare a short text the memo, and take about as long as making its program would.
_STEPS_PER_CHARACTER = 16
_FREE_STEPS = 2000
_FREE_STEPS_AN_INSTRUCTION = 100
_NATIVE_STEPS_IN_A_PYTHON_ONE = 50

# Planning is worth it once the plain program has run for about as long as planning would take.
_STEPS_TO_PLAN = 20_000
_STEPS_TO_PLAN_AN_INSTRUCTION = 2000

# The analyses recurse through C, whose stack no recursion limit can enlarge. A deeper pattern goes without.
_DEEPEST_PLANNED = 200


class Stages:
    def __init__(self, tree: Tree, switches: tuning.Tuning = tuning.DEFAULT_TUNING) -> None:
        self.tree = tree
        self.tuning = tuning.current if switches is tuning.DEFAULT_TUNING else switches
        self.core = lower(tree)
        self.plain = Compiler(self.core).compile()
        self.groups, self.names = self.plain.groups, self.plain.names

    @cached_property
    def linear(self) -> bool:
        return outside_linear_promise(self.tree) is None

    def memo_budget(self, speed: int = 1) -> tuple[int, int]:
        """The steps that a search may take without the memo: so many, and so many for each character."""
        if self.tuning.memo_after is not None:
            return self.tuning.memo_after, 0
        size = len(self.plain.code)
        return speed * (_FREE_STEPS + _FREE_STEPS_AN_INSTRUCTION * size), _STEPS_PER_CHARACTER + size

    @cached_property
    def plain_with_memo(self) -> Program:
        from .compile.memo_points import MemoCompiler

        return MemoCompiler(self.core).compile()

    @cached_property
    def bounds(self) -> Bounds:
        from .bounds import Bounds

        return Bounds(self.core if self.tuning.bounds and self.core.root.depth <= _DEEPEST_PLANNED else None)

    # Only the native engine asks for the rest: see native/stages.c.

    @property
    def budgets(self) -> tuple[int, ...]:
        switches = self.tuning
        dfa_after = -1 if switches.dfa_after is None else switches.dfa_after
        return (
            *self.memo_budget(_NATIVE_STEPS_IN_A_PYTHON_ONE),
            self._plan_after,
            dfa_after,
            switches.dfa_cache_bytes,
        )

    @property
    def _plan_after(self) -> int:
        if self.core.root.depth > _DEEPEST_PLANNED:
            return tuning.NEVER
        if self.tuning.plan_after is not None:
            return self.tuning.plan_after
        return _STEPS_TO_PLAN + _STEPS_TO_PLAN_AN_INSTRUCTION * len(self.plain.code)

    @cached_property
    def plan(self) -> Plan:
        from .plan import Plan

        return Plan(self.core, self.tuning)

    @property
    def automaton(self) -> Automaton | None:
        return self.plan.automaton

    @property
    def planned_with_memo(self) -> Program:
        return self.plain_with_memo if self._plan_after == tuning.NEVER else self.plan.with_memo
