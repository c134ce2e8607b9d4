"""`sub`, `subn` and `split` from Python 3.13 on, which warn of a count that is given by position.

They do the work themselves in the usual case, since passing it on would cost a third more.
"""

from __future__ import annotations

from functools import wraps

from ..tree.errors import warn
from ._patterns import pattern_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    _Function = Callable[..., Any]


class _Omitted(int):
    """A zero that no caller can have given."""


_OMITTED = _Omitted()


def counting(plain: _Function) -> _Function:
    counts = plain.__name__ == "subn"

    @wraps(plain)
    def checked(
        pattern: Any, repl: Any, string: Any, *late: Any, count: int = _OMITTED, flags: int = _OMITTED
    ) -> Any:
        if late:
            return _call_warned(plain, (pattern, repl, string, *late), count=count, flags=flags)
        if counts:
            return pattern_for(pattern, flags).subn(repl, string, count)
        return pattern_for(pattern, flags).sub(repl, string, count)

    return checked


def splitting(plain: _Function) -> _Function:
    @wraps(plain)
    def checked(
        pattern: Any, string: Any, *late: Any, maxsplit: int = _OMITTED, flags: int = _OMITTED
    ) -> Any:
        if late:
            return _call_warned(plain, (pattern, string, *late), maxsplit=maxsplit, flags=flags)
        return pattern_for(pattern, flags).split(string, maxsplit)

    return checked


def _call_warned(plain: _Function, arguments: tuple[Any, ...], **keywords: int) -> Any:
    given = {name: value for name, value in keywords.items() if value is not _OMITTED}
    names = plain.__code__.co_varnames[: plain.__code__.co_argcount]
    # A call with too many arguments, or one given twice, gets its TypeError alone.
    if len(arguments) <= len(names) and given.keys().isdisjoint(names[: len(arguments)]):
        warn(DeprecationWarning(f"{next(iter(keywords))!r} is passed as positional argument"))
    return plain(*arguments, **given)
