"""The text of a search, for the Python interpreter."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from typing import Any, SupportsIndex


def characters_of(string: Any) -> str | memoryview:
    """A view that holds a buffer at its size for as long as it lives."""
    if isinstance(string, str):
        return str.__str__(string)  # a subclass may index in its own way
    try:
        view = memoryview(string)
        return view.cast("B") if view.nbytes else memoryview(b"")
    except (TypeError, BufferError):
        got = f", got {type(string).__name__!r}" if sys.version_info >= (3, 11) else ""
        raise TypeError(f"expected string or bytes-like object{got}") from None


def slice_of(string: Any, start: int, end: int) -> Any:
    """A `str` or `bytes`, whatever the kind of `string`."""
    if type(string) in (str, bytes):
        return string[start:end]
    piece = characters_of(string)[start:end]
    return piece if isinstance(piece, str) else piece.tobytes()


def as_index(value: SupportsIndex) -> int:
    index = operator.index(value)
    if not -sys.maxsize - 1 <= index <= sys.maxsize:
        raise OverflowError("Python int too large to convert to C ssize_t")
    return index


class Subject:
    """Matches lie between `start` and `end`. Lookbehind sees before `start`; nothing sees past `end`."""

    __slots__ = ("string", "start", "endpos", "end", "code_at")

    def __init__(
        self, string: Any, binary: bool, pos: SupportsIndex = 0, endpos: SupportsIndex = sys.maxsize
    ) -> None:
        pos, endpos = as_index(pos), as_index(endpos)
        characters = characters_of(string)
        self.code_at: Callable[[int], int]
        if isinstance(characters, str):
            if binary:
                raise TypeError("cannot use a bytes pattern on a string-like object")
            self.code_at = lambda index: ord(characters[index])
        else:
            if not binary:
                raise TypeError("cannot use a string pattern on a bytes-like object")
            self.code_at = characters.__getitem__
        self.string = string
        self.start = min(max(pos, 0), len(characters))
        self.endpos = min(max(endpos, 0), len(characters))
        self.end = max(self.start, self.endpos)
