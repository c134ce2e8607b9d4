"""Searching with the Python interpreter: where to try, when to switch the memo on, and when to give up."""

from __future__ import annotations

import math
from collections.abc import Iterable
from time import monotonic

from ...tree.errors import MatchTimeout
from ..compile.instructions import SPANS
from ..stages import Stages
from .interpreter import Interpreter
from .memo import Memo
from .subject import Subject

_MEMO_ENTRIES = 100_000  # and one for each character, for a pattern outside the linear promise
_FEWEST_TO_BOUND = 32  # fewer starts are tried sooner than bounds are worked out
_STARTS_BETWEEN_CHECKS = 4096


class _OverBudget(Exception):
    pass


class Limits:
    """The steps and the time that a search has left."""

    def __init__(self, steps: float, timeout: float | None) -> None:
        if timeout is not None and (math.isnan(timeout) or timeout < 0):
            raise ValueError("timeout must be a number of seconds, 0 or more")
        self.steps = steps
        self._seconds_left = math.inf if timeout is None else float(timeout)
        self.resume()

    def pause(self) -> None:
        """Stops the clock while the caller of an iterator has control."""
        self._seconds_left = self._deadline - monotonic()

    def resume(self) -> None:
        self._deadline = monotonic() + self._seconds_left

    def check(self, steps: int = 0) -> None:
        if steps > self.steps:
            raise _OverBudget
        if monotonic() > self._deadline:
            raise MatchTimeout("the match ran out of time")


class Search:
    """The matches of one pattern in one text. They share a step budget, a memo and a time limit."""

    def __init__(self, stages: Stages, subject: Subject, timeout: float | None = None) -> None:
        free, per_character = stages.memo_budget()
        self.subject = subject
        self.limits = Limits(free + per_character * (subject.end - subject.start), timeout)
        self._stages = stages
        self._next = subject.start
        self._after_empty = False
        self._interpreter = Interpreter(stages.plain, subject, check=self.limits.check)

    @property
    def steps(self) -> int:
        return self._interpreter.steps

    def find(self, anchored: bool = False, to_end: bool = False) -> list[int] | None:
        """The registers of the next match. After an empty match, the next must not be empty in that place."""
        if self.subject.start > self.subject.endpos and (to_end or not anchored):
            return None  # `re` lets only `match` find an empty text when pos > endpos
        for start in (self._next,) if anchored else self._starts():
            registers = self._attempt(start, to_end, self._after_empty and start == self._next)
            if registers:
                self._next = registers[SPANS + 1]
                self._after_empty = registers[SPANS] == self._next
                return registers
        return None

    def _starts(self) -> Iterable[int]:
        end = self.subject.end
        if end - self._next < _FEWEST_TO_BOUND:
            return range(self._next, end + 1)
        bounds = self._stages.bounds
        last = min(end - bounds.shortest, bounds.latest_start)
        return filter(self._may_start, range(max(self._next, end - bounds.reach), last + 1))

    def _may_start(self, start: int) -> bool:
        if start % _STARTS_BETWEEN_CHECKS == 0:
            self.limits.check()
        return start == self.subject.end or self.subject.code_at(start) not in self._stages.bounds.not_first

    def _attempt(self, start: int, to_end: bool, not_empty: bool) -> list[int] | None:
        interpreter = self._interpreter
        if interpreter.memo and interpreter.memo.full:
            interpreter.memo = self._new_memo()
        try:
            return interpreter.attempt(start, to_end, not_empty)
        except _OverBudget:
            pass
        interpreter.program, interpreter.memo = self._stages.plain_with_memo, self._new_memo()
        self.limits.steps = math.inf
        return interpreter.attempt(start, to_end, not_empty)

    def _new_memo(self) -> Memo:
        return Memo(math.inf if self._stages.linear else _MEMO_ENTRIES + self.subject.end)
