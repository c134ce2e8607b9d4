"""`Pattern` and `Match`: the extension's types where it was built, and else the Python interpreter's.

The bases here hold what does not depend on the interpreter. interface.pyi has the types that users see.
"""

from __future__ import annotations

import os
import re
from functools import cache
from types import GenericAlias, MappingProxyType

from ..engine.extension import load
from .template import parse  # not on demand, since a `__del__` at exit can import nothing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable, Mapping
    from typing import Any

    from ..engine.stages import Stages
    from ..tree.nodes import Tree
    from .interface import Match as Match
    from .interface import Pattern as Pattern
    from .origin import Origin
    from .recorder import Recorder
    from .template import Template


class _Unchanging:
    __slots__ = ()
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]

    def __copy__(self) -> object:
        return self

    def __deepcopy__(self, memo: object) -> object:
        return self

    def __dir__(self) -> list[str]:
        return dir(type(self))  # the default would list `__class__`, which may be that of `re`


class PatternBase(_Unchanging):
    __slots__ = ()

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
    def groupindex(self) -> Mapping[str, int]:
        """The number of each named capture; of the first, where several share a name."""
        numbers: dict[str, int] = {}
        for number, name in enumerate(self._stages.group_names, 1):
            if name is not None:
                numbers.setdefault(name, number)
        return MappingProxyType(numbers)

    @property
    def form(self) -> Any:
        """The pattern as nested lists, with its definitions expanded."""
        from ..language.unparse import to_form

        return to_form(self._tree)

    @property
    def backend(self) -> str:
        """Which interpreter runs it: "native" or "python"."""
        return "native" if native and type(self) is native.Pattern else "python"

    @property
    def linear(self) -> bool:
        """Whether matching takes time linear in the text, whatever the text."""
        return self._stages.linear

    def parse(self: Any, string: Any, *, timeout: float | None = None) -> Any:
        """The record of a match of the whole text. If there is none, `Mismatch` says where and why."""
        return self._recorder.parse(self, string, timeout)

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, PatternBase) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return self._origin.describe()

    def __reduce__(self) -> tuple[Any, ...]:
        return self._origin.reduce()

    @property
    def _key(self) -> Hashable:
        return self._origin.key()

    @property
    def _tree(self) -> Tree:
        return self._stages.tree

    # The extension asks for each of these once, and remembers it.

    @property
    def _recorder(self) -> Recorder:
        from .recorder import Recorder

        return Recorder(self._stages, native_pattern, native)

    @property
    def _flat_layout(self) -> object:
        return self._recorder.flat_layout()

    # `isinstance` believes `__class__`, so a library that asks for a `re.Pattern` takes ours. Such a library
    # may read `.pattern` as a regex, so an S-expression does not pass for one.

    @property
    def _is_regex(self) -> bool:
        return getattr(self._origin, "is_regex", False)

    @property
    def _pattern_class(self) -> type:
        return re.Pattern if self._is_regex else Pattern

    @property
    def _match_class(self) -> type:
        return re.Match if self._is_regex else Match

    __class__ = _pattern_class

    def _template(self, template: Any, timeout: float | None = None) -> Template:
        return parse(template, self._stages.groups, self._stages.names, timeout)


class MatchBase(_Unchanging):
    __slots__ = ()
    __iter__ = None  # otherwise `__getitem__` would make it iterable

    def captures(self: Any, group: Any = 0, /, *, timeout: float | None = None) -> Any:
        """Every text that a capture took on the way to this match, in the order in which they ended."""
        return self.re._recorder.captures(self, group, timeout)

    def spans(self: Any, group: Any = 0, /, *, timeout: float | None = None) -> Any:
        """The span of each of `captures`."""
        return self.re._recorder.spans(self, group, timeout)

    def _record(self: Any, *, timeout: float | None = None) -> Any:
        return self.re._recorder.record(self, timeout)

    def __repr__(self: Any) -> str:
        return f"<rxlisp.Match object; span={self.span()}, match={repr(self.group())[:50]}>"

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("cannot pickle 'rxlisp.Match' object")


native = load(PatternBase, MatchBase)  # None where the extension was not built


def choose_backend(name: str | None) -> str:
    """The backend asked for, else that of RXLISP_BACKEND, else native where it was built."""
    chosen = (os.environ.get("RXLISP_BACKEND") or None) if name is None else name
    if chosen is None:
        return "native" if native else "python"
    if chosen not in ("native", "python"):
        setting = "RXLISP_BACKEND" if name is None else "backend"
        raise ValueError(f"{setting} must be 'native' or 'python', not {chosen!r}")
    if chosen == "native" and not native:
        raise ValueError("the native backend was not built; reinstall rxlisp with a C compiler present")
    return chosen


def native_pattern(stages: Stages, origin: Origin | None = None) -> Any:
    from_plain_text = type(getattr(origin, "source", "")) in (str, bytes)
    pattern = native.make_pattern(stages, origin, holds_user_objects=not from_plain_text)
    del stages.core, stages.registers  # the extension has its own copies
    return pattern


@cache
def python_pattern_class() -> Any:
    """The class of the Python interpreter's patterns, which most programs never load."""
    from .python_pattern import derive

    if native:
        return derive(native.Pattern, native.Match, native.allocate)
    return derive(PatternBase, MatchBase, object.__new__)


if not TYPE_CHECKING:
    Pattern = native.Pattern if native else python_pattern_class()
    Match = native.Match if native else Pattern._match_type
