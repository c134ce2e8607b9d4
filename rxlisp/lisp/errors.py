"""Errors as a Lisp's users should see them: under the procedure's Lisp name, and of the host's own class."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

from ..tree.errors import PatternError


def call_host(call: Callable[..., Any], procedure: Any, *arguments: Any) -> Any:
    """Runs a procedure of the host's. This frame in a traceback shows that the error is not ours."""
    return call(procedure, *arguments)


def with_lisp_errors(
    name: str, method: Callable[..., Any], make_error: Callable[[str], BaseException] | None
) -> Callable[..., Any]:
    @wraps(method)
    def procedure(*arguments: Any, **keywords: Any) -> Any:
        try:
            return method(*arguments, **keywords)
        except (PatternError, TypeError, ValueError, IndexError) as error:
            if error.__traceback__ and not error.__traceback__.tb_next:  # the method was never entered
                given = len(arguments) + len(keywords)
                message = f"{name}: wrong arguments, {given} given; write {_usage(name, method)}"
                raise (make_error or TypeError)(message) from None
            if make_error is None or _is_the_hosts(error):
                raise
            raise make_error(f"{name}: {str(error).removeprefix(f'{name}: ')}") from error

    procedure.__name__ = procedure.__qualname__ = method.__name__
    return procedure


def _usage(name: str, method: Callable[..., Any]) -> str:
    from inspect import signature

    parameters = signature(method).parameters.values()
    words = [each.name if each.default is each.empty else f"[{each.name}]" for each in parameters]
    return f"({' '.join([name, *words])})"


def _is_the_hosts(error: BaseException) -> bool:
    from traceback import walk_tb

    return any(frame.f_code is call_host.__code__ for frame, _ in walk_tb(error.__traceback__))
