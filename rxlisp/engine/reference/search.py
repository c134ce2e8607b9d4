"""Searching with the Python interpreter: where to try, when to switch the memo on, and when to give up."""

from __future__ import annotations

import math
from collections.abc import Iterable

from ...analysis.first import first_characters
from ...analysis.linearity import outside_linear_promise
from ...chars.charset import EVERYTHING
from ...tree.nodes import Alt, Atomic, Capture, Node, Position, Seq
from ...tree.walking import fold
from ..clock import Clock
from ..compile.compiler import Compiler
from ..compile.core import Core, Loop
from ..compile.instructions import SPANS, UNSET, Program
from ..compile.memo_points import MemoCompiler
from ..tuning import Tuning
from .interpreter import Interpreter
from .memo import Memo
from .subject import Subject
from .trail import Findings

# An ordinary search takes a few steps a character, or at worst about one for each instruction. The free steps
# spare a short text the memo, and take about as long as making its program would.
_STEPS_PER_CHARACTER = 16
_FREE_STEPS = 2000
_FREE_STEPS_AN_INSTRUCTION = 100

_MEMO_ENTRIES = 100_000  # and one for each character, for a pattern outside the linear promise
_STARTS_BETWEEN_CHECKS = 4096


class Programs:
    """What the searches of one pattern share."""

    def __init__(self, pattern: Core, tuning: Tuning | None) -> None:
        tuning = tuning or Tuning()
        self._pattern = pattern
        self._with_memo: Program | None = None
        self.plain = Compiler(pattern).compile()
        self.linear = outside_linear_promise(pattern.tree) is None
        # The steps that a search may take without the memo: so many, and so many for each character.
        size = len(self.plain.code)
        usual = _FREE_STEPS + _FREE_STEPS_AN_INSTRUCTION * size, _STEPS_PER_CHARACTER + size
        self.budget = usual if tuning.memo_after is None else (tuning.memo_after, 0)
        self.first = first_characters(pattern.tree) if tuning.bounds else EVERYTHING
        self.anchored = tuning.bounds and fold(pattern.root, _is_anchored)

    @property
    def with_memo(self) -> Program:
        self._with_memo = self._with_memo or MemoCompiler(self._pattern).compile()
        return self._with_memo


def _is_anchored(node: Node, children: list[bool]) -> bool:
    """Whether every way through it passes the start of the text or of the search. It may say no wrongly."""
    match node:
        case Position(kind):
            return kind in ("start", "search-start")
        case Seq() | Capture() | Atomic():
            return any(children)
        case Alt():
            return all(children)
        case Loop():
            return node.min > 0 and children[0]
    return False


class _OverBudget(Exception):
    pass


class Limits(Clock):
    """The steps and the time that a search has left."""

    def __init__(self, steps: float, timeout: float | None) -> None:
        super().__init__(timeout)
        self.steps = steps

    def check(self, steps: int = 0) -> None:
        if steps > self.steps:
            raise _OverBudget
        self.left()


class Search:
    """The matches of one pattern in one text. They share a step budget, a memo and a time limit."""

    def __init__(self, programs: Programs, subject: Subject, timeout: float | None = None) -> None:
        free, per_character = programs.budget
        self.subject = subject
        self.limits = Limits(free + per_character * (subject.end - subject.start), timeout)
        self._programs = programs
        self._next = subject.start
        self._after_empty = False
        self._interpreter = Interpreter(programs.plain, subject, check=self.limits.check)

    @property
    def steps(self) -> int:
        return self._interpreter.steps

    def follow(self, anchored: bool, to_end: bool, not_empty: bool) -> Findings:
        """Runs an instrumented program once."""
        self._after_empty = not_empty
        registers = self.find(anchored, to_end)
        trail, history = self._interpreter.trail, self._interpreter.program.history
        events = None
        if registers:
            events = trail.events(UNSET if history is None else registers[history], self.limits.check)
        return events, trail.start, trail.farthest, sorted(trail.expected)

    def find(self, anchored: bool = False, to_end: bool = False) -> list[int] | None:
        """The registers of the next match. After an empty match, the next must not be empty in that place."""
        if self.subject.start > self.subject.endpos and (to_end or not anchored):
            return None  # `re` lets only `match` find an empty text when pos > endpos
        self._interpreter.search_start = self._next
        for start in (self._next,) if anchored else self._starts():
            registers = self._attempt(start, to_end, self._after_empty and start == self._next)
            if registers:
                self._next = registers[SPANS + 1]
                self._after_empty = registers[SPANS] == self._next
                return registers
        return None

    def _starts(self) -> Iterable[int]:
        last = self._next if self._programs.anchored else self.subject.end
        return filter(self._may_start, range(self._next, last + 1))

    def _may_start(self, start: int) -> bool:
        if start % _STARTS_BETWEEN_CHECKS == 0:
            self.limits.check()
        return start == self.subject.end or self.subject.code_at(start) in self._programs.first

    def _attempt(self, start: int, to_end: bool, not_empty: bool) -> list[int] | None:
        interpreter = self._interpreter
        if interpreter.memo and interpreter.memo.full:
            interpreter.memo = self._new_memo()
        try:
            return interpreter.attempt(start, to_end, not_empty)
        except _OverBudget:
            pass
        interpreter.program, interpreter.memo = self._programs.with_memo, self._new_memo()
        self.limits.steps = math.inf
        return interpreter.attempt(start, to_end, not_empty)

    def _new_memo(self) -> Memo:
        return Memo(math.inf if self._programs.linear else _MEMO_ENTRIES + self.subject.end)
