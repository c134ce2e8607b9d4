"""The time that a `timeout` has left."""

from __future__ import annotations

import math
from time import monotonic

from ..tree.errors import MatchTimeout


class Clock:
    def __init__(self, timeout: float | None) -> None:
        if timeout is not None and (math.isnan(timeout) or timeout < 0):
            raise ValueError("timeout must be a number of seconds, 0 or more")
        self.left_at_pause = math.inf if timeout is None else float(timeout)
        self.resume()

    def pause(self) -> None:
        """Stops the clock while the caller of an iterator has control."""
        self.left_at_pause = self._deadline - monotonic()

    def resume(self) -> None:
        self._deadline = monotonic() + self.left_at_pause

    def left(self) -> float:
        """Raises `MatchTimeout` if there is none."""
        if (left := self._deadline - monotonic()) < 0:
            raise MatchTimeout("the match ran out of time")
        return left
