"""Successive matches on the Python interpreter: what `Pattern.scanner` and `finditer` return."""

from __future__ import annotations

from _thread import LockType, allocate_lock
from typing import TYPE_CHECKING

from .sealed import Sealed

if TYPE_CHECKING:
    from ..engine.reference.search import Search
    from .python_match import PythonMatch
    from .python_pattern import PythonPattern


class Scanner(metaclass=Sealed):
    __module__ = "rxlisp"

    pattern: PythonPattern
    _search: Search | None
    _running: LockType

    def __new__(cls, *arguments: object, **keywords: object) -> Scanner:
        raise TypeError("cannot create 'rxlisp.Scanner' instances")

    def search(self) -> PythonMatch | None:
        return self._advance(anchored=False)

    def match(self) -> PythonMatch | None:
        return self._advance(anchored=True)

    def __iter__(self) -> Scanner:
        return self

    def __next__(self) -> PythonMatch:
        try:
            match = self.search()
        except StopIteration as stop:  # passing it on would look like the end of the matches
            raise RuntimeError("a callback raised StopIteration") from stop
        if match is None:
            raise StopIteration
        return match

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("cannot pickle a scanner")

    def _allow(self, seconds: float) -> None:
        """Replaces the time that is left."""
        if self._search:
            self._search.limits.left_at_pause = seconds

    def _advance(self, *, anchored: bool) -> PythonMatch | None:
        if (search := self._search) is None:
            return None
        if not self._running.acquire(blocking=False):
            raise ValueError("regular expression scanner already executing")
        try:
            search.limits.resume()
            # Another thread may have reached the end since this one looked.
            match = self.pattern._find(search, anchored=anchored) if self._search else None
            if match is None:
                self._search = None  # lets go of the buffer
        finally:
            search.limits.pause()
            self._running.release()
        return match


def make_scanner(pattern: PythonPattern, search: Search) -> Scanner:
    scanner = object.__new__(Scanner)
    scanner.pattern, scanner._search, scanner._running = pattern, search, allocate_lock()
    return scanner
