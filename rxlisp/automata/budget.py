"""How much work one question may take. It is counted, not timed, so every machine gives the same answer."""

from __future__ import annotations

MOST_STATES = 100_000
MOST_STEPS = 3_000_000


class Undecided(Exception):
    """A question about a pattern is beyond an automaton, or beyond its budget. `str()` says why."""

    __module__ = "rxlisp"


class OverBudget(Undecided):
    pass


class Budget:
    def __init__(self, steps: int = MOST_STEPS) -> None:
        self._steps = self.steps_left = steps

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise OverBudget(f"its states take more than the budget of {self._steps:,} steps to work out")


def check_states(count: int) -> None:
    if count > MOST_STATES:
        raise OverBudget(f"it needs more than the budget of {MOST_STATES:,} states")
