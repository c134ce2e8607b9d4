"""What the Python interpreter remembers of the states that it has worked out."""

from __future__ import annotations

from collections.abc import Sequence

from ..compile.instructions import BY_BEING_HERE, BY_BEING_SET, BY_CALLERS, BY_DISTANCE, BY_VALUE, UNSET

# Where the scope ended, and the (register, value) writes made between the state and that end. The value
# for the history is a stretch of events: see `Trail.stretch`.
Success = tuple[int, tuple[tuple[int, int], ...]]

_BLOCK = 64


class Memo:
    """A sparse table of (context, position), where a context is an address and its key's values.

    Past `capacity` contexts it learns no new ones. Only keys that hold captures can get that far.
    """

    def __init__(self, capacity: float) -> None:
        self._capacity = capacity
        self._contexts: dict[tuple[int, ...], int] = {}
        self._failures: dict[tuple[int, int], int] = {}
        self._successes: dict[tuple[int, int], list[Success | None]] = {}

    @property
    def full(self) -> bool:
        return len(self._contexts) + len(self._failures) + len(self._successes) >= self._capacity

    def context(
        self,
        address: int,
        key: Sequence[tuple[int, int]],
        registers: list[int],
        position: int,
        callers: int | None,
    ) -> int | None:
        """The number of this context, or None if it cannot be remembered. `callers` stands for the frames."""
        values = [address]
        for register, reading in key:
            value = registers[register]
            if reading == BY_VALUE:
                values.append(value)
            elif reading == BY_BEING_HERE:
                values.append(value == position)
            elif reading == BY_BEING_SET:
                values.append(value != UNSET)
            elif reading >= BY_DISTANCE:
                values.append(min(position - value, reading - BY_DISTANCE + 1))
            elif reading == BY_CALLERS and callers is not None:
                values.append(callers)
            elif value != UNSET:
                return None
        known = self._contexts.get(tuple(values))
        if known is None and not self.full:
            known = self._contexts[tuple(values)] = len(self._contexts)
        return known

    def has_failed(self, context: int, position: int) -> bool:
        return self._failures.get((context, position // _BLOCK), 0) >> position % _BLOCK & 1 == 1

    def note_failure(self, context: int, position: int) -> None:
        block = context, position // _BLOCK
        self._failures[block] = self._failures.get(block, 0) | 1 << position % _BLOCK

    def success(self, context: int, position: int) -> Success | None:
        block = self._successes.get((context, position // _BLOCK))
        return block[position % _BLOCK] if block else None

    def note_success(self, context: int, position: int, success: Success) -> None:
        block = context, position // _BLOCK
        if block not in self._successes:
            self._successes[block] = [None] * _BLOCK
        self._successes[block][position % _BLOCK] = success
