"""The warning of newer Pythons about arguments given by position."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from ..tree.errors import warn

_Function = TypeVar("_Function", bound=Callable[..., Any])


def keyword_from(name: str) -> Callable[[_Function], _Function]:
    """From Python 3.13 on, warns when the parameter `name` is given by position."""

    def decorate(function: _Function) -> _Function:
        names = function.__code__.co_varnames[: function.__code__.co_argcount]
        position = names.index(name)

        @wraps(function)
        def checked(*args: Any, **keywords: Any) -> Any:
            # A call with too many arguments, or one given twice, gets its TypeError alone.
            if position < len(args) <= len(names) and keywords.keys().isdisjoint(names[: len(args)]):
                warn(DeprecationWarning(f"{name!r} is passed as positional argument"))
            return function(*args, **keywords)

        return cast(_Function, checked) if sys.version_info >= (3, 13) else function

    return decorate
