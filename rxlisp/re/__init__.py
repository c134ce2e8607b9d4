"""A replacement for the standard `re` module: `from rxlisp import re`.

The flags, `error` and `escape` are the standard module's own objects, so code may mix the two.
"""

from __future__ import annotations

import re as _re
import sys as _sys
from re import ASCII as ASCII
from re import DEBUG as DEBUG
from re import DOTALL as DOTALL
from re import IGNORECASE as IGNORECASE
from re import LOCALE as LOCALE
from re import MULTILINE as MULTILINE
from re import UNICODE as UNICODE
from re import VERBOSE as VERBOSE
from re import RegexFlag as RegexFlag
from re import error as error
from re import escape as escape

from ..api.match import Match as Match
from ..api.pattern import Pattern as Pattern
from ..tree.errors import warn as _warn
from . import _patterns, _positional
from ._patterns import _unpickle as _unpickle
from ._patterns import pattern_for as _compile
from ._scanner import Scanner as Scanner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    _Regex = str | bytes | Pattern | _re.Pattern[Any]
else:
    __all__ = list(_re.__all__)

A, I, L, M, S, U, X = ASCII, IGNORECASE, LOCALE, MULTILINE, DOTALL, UNICODE, VERBOSE  # noqa: E741
if _sys.version_info >= (3, 11):
    NOFLAG = _re.NOFLAG
if _sys.version_info >= (3, 13):
    PatternError = error


def compile(pattern: _Regex, flags: int = 0) -> Pattern:
    """The `Pattern` of a regex."""
    return _compile(pattern, flags)


def match(pattern: _Regex, string: Any, flags: int = 0) -> Match | None:
    """The match at the start of `string`, or None."""
    return _compile(pattern, flags).match(string)


def fullmatch(pattern: _Regex, string: Any, flags: int = 0) -> Match | None:
    """The match of all of `string`, or None."""
    return _compile(pattern, flags).fullmatch(string)


def search(pattern: _Regex, string: Any, flags: int = 0) -> Match | None:
    """The first match in `string`, or None."""
    return _compile(pattern, flags).search(string)


def findall(pattern: _Regex, string: Any, flags: int = 0) -> list[Any]:
    """The text of every match, or of its groups if the pattern has any."""
    return _compile(pattern, flags).findall(string)


def finditer(pattern: _Regex, string: Any, flags: int = 0) -> Iterator[Match]:
    """Every match, in order."""
    return _compile(pattern, flags).finditer(string)


@_positional.keyword_from("count")
def sub(pattern: _Regex, repl: Any, string: Any, count: int = 0, flags: int = 0) -> Any:
    """`string` with each match replaced by `repl`: a template, or a function of the match."""
    return _compile(pattern, flags).sub(repl, string, count)


@_positional.keyword_from("count")
def subn(pattern: _Regex, repl: Any, string: Any, count: int = 0, flags: int = 0) -> tuple[Any, int]:
    """What `sub` gives, and the number of replacements."""
    return _compile(pattern, flags).subn(repl, string, count)


@_positional.keyword_from("maxsplit")
def split(pattern: _Regex, string: Any, maxsplit: int = 0, flags: int = 0) -> list[Any]:
    """The pieces of `string` between matches, with the text of each match's groups."""
    return _compile(pattern, flags).split(string, maxsplit)


def purge() -> None:
    """Forgets the compiled patterns. Call it after changing `RXLISP_BACKEND`."""
    _patterns.patterns.clear()


if _sys.version_info < (3, 13):
    T = TEMPLATE = _re.TEMPLATE

    def template(pattern: str | bytes, flags: int = 0) -> Pattern:
        """Compiles a regex that has no repeats. Deprecated, as in `re`."""
        if _sys.version_info >= (3, 11):
            _warn(DeprecationWarning("The re.template() function is deprecated. Use re.compile()."))
        return _patterns.compile_afresh(pattern, int(flags | TEMPLATE))
