"""`Pattern`, as it runs on the Python interpreter. The native one inherits from it and is written in C."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from types import GenericAlias, MappingProxyType
from typing import TYPE_CHECKING, Any

from ..analysis.linearity import outside_linear_promise
from ..engine.reference.subject import Subject, as_index, slice_of
from ..engine.stages import Stages
from ..engine.tuning import DEFAULT_TUNING, Tuning
from ..tree.errors import PatternError
from ..tree.nodes import Tree
from .match import Match, make_match
from .sealed import Sealed

if TYPE_CHECKING:
    from ..engine.reference.search import Search
    from .origin import Origin
    from .scanner import Scanner
    from .template import Template

_END = sys.maxsize


class Pattern(metaclass=Sealed):
    """A compiled pattern. It has every method and attribute of `re.Pattern`.

    Each matching method also takes `timeout`, in seconds, and raises `MatchTimeout` when that runs out.
    """

    __module__ = "rxlisp"
    __slots__ = ()
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    _stages: Stages
    _origin: Origin

    @property
    def pattern(self) -> Any:
        """What this was compiled from."""
        return self._origin.pattern

    @property
    def flags(self) -> int:
        return self._origin.flags

    @property
    def groups(self) -> int:
        """The number of captures."""
        return self._stages.groups

    @property
    def groupindex(self) -> Mapping[str, int]:
        """The number of each named capture; of the first, where several share a name."""
        numbers: dict[str, int] = {}
        for number, name in enumerate(self._tree.names, 1):
            if name is not None:
                numbers.setdefault(name, number)
        return MappingProxyType(numbers)

    @property
    def form(self) -> Any:
        """The pattern as nested lists, with its definitions expanded."""
        return self._origin.form()

    @property
    def backend(self) -> str:
        """Which interpreter runs it: "native" or "python"."""
        return "python" if isinstance(self, _PythonPattern) else "native"

    @property
    def linear(self) -> bool:
        """Whether matching takes time linear in the text, whatever the text."""
        return self._stages.linear

    def search(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> Match | None:
        """The first match in the text, or None."""
        search = self._search(string, pos, endpos, timeout)
        return make_match(self, search.subject, search.find())

    def match(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> Match | None:
        """The match that starts at `pos`, or None."""
        search = self._search(string, pos, endpos, timeout)
        return make_match(self, search.subject, search.find(anchored=True))

    def fullmatch(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> Match | None:
        """The match of the whole text, or None."""
        search = self._search(string, pos, endpos, timeout)
        return make_match(self, search.subject, search.find(anchored=True, to_end=True))

    def finditer(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> Iterator[Match]:
        """Each match in turn. The time between matches does not count toward `timeout`."""
        return self.scanner(string, pos, endpos, timeout=timeout)

    def scanner(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> Scanner:
        """An object whose `match()` and `search()` each go on from the match before."""
        from .scanner import make_scanner

        return make_scanner(self, self._search(string, pos, endpos, timeout))

    def findall(
        self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None
    ) -> list[Any]:
        """The text of each match; of its capture if there is one; a tuple if there are several."""
        search = self._search(string, pos, endpos, timeout)
        empty, found = slice_of(string, 0, 0), []

        def add(match: Match) -> None:
            found.append(match.groups(empty) if self.groups > 1 else match._text(self.groups, empty))

        self._visit(search, 0, add)
        return found

    def split(self, string: Any, maxsplit: int = 0, *, timeout: float | None = None) -> list[Any]:
        """The pieces between matches, with the captures of each match between them."""
        return self._cut(self._search(string, 0, _END, timeout), maxsplit, Match.groups)[0]

    def sub(self, repl: Any, string: Any, count: int = 0, *, timeout: float | None = None) -> Any:
        """The text with each match replaced by a template, or by what a function of the match returns."""
        return self.subn(repl, string, count, timeout=timeout)[0]

    def subn(
        self, repl: Any, string: Any, count: int = 0, *, timeout: float | None = None
    ) -> tuple[Any, int]:
        """As `sub`, with the number of replacements."""
        template = None if callable(repl) else self._template(repl)
        search = self._search(string, 0, _END, timeout)

        def replace(match: Match) -> tuple[Any, ...]:
            replacement = repl(match) if template is None else match._fill(template)
            search.limits.check()
            return () if replacement is None else (replacement,)

        pieces, replaced = self._cut(search, count, replace)
        return slice_of(string, 0, 0).join(pieces), replaced

    def __eq__(self, other: object) -> bool:
        return self._origin.key() == other._origin.key() if isinstance(other, Pattern) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._origin.key())

    def __repr__(self) -> str:
        return self._origin.describe()

    def __reduce__(self) -> tuple[Any, ...]:
        return self._origin.reduce()

    def __copy__(self) -> Pattern:
        return self

    def __deepcopy__(self, memo: object) -> Pattern:
        return self

    @property
    def _tree(self) -> Tree:
        return self._stages.tree

    def _count(self, string: Any, pos: int = 0, endpos: int = _END, *, timeout: float | None = None) -> int:
        """The number of matches."""
        return self._visit(self._search(string, pos, endpos, timeout), 0, id)

    def _steps(self, string: Any) -> int:
        """The steps that it takes to find every match. Tests of linear time count these."""
        search = self._search(string, 0, _END, None)
        while search.find():
            pass
        return search.steps

    def _template(self, template: Any) -> Template:
        from .template import parse

        return parse(template, self.groups, self._stages.names)

    def _search(self, string: Any, pos: int, endpos: int, timeout: float | None) -> Search:
        from ..engine.reference.search import Search

        return Search(self._stages, Subject(string, self._tree.binary, pos, endpos), timeout)

    def _cut(
        self, search: Search, limit: int, in_place_of: Callable[[Match], tuple[Any, ...]]
    ) -> tuple[list[Any], int]:
        """The text in pieces, with others in place of each match, and the number of matches."""
        string, position = search.subject.string, 0
        pieces: list[Any] = []

        def add(match: Match) -> None:
            nonlocal position
            pieces.extend((slice_of(string, position, match.start()), *in_place_of(match)))
            position = match.end()

        count = self._visit(search, limit, add)
        return [*pieces, slice_of(string, position, _END)], count

    def _visit(self, search: Search, limit: int, visit: Callable[[Match], object]) -> int:
        """Visits at most `limit` matches, or all if that is 0, and returns how many.

        A generator would do, but for what it makes of a StopIteration raised by the host.
        """
        most, count = as_index(limit) or _END, 0
        while count < most and (match := make_match(self, search.subject, search.find())):
            visit(match)
            count += 1
        return count


class _PythonPattern(Pattern):
    __module__ = "rxlisp"
    __qualname__ = "Pattern"
    __slots__ = ("_stages", "_origin", "__weakref__")


@cache
def _native() -> Any:
    """The extension, or None where it was not built."""
    from ..engine.extension import load

    return load(Pattern, Match)


def choose_backend(name: str | None) -> str:
    """The backend asked for, else that of RXLISP_BACKEND, else native where it was built."""
    chosen = (os.environ.get("RXLISP_BACKEND") or None) if name is None else name
    if chosen is None:
        return "native" if _native() else "python"
    if chosen not in ("native", "python"):
        setting = "RXLISP_BACKEND" if name is None else "backend"
        raise ValueError(f"{setting} must be 'native' or 'python', not {chosen!r}")
    if chosen == "native" and not _native():
        raise ValueError("the native backend was not built; reinstall rxlisp with a C compiler present")
    return chosen


def build(
    tree: Tree,
    origin: Origin,
    backend: str | None = None,
    *,
    linear: bool = False,
    tuning: Tuning = DEFAULT_TUNING,
) -> Pattern:
    backend = choose_backend(backend)
    if linear and (culprit := outside_linear_promise(tree)):
        node, name = culprit
        raise PatternError(f"linear time cannot be promised for {name}", node.where)
    stages = Stages(tree, tuning)
    if backend == "native":
        pattern: Pattern = _native().make_pattern(stages, origin)
    else:
        pattern = object.__new__(_PythonPattern)
        pattern._stages, pattern._origin = stages, origin
    return pattern
