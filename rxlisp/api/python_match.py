"""The methods of `Match` on the Python interpreter."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any

from ..engine.compile.instructions import LAST_CLOSED, SPANS, UNSET
from ..engine.reference.subject import slice_of

if TYPE_CHECKING:
    from .template import Template


class PythonMatch:
    __slots__ = ()

    _registers: list[int]
    _search: tuple[Any, Any, int, int]  # `re`, `string`, `pos` and `endpos`

    @property
    def re(self) -> Any:
        """The pattern that made this match."""
        return self._search[0]

    @property
    def string(self) -> Any:
        """The text that was searched."""
        return self._search[1]

    @property
    def pos(self) -> int:
        """Where the search began."""
        return self._search[2]

    @property
    def endpos(self) -> int:
        """Where the search was to stop."""
        return self._search[3]

    @property
    def lastindex(self) -> int | None:
        """The number of the last capture to close."""
        return None if self._registers[LAST_CLOSED] == UNSET else self._registers[LAST_CLOSED]

    @property
    def lastgroup(self) -> str | None:
        """The name of the last capture to close."""
        return None if self.lastindex is None else self.re._stages.group_names[self.lastindex - 1]

    @property
    def regs(self) -> tuple[tuple[int, int], ...]:
        """The span of the match and of each capture."""
        return tuple(self.span(group) for group in range(self.re.groups + 1))

    def group(self, *groups: Any) -> Any:
        """The text of the match, of one capture, or a tuple for several. An unset capture gives None."""
        if len(groups) > 1:
            return tuple(self[group] for group in groups)
        return self[groups[0] if groups else 0]

    def groups(self, default: Any = None) -> tuple[Any, ...]:
        """The text of every capture."""
        return tuple(self._text(group, default) for group in range(1, self.re.groups + 1))

    def groupdict(self, default: Any = None) -> dict[str, Any]:
        """The text of every named capture."""
        return {name: self._text(reference, default) for name, reference in self._names.items()}

    def span(self, group: Any = 0, /) -> tuple[int, int]:
        """Where the match or a capture starts and ends; (-1, -1) if it is unset."""
        return self._span(self._reference(group))

    def start(self, group: Any = 0, /) -> int:
        return self.span(group)[0]

    def end(self, group: Any = 0, /) -> int:
        return self.span(group)[1]

    def expand(self, template: Any) -> Any:
        """The template with its escapes and references filled in, as `sub` does it."""
        return self._fill(self.re._template(template))

    def record(self: Any, *, timeout: float | None = None) -> Any:
        """The named captures as nested dicts and lists."""
        return self.re._recorder.record(self, timeout)

    def __getitem__(self, group: Any) -> Any:
        return self._text(self._reference(group), None)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"cannot set {name!r} of a 'rxlisp.Match' object")

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        return self.re._match_class

    @property
    def _began(self) -> int:
        return self._registers[self.re._stages.registers.began]  # type: ignore[no-any-return]

    @property
    def _names(self) -> dict[str, int]:
        names: dict[str, int] = self.re._stages.names
        return names

    def _reference(self, group: Any) -> int:
        if hasattr(type(group), "__index__"):
            if 0 <= (number := operator.index(group)) <= self.re.groups:
                return number
        elif self._names and group in self._names:
            return self._names[group]
        raise IndexError("no such group")

    def _span(self, reference: int) -> tuple[int, int]:
        group = reference if reference >= 0 else self._registers[-reference]
        return self._registers[SPANS + 2 * group], self._registers[SPANS + 2 * group + 1]

    def _text(self, reference: int, default: Any) -> Any:
        start, end = self._span(reference)
        return default if start == UNSET else slice_of(self.string, start, end)

    def _fill(self, template: Template) -> Any:
        empty = slice_of(self.string, 0, 0)
        return empty.join(
            [self._text(piece, empty) if isinstance(piece, int) else piece for piece in template]
        )
