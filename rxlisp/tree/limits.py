"""How large a pattern may be, and what it takes of Python to handle one of that size."""

from __future__ import annotations

import gc
import sys
from _thread import RLock

MAX_DEPTH = 200
MAX_NODES = 1_000_000
MAX_FILE_BYTES = 16 * 1024 * 1024
MAX_COUNT = 2**32 - 2  # the largest count that `re` takes

_FRAMES_PER_LEVEL = 12
_SHALLOW = 12


class Headroom:
    """A `with` block that may recurse over `depth` levels without a RecursionError.

    The recursion limit is shared by all threads, so it is put back when the last block ends.
    """

    __slots__ = ("_frames",)
    _lock = RLock()
    _users = 0
    _usual_limit = 0

    def __init__(self, depth: int) -> None:
        self._frames = depth * _FRAMES_PER_LEVEL if depth > _SHALLOW else 0

    def __enter__(self) -> None:
        if self._frames:
            with Headroom._lock:
                if not Headroom._users:
                    Headroom._usual_limit = sys.getrecursionlimit()
                Headroom._users += 1
                sys.setrecursionlimit(max(sys.getrecursionlimit(), Headroom._usual_limit + self._frames))

    def __exit__(self, *exception: object) -> None:
        if self._frames:
            with Headroom._lock:
                Headroom._users -= 1
                if not Headroom._users:
                    sys.setrecursionlimit(Headroom._usual_limit)


class Building:
    """A `with` block that builds a tree, during which the cycle collector rests.

    Nodes form no cycles, and scanning them again and again would double the time of a large compile.
    """

    __slots__ = ("_was_collecting",)

    def __enter__(self) -> None:
        self._was_collecting = gc.isenabled()
        gc.disable()

    def __exit__(self, *exception: object) -> None:
        if self._was_collecting:
            gc.enable()
