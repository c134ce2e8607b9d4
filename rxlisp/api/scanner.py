"""Successive matches on the Python interpreter: what `Pattern.scanner` and `finditer` return."""

from __future__ import annotations

from _thread import LockType, allocate_lock
from typing import TYPE_CHECKING

from .match import Match, make_match
from .sealed import Sealed

if TYPE_CHECKING:
    from ..engine.reference.search import Search
    from .pattern import Pattern


class Scanner(metaclass=Sealed):
    pattern: Pattern
    _search: Search | None
    _running: LockType

    def search(self) -> Match | None:
        return self._advance(anchored=False)

    def match(self) -> Match | None:
        return self._advance(anchored=True)

    def __iter__(self) -> Scanner:
        return self

    def __next__(self) -> Match:
        try:
            match = self.search()
        except StopIteration as stop:  # passing it on would look like the end of the matches
            raise RuntimeError("a callback raised StopIteration") from stop
        if match is None:
            raise StopIteration
        return match

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("cannot pickle a scanner")

    def _advance(self, anchored: bool) -> Match | None:
        if (search := self._search) is None:
            return None
        if not self._running.acquire(blocking=False):
            raise ValueError("regular expression scanner already executing")
        try:
            search.limits.resume()
            match = make_match(self.pattern, search.subject, search.find(anchored))
        finally:
            search.limits.pause()
            self._running.release()
        if match is None:
            self._search = None  # lets go of the buffer
        return match


def make_scanner(pattern: Pattern, search: Search) -> Scanner:
    scanner = object.__new__(Scanner)
    scanner.pattern, scanner._search, scanner._running = pattern, search, allocate_lock()
    return scanner
