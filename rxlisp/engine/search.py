"""Searching with the Python interpreter: where to try, when to switch the memo on, and when to give up."""

from __future__ import annotations

import math
from time import monotonic

from ..tree.errors import MatchTimeout
from .instructions import SPANS
from .interpreter import Interpreter
from .memo import Memo
from .stages import Stages
from .subject import Subject

_MEMO_ENTRIES = 100_000  # and one for each character, for a pattern outside the linear promise


class _OverBudget(Exception):
    pass


def checked_timeout(timeout: float | None) -> float:
    if timeout is None:
        return math.inf
    if math.isnan(timeout) or timeout < 0:
        raise ValueError("timeout must be a number of seconds, 0 or more")
    return float(timeout)


class Search:
    """The matches of one pattern in one text. They share a step budget, a memo and a time limit."""

    def __init__(self, stages: Stages, subject: Subject, timeout: float | None = None) -> None:
        self.subject = subject
        self._stages = stages
        self._seconds_left = checked_timeout(timeout)
        self._deadline = monotonic() + self._seconds_left
        self._next = subject.start
        self._after_empty = False
        free, per_character = stages.memo_budget()
        self._budget: float = free + per_character * (subject.end - subject.start)
        self._interpreter = Interpreter(stages.plain, subject, check=self._check)

    @property
    def steps(self) -> int:
        return self._interpreter.steps

    def find(self, anchored: bool = False, to_end: bool = False) -> list[int] | None:
        """The registers of the next match. After an empty match, the next must not be empty in that place."""
        last = self.subject.endpos
        if anchored and not to_end and self._next == self.subject.start:
            last = self.subject.end  # `re` lets `match` find an empty text even when pos > endpos
        for start in range(self._next, (min(self._next, last) if anchored else last) + 1):
            registers = self._attempt(start, to_end, self._after_empty and start == self._next)
            if registers:
                self._next = registers[SPANS + 1]
                self._after_empty = registers[SPANS] == self._next
                return registers
        return None

    def pause(self) -> None:
        """Stops the clock while the caller of an iterator has control."""
        self._seconds_left = self._deadline - monotonic()

    def resume(self) -> None:
        self._deadline = monotonic() + self._seconds_left

    def _attempt(self, start: int, to_end: bool, not_empty: bool) -> list[int] | None:
        interpreter = self._interpreter
        if interpreter.memo and interpreter.memo.full:
            interpreter.memo = self._new_memo()
        try:
            return interpreter.attempt(start, to_end, not_empty)
        except _OverBudget:
            self._budget = math.inf
        interpreter.program, interpreter.memo = self._stages.plain_with_memo, self._new_memo()
        return interpreter.attempt(start, to_end, not_empty)

    def _new_memo(self) -> Memo:
        return Memo(math.inf if self._stages.linear else _MEMO_ENTRIES + self.subject.end)

    def _check(self) -> None:
        if self._interpreter.steps > self._budget:
            raise _OverBudget
        if monotonic() > self._deadline:
            raise MatchTimeout("the match ran out of time")
