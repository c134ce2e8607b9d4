"""The methods of `Pattern` on the Python interpreter."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from typing import Any

from ..engine.reference.search import Programs, Search
from ..engine.reference.subject import Subject, as_index, slice_of
from ..engine.reference.trail import Findings
from ..engine.stages import Stages
from .python_match import PythonMatch
from .python_scanner import Scanner, make_scanner
from .recorder import ANYWHERE, WHOLE_TEXT, Recorder
from .sealed import Sealed

_END = sys.maxsize


def derive(pattern_base: type, match_base: type, allocate: Callable[[type], Any]) -> type:
    """A class of patterns that run in Python. `allocate` makes an empty instance of a subclass."""
    weak_slot = () if pattern_base.__weakrefoffset__ else ("__weakref__",)
    members = {
        "__module__": "rxlisp",
        "__slots__": ("_stages", "_origin", "_programs", "_its_recorder", *weak_slot),
        "_allocate": staticmethod(allocate),
        "_match_type": Sealed("Match", (PythonMatch, match_base), {"__module__": "rxlisp"}),
    }
    return Sealed("Pattern", (PythonPattern, pattern_base), members)


class PythonPattern:
    __slots__ = ()

    _stages: Stages
    _programs: Programs
    _template: Callable[..., Any]
    _allocate: Callable[[type], PythonMatch]
    _match_type: type

    @classmethod
    def _of(cls: Any, stages: Stages, origin: Any = None) -> Any:
        pattern = cls._allocate(cls)
        pattern._stages, pattern._origin, pattern._its_recorder = stages, origin, None
        pattern._programs = Programs(stages.core, stages.tuning)
        return pattern

    @property
    def groups(self) -> int:
        """The number of captures."""
        return self._stages.groups

    def search(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> PythonMatch | None:
        """The first match in the text, or None."""
        return self._find(self._search(string, pos, endpos, timeout))

    def match(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> PythonMatch | None:
        """The match that starts at `pos`, or None."""
        return self._find(self._search(string, pos, endpos, timeout), anchored=True)

    def fullmatch(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> PythonMatch | None:
        """The match of the whole text, or None."""
        return self._find(self._search(string, pos, endpos, timeout), anchored=True, to_end=True)

    def finditer(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> Iterator[PythonMatch]:
        """Each match in turn. The time between matches does not count toward `timeout`."""
        return self.scanner(string, pos, endpos, timeout=timeout)

    def scanner(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> Scanner:
        """An object whose `match()` and `search()` each go on from the match before."""
        return make_scanner(self, self._search(string, pos, endpos, timeout))

    def findall(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> list[Any]:
        """The text of each match; of its capture if there is one; a tuple if there are several."""
        search = self._search(string, pos, endpos, timeout)
        empty, found = slice_of(string, 0, 0), []

        def add(match: PythonMatch) -> None:
            found.append(match.groups(empty) if self.groups > 1 else match._text(self.groups, empty))

        self._visit(search, 0, add)
        return found

    def split(self, string: Any, maxsplit: int = 0, *, timeout: float | None = None) -> list[Any]:
        """The pieces between matches, with the captures of each match between them."""
        return self._cut(self._search(string, 0, _END, timeout), maxsplit, PythonMatch.groups)[0]

    def sub(self, repl: Any, string: Any, count: int = 0, *, timeout: float | None = None) -> Any:
        """The text with each match replaced by a template, or by what a function of the match returns."""
        return self.subn(repl, string, count, timeout=timeout)[0]

    def subn(
        self, repl: Any, string: Any, count: int = 0, *, timeout: float | None = None
    ) -> tuple[Any, int]:
        """As `sub`, with the number of replacements."""
        template = None if callable(repl) else self._template(repl, timeout)
        search = self._search(string, 0, _END, timeout)

        def replace(match: PythonMatch) -> tuple[Any, ...]:
            replacement = repl(match) if template is None else match._fill(template)
            return () if replacement is None else (replacement,)

        pieces, replaced = self._cut(search, count, replace)
        return slice_of(string, 0, 0).join(pieces), replaced

    def _count(self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None) -> int:
        """The number of matches."""
        return self._visit(self._search(string, pos, endpos, timeout), 0, id)

    def _steps(self, string: Any) -> int:
        """The steps that it takes to find every match. Tests of linear time count these."""
        search = self._search(string, 0, _END, None)
        while search.find():
            pass
        return search.steps

    def _follow(
        self, string: Any, pos: int, endpos: int, timeout: float | None, goal: int, not_empty: bool
    ) -> Findings:
        """What the trail of an instrumented pattern holds after one run."""
        return self._search(string, pos, endpos, timeout).follow(
            goal != ANYWHERE, goal == WHOLE_TEXT, not_empty
        )

    @property
    def _recorder(self: Any) -> Recorder:
        if self._its_recorder is None:
            self._its_recorder = Recorder(self._stages, self._of)
        return self._its_recorder  # type: ignore[no-any-return]

    def _search(self, string: Any, pos: int, endpos: int, timeout: float | None) -> Search:
        return Search(self._programs, Subject(string, self._stages.binary, pos, endpos), timeout)

    def _find(self, search: Search, *, anchored: bool = False, to_end: bool = False) -> PythonMatch | None:
        if (registers := search.find(anchored=anchored, to_end=to_end)) is None:
            return None
        match, subject = self._allocate(self._match_type), search.subject
        object.__setattr__(match, "_registers", registers)
        object.__setattr__(match, "_search", (self, subject.string, subject.start, subject.endpos))
        return match

    def _cut(
        self, search: Search, limit: int, in_place_of: Callable[[PythonMatch], tuple[Any, ...]]
    ) -> tuple[list[Any], int]:
        """The text in pieces, with others in place of each match, and the number of matches."""
        string, position = search.subject.string, 0
        pieces: list[Any] = []

        def add(match: PythonMatch) -> None:
            nonlocal position
            pieces.extend((slice_of(string, position, match.start()), *in_place_of(match)))
            position = match.end()

        count = self._visit(search, limit, add)
        return [*pieces, slice_of(string, position, _END)], count

    def _visit(self, search: Search, limit: int, visit: Callable[[PythonMatch], object]) -> int:
        """Visits at most `limit` matches, or all if that is 0, and returns how many.

        A generator would do, but for what it makes of a StopIteration raised by the host.
        """
        most, count = as_index(limit) or _END, 0
        while count < most and (match := self._find(search)):
            visit(match)
            search.limits.check()
            count += 1
        return count
