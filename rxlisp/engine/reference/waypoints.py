"""The Python interpreter's stack."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

# An entry is (kind, at, value):
CHOICE = 0  # go on at address `at`, position `value`
SCOPE = 1  # the same, and the place that `leave` cuts back to
RUN = 2  # the run at address `at` last stopped at `value`; a LIMIT lies beneath
LIMIT = 3  # where that run must stop
HOST = 4  # the host matcher at address `at` has more ends in iterator number `value`
UNDO = 5  # register `at` held `value`
MEMO = 6  # if this is ever popped, context `at` has failed at position `value`

_WIDTH = 3
Entry = tuple[int, int, int]


class Waypoints:
    """Entries lie flat in an array, at a fifth of the memory that tuples would take."""

    __slots__ = ("_words", "push")

    def __init__(self) -> None:
        self._words = array("q")
        self.push = self._words.extend

    def pop(self) -> Entry:
        words = self._words
        value, at = words.pop(), words.pop()
        return words.pop(), at, value

    def __bool__(self) -> bool:
        return bool(self._words)

    def __reversed__(self) -> Iterator[Entry]:
        """The latest entry first."""
        words = self._words
        return ((words[at], words[at + 1], words[at + 2]) for at in range(len(words) - _WIDTH, -1, -_WIDTH))
