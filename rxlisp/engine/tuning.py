"""Switches for tests and benchmarks. None of them may change an answer.

    with tuned(memo_after=0, dfa_after=NEVER):
        pattern = rxlisp.compile(...)

A pattern keeps the switches that were in force when it was compiled.
"""

from __future__ import annotations

from .compile.instructions import UNBOUNDED

NEVER = UNBOUNDED


class Tuning:
    # The steps after which a stage begins: 0 is at once, NEVER is off, and None leaves it to the engine.
    memo_after: int | None = None
    plan_after: int | None = None
    dfa_after: int | None = None

    # The parts of a plan
    rewrites = True
    shortcuts = True
    bounds = True
    prefilter = True
    dfa_cache_bytes = 4 * 1024 * 1024

    def __init__(self, **switches: object) -> None:
        for name, value in switches.items():
            if not hasattr(self, name):
                raise TypeError(f"there is no switch called {name!r}")
            setattr(self, name, value)


DEFAULT_TUNING = current = Tuning()


class tuned:
    def __init__(self, **switches: object) -> None:
        self._tuning = Tuning(**switches)

    def __enter__(self) -> None:
        global current
        self._before, current = current, self._tuning

    def __exit__(self, *exception: object) -> None:
        global current
        current = self._before
