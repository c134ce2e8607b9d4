"""The classes of Emacs's standard syntax and case tables, which no Unicode property describes."""

from __future__ import annotations

import os
from functools import cache
from itertools import accumulate

from .charset import CharSet

PREFIX = "emacs="  # as in (unicode "emacs=word")


@cache
def classes() -> dict[str, CharSet]:
    """By the name that `properties.lookup` knows."""
    with open(os.path.join(os.path.dirname(__file__), "emacs.txt"), encoding="ascii") as table:
        rows = [line.split(";") for line in table if not line.startswith("#")]
    return {
        PREFIX + name: CharSet(accumulate(int(step, 16) for step in steps.split())) for name, steps in rows
    }
