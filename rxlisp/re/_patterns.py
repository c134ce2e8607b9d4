"""The `Pattern` of a regex: from the cache, from a pickle, or compiled afresh."""

from __future__ import annotations

import operator
import re
import sys

from ..api.classes import Pattern, choose_backend, native
from ..chars.tables import stored_text
from ..engine.stages import Stages
from ..tree.errors import warn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable
    from typing import Any

    from ..tree.nodes import Tree

_GENERATION = 512
_PICKLE_FORMAT = 1
_LONGEST_REPR = 200
_TEMPLATE = 1  # `re.TEMPLATE`, until Python 3.13
_ASCII, _DEBUG, _UNICODE = int(re.ASCII), int(re.DEBUG), int(re.UNICODE)

# The cache has two generations. When the recent one is full it becomes the older one, from which a pattern
# moves back when it is used. So a hit is one look-up, and the patterns used last are kept. Each step is
# atomic, so there is no lock: at worst two threads compile the same regex.
_recent: dict[tuple[type, object, int], Pattern] = {}
_older: dict[tuple[type, object, int], Pattern] = {}


def pattern_for(regex: Any, flags: int) -> Pattern:
    kind = type(regex)
    if kind is Pattern and not flags:
        return regex  # type: ignore[no-any-return]
    try:
        return _recent[kind, regex, flags]
    except KeyError:
        pass
    return _not_recent(regex, flags)


def _not_recent(regex: Any, flags: int) -> Pattern:
    global _recent, _older
    if isinstance(regex, (Pattern, re.Pattern)):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return regex if isinstance(regex, Pattern) else pattern_for(regex.pattern, regex.flags)
    if not isinstance(regex, (str, bytes)):
        raise TypeError("first argument must be string or compiled pattern")
    flags = operator.index(flags)
    key = type(regex), regex, flags
    pattern = _older.pop(key, None)
    if pattern is None:
        if flags & _TEMPLATE and (3, 11) <= sys.version_info < (3, 13):
            warn(DeprecationWarning("The re.TEMPLATE/re.T flag is deprecated. Don't use it."))
        pattern = compile_afresh(regex, flags)
    if not flags & _DEBUG:
        if len(_recent) >= _GENERATION:
            _recent, _older = {}, _recent
        _recent[key] = pattern
    return pattern


def forget() -> None:
    _recent.clear()
    _older.clear()


def compile_afresh(regex: str | bytes, flags: int) -> Pattern:
    if choose_backend(None) == "native" and (pattern := compile_common(regex, flags)) is not None:
        return pattern
    from ..api.pattern import build
    from ._strict_parser import parse

    tree, flags = parse(regex, flags)
    if flags & _DEBUG:
        from ..language.unparse import to_text

        print(to_text(tree), end="")
    return build(tree, RegexOrigin(regex, flags))


def compile_common(regex: str | bytes, flags: int) -> Pattern | None:
    """The fast path, by native/regex/reader.h. Gives None if the regex is left to the dialect's parser."""
    if (read := native.read_common_regex(regex, flags, _unicode_row)) is None:
        return None
    core, flags, group_names, names = read
    origin = RegexOrigin(regex, flags)
    stages = Stages.of_native_core(core, isinstance(regex, bytes), group_names, names, origin.read_tree)
    pattern: Pattern = native.make_pattern(stages, origin, holds_user_objects=type(regex) not in (str, bytes))
    return pattern


def _unicode_row(name: str) -> str:
    if (row := stored_text(name)) is not None:
        return row
    from ..tree.classes import find_row

    return find_row(name)


def _unpickle(version: int, *fields: Any) -> Pattern:
    """Stored pickles name this function, so it keeps its name and reads every earlier format."""
    if version > _PICKLE_FORMAT:
        raise ValueError(f"this pattern was pickled in format {version}; upgrade rxlisp to load it")
    pattern, flags = fields
    return pattern_for(pattern, flags)


_unpickle.__module__ = "rxlisp.re"


class RegexOrigin:
    """A `pattern` of None is the joined `phrases` of a `Scanner`."""

    __slots__ = ("pattern", "source", "is_regex", "flags", "_phrases")

    def __init__(self, pattern: Any, flags: int, phrases: Tree | None = None) -> None:
        self.pattern = self.source = pattern
        self.is_regex = pattern is not None
        self.flags = flags | _UNICODE if isinstance(pattern, str) and not flags & _ASCII else flags
        self._phrases = phrases

    def read_tree(self) -> Tree:
        from ._strict_parser import parse

        return parse(self.pattern, self.flags)[0]

    def key(self) -> Hashable:
        # Bytes are told apart first, because comparing them with a str may raise a BytesWarning.
        return isinstance(self.pattern, bytes), self._phrases or self.pattern, self.flags

    def describe(self) -> str:
        source = repr(self.pattern)[:_LONGEST_REPR]
        flags = self.flags & ~int(re.UNICODE) if isinstance(self.pattern, str) else self.flags
        return f"re.compile({source}, {_flag_names(flags)})" if flags else f"re.compile({source})"

    def reduce(self) -> tuple[Any, ...]:
        if self.pattern is None:
            raise TypeError("cannot pickle the pattern of a Scanner")
        return _unpickle, (_PICKLE_FORMAT, self.pattern, self.flags)


def _flag_names(flags: int) -> str:
    known = [flag for flag in sorted(set(re.RegexFlag.__members__.values())) if flags & int(flag)]
    unknown = flags - sum(known)
    return "|".join([f"re.{flag.name}" for flag in known] + [hex(unknown)] * bool(unknown))
