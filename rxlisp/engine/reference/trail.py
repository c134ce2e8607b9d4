"""What an instrumented program leaves behind: the history of its captures, and the farthest that it got.

The events form a tree, each pointing at the one before it, and a register names the latest. So
backtracking takes events back by restoring that register.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable

from ..compile.registers import UNSET

# The events of the match, as a tag and a position each, or None if there is no match. Then the start of the
# attempt that got farthest from its start, how far it got, and the tags expected there.
Findings = tuple[bytes | None, int, int, list[int]]

_REPEAT_OF_STRETCH = -1  # in place of a tag; the event's position is then the number of the stretch
_EVENTS_BETWEEN_CHECKS = 4096


class Trail:
    def __init__(self) -> None:
        self._events: list[tuple[int, int, int]] = []  # the event before, a tag and a position
        self._stretches: list[tuple[int, int]] = []
        self._pinned = 0  # the memo may lead to this many events, so they are never written over
        self.start, self.farthest = 0, UNSET
        self.expected: set[int] = set()

    def log(self, latest: int, tag: int, position: int) -> int:
        """The number of a new event after `latest`."""
        number = max(latest + 1, self._pinned)
        self._events[number:] = [(latest, tag, position)]
        return number

    def stretch(self, since: int, latest: int) -> int:
        """A number for the events after `since` up to `latest`, by which they are repeated in one step."""
        self._pinned = max(self._pinned, latest + 1)
        self._stretches.append((since, latest))
        return len(self._stretches) - 1

    def repeat(self, latest: int, stretch: int) -> int:
        return self.log(latest, _REPEAT_OF_STRETCH, stretch)

    def events(self, latest: int, check: Callable[[], None]) -> bytes:
        backward = array("q")
        pending = [(UNSET, latest)]
        while pending:
            since, latest = pending.pop()
            while latest != since:
                latest, tag, position = self._events[latest]
                if tag == _REPEAT_OF_STRETCH:
                    pending.append((since, latest))
                    since, latest = self._stretches[position]
                else:
                    backward.extend((position, tag))
                if len(backward) % _EVENTS_BETWEEN_CHECKS == 0:
                    check()
        return backward[::-1].tobytes()

    def expect(self, tag: int, start: int, position: int) -> None:
        if position - start > self.farthest - self.start:
            self.start, self.farthest, self.expected = start, position, set()
        if (start, position) == (self.start, self.farthest):
            self.expected.add(tag)
