"""The exceptions and warnings of every layer. Users get them from the top-level package."""

from __future__ import annotations

import re
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .places import Place


class PatternError(re.error):
    """A pattern is wrong. `msg` is the cause alone; `str()` adds the place."""

    __module__ = "rxlisp"

    def __init__(self, message: str, where: Place | None = None) -> None:
        super().__init__(message)
        self._where = where
        if where is None:
            return
        from .places import Span  # a program that compiles only common regexes never needs it

        if isinstance(where, Span):
            self.pattern, self.pos = where.source.text, where.start
            self.lineno, self.colno = where.line, where.column

    def __str__(self) -> str:
        return self._where.annotate(self.msg) if self._where else self.msg


class Untranslatable(PatternError):
    """The pattern is valid, but has no exact equivalent in the notation asked for."""

    __module__ = "rxlisp"


class MatchTimeout(TimeoutError):
    """A match ran for longer than its `timeout`."""

    __module__ = "rxlisp"


class PatternWarning(UserWarning):
    """A pattern is valid, but probably not what its author meant."""

    __module__ = "rxlisp"


class Doubt:
    """A likely misreading. Compiling warns of it, and `check` reports it under `code`."""

    __slots__ = ("code", "message", "where")

    def __init__(self, code: str, message: str, where: Place | None) -> None:
        self.code = code
        self.message = message  # what it means, and what to write instead
        self.where = where

    def warn(self) -> None:
        warn(PatternWarning(self.where.annotate(self.message) if self.where else self.message))


def warn(warning: Warning) -> None:
    """Warns at the user's own line: the nearest frame outside this package."""
    import warnings

    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "rxlisp":
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
