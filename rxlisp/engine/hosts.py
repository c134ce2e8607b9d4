"""Calling a host matcher, for both interpreters."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any


def checked_ends(
    ends: Callable[[Any, int], Iterable[int]], string: Any, position: int, text_end: int
) -> Iterator[int]:
    """The ends that a host yields. The host knows nothing of `endpos`, so one beyond it becomes -1."""
    # Not a generator, which would turn a StopIteration from `ends` into another error.
    return map(lambda end: _checked(end, string, position, text_end), ends(string, position))  # noqa: C417


def _checked(end: int, string: Any, position: int, text_end: int) -> int:
    if not hasattr(end, "__index__"):
        raise TypeError(f"a host matcher must yield positions, not {type(end).__name__}")
    end = end.__index__()
    length = len(string) if isinstance(string, str) else memoryview(string).nbytes
    if not position <= end <= length:
        raise ValueError(f"a host matcher at position {position} of {length} yielded the end {end}")
    return end if end <= text_end else -1
