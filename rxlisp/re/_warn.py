"""Warnings that point at the user's own line."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from functools import wraps
from types import FrameType
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])


def warn(warning: Warning) -> None:
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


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
