"""Switches for tests and benchmarks, given to `api.pattern.build`. None of them may change an answer."""

from __future__ import annotations

from typing import NamedTuple

NEVER = 2**62


class Tuning(NamedTuple):
    # When a part begins: 0 is at once, NEVER is off, and None leaves it to the engine.
    memo_after: int | None = None  # in steps
    dfa_after: int | None = None  # in steps
    prefilter_after: int | None = None  # in characters offered

    rewrites: bool = True
    shortcuts: bool = True
    bounds: bool = True
    dfa_cache_bytes: int | None = None
