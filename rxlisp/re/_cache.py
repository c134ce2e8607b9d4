"""Compiles regexes, and remembers the latest."""

from __future__ import annotations

import operator
import re
import sys
from contextlib import suppress
from typing import Any

from ..api.pattern import Pattern, build
from ..tree.errors import warn
from ._origin import RegexOrigin
from ._reader import TEMPLATE_BIT, read

_MOST_PATTERNS = 512
_ASCII, _DEBUG, _UNICODE = int(re.ASCII), int(re.DEBUG), int(re.UNICODE)

patterns: dict[tuple[type, object, int], Pattern] = {}


def pattern_for(regex: Any, flags: int) -> Pattern:
    if isinstance(regex, Pattern) and not flags:
        return regex
    try:
        return patterns[type(regex), regex, flags]
    except KeyError:
        pass
    if isinstance(regex, (Pattern, re.Pattern)):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return pattern_for(regex.pattern, regex.flags)
    if not isinstance(regex, (str, bytes)):
        raise TypeError("first argument must be string or compiled pattern")
    flags = operator.index(flags)
    if flags & TEMPLATE_BIT and (3, 11) <= sys.version_info < (3, 13):
        warn(DeprecationWarning("The re.TEMPLATE/re.T flag is deprecated. Don't use it."))
    pattern = compile_afresh(regex, flags)
    if not flags & _DEBUG:
        if len(patterns) >= _MOST_PATTERNS:
            with suppress(RuntimeError, StopIteration):  # another thread may be changing the cache
                patterns.pop(next(iter(patterns)), None)
        patterns[type(regex), regex, flags] = pattern
    return pattern


def compile_afresh(regex: str | bytes, flags: int) -> Pattern:
    tree, flags = read(regex, flags)
    if not (tree.binary or flags & _ASCII):
        flags |= _UNICODE
    if flags & _DEBUG:
        from ..language.unparse import to_text

        print(to_text(tree), end="")
    return build(tree, RegexOrigin(regex, flags, tree))
