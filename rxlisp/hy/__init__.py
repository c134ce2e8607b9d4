"""The `rx` macro for Hy: `(require rxlisp.hy [rx])`."""

from __future__ import annotations

import sys
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from hy.errors import HyMacroExpansionError
from hy.models import Expression, Integer, List, Symbol

from ..api.environment import Environment
from ..api.pattern import Pattern
from ..api.trees import to_tree
from ..language.hints import UNKNOWN_FORM
from ..language.notation import to_data
from ..lisp.cache import PatternCache
from ..lisp.host import Host
from ..lisp.misreadings import warn_if_words
from ..syntax import forms
from ..syntax.data import InData, Literal, adopt, is_host_symbol
from ..syntax.nested import rebuild
from ..tree.errors import PatternError

_UNQUOTE, _SPLICE = "unquote", "unquote-splice"

_NO_DEFINITIONS = Environment()


def _rx(_hy_compiler: Any, *body: Any) -> Any:
    """Compiles its forms as a pattern. `~x` and `~@xs` put in patterns, numbers and literal text."""
    alone = len(body) == 1 and isinstance(body[0], (Expression, List)) and not _is_hole(body[0])
    code: list[Any] = []
    model = _cut_holes(body[0] if alone else Expression([Symbol("seq"), *body]), code)
    try:
        if not code:
            _check(model, _hy_compiler)
        template = _frozen(to_data(forms.List([adopt(model)], InData())))
    except PatternError as error:
        raise _at_source(error, _hy_compiler) from None
    # Not `hy.I`: a function made by `hy.eval` outlives the name `hy`.
    package = Expression([Symbol("__import__"), __name__])
    build = Expression([Symbol("."), package, Symbol("hy"), Symbol("_build")])
    return Expression([build, template, *code])


_hy_macros = {"rx": _rx}


def _check(model: Any, compiler: Any) -> None:
    environment = _environment_of(vars(compiler.module))
    try:
        to_tree(model, names=environment._names)
    except PatternError as error:
        # A module is compiled before any of it runs, so what it defines is not yet known.
        source = compiler.source or ""
        may_define = environment is not _NO_DEFINITIONS or "rx-define" in source or "rxlisp.lisp" in source
        if not (may_define and error.msg.startswith(UNKNOWN_FORM)):
            raise


def _environment_of(variables: dict[str, Any]) -> Environment:
    """The definitions of the procedures that were installed in a module, or imported into it."""
    return getattr(variables.get("rx_define"), "_environment", _NO_DEFINITIONS)


@lru_cache(maxsize=64)
def _cache_for(environment: Environment) -> PatternCache:
    host = Host()
    return PatternCache(host, environment, host.to_form)


def _is_hole(model: Any) -> bool:
    return isinstance(model, Expression) and len(model) == 2 and model[0] in map(Symbol, (_UNQUOTE, _SPLICE))


def _cut_holes(model: Any, code: list[Any]) -> Any:
    """Moves each unquoted expression to `code`, and leaves its index there in its place."""

    def items_of(part: Any) -> Any:
        return part if isinstance(part, (Expression, List)) and not _is_hole(part) else None

    def cut(part: Any, items: list[Any]) -> Any:
        if _is_hole(part):
            code.append(part[1])
            return Expression([part[0], Integer(len(code) - 1)])
        return part if items_of(part) is None else Expression(items).replace(part, recursive=False)

    return rebuild(model, items_of, cut)


def _frozen(data: Any) -> Any:
    """Nested tuples, which Python stores in compiled code as one constant."""
    return rebuild(
        data,
        lambda part: part if isinstance(part, list) else None,
        lambda part, items: tuple(items) if isinstance(part, list) else part,
    )


def _at_source(error: PatternError, compiler: Any) -> Any:
    where, place = error._where, compiler.this
    if isinstance(where, InData) and where.line is not None:
        place = SimpleNamespace(start_line=where.line, start_column=where.column, end_column=where.column)
    # Without the source, Hy shows no line, and so the message must.
    message = error.msg if compiler.source else str(error)
    return HyMacroExpansionError(message, place, compiler.filename, compiler.source)


def _build(template: tuple[Any, ...], *values: Any) -> Pattern:
    """What `rx` expands to. Users' compiled files call it, so its name and arguments must not change."""
    cache = _cache_for(_environment_of(sys._getframe(1).f_globals))
    return cache.compile(_filled(template, values) if values else template)


def _filled(template: tuple[Any, ...], values: tuple[Any, ...]) -> list[Any]:
    def items_of(part: Any) -> Any:
        return part if isinstance(part, tuple) and part[0] not in (_UNQUOTE, _SPLICE) else None

    def fill(part: Any, items: list[Any]) -> list[Any]:
        """The forms that take the place of one part."""
        if not isinstance(part, tuple):
            return [part]
        if part[0] == _UNQUOTE:
            warn_if_words(values[part[1]], "~@")
            return [_as_text(values[part[1]])]
        if part[0] == _SPLICE:
            return list(map(_as_text, values[part[1]] or ()))
        return [[form for each in items for form in each]]

    form: list[Any] = rebuild(template, items_of, fill)[0]
    return form


def _as_text(value: Any) -> Any:
    """A string as one in which no character is special. Any other value is left as it is."""
    if isinstance(value, (bytes, bytearray)):
        return Literal(value.decode("latin-1"))
    return Literal(str.__str__(value)) if isinstance(value, str) and not is_host_symbol(value) else value
