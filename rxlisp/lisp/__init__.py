"""Patterns for a Lisp that is written in Python."""

from __future__ import annotations

from collections.abc import Callable, MutableMapping
from operator import attrgetter
from typing import Any

from ..api.environment import Environment
from .host import Host
from .procedures import Procedures

__all__ = ["install"]


def install(
    namespace: MutableMapping[Any, Any],
    *,
    environment: Environment | None = None,
    symbol: type | None = None,
    symbol_name: Callable[[Any], str] = str,
    make_symbol: Callable[[str], Any] | None = None,
    string: type | None = None,
    string_text: Callable[[Any], str] = str,
    make_string: Callable[[str], Any] | None = None,
    pair: type | None = None,
    car: Callable[[Any], Any] = attrgetter("car"),
    cdr: Callable[[Any], Any] = attrgetter("cdr"),
    make_pair: Callable[[Any, Any], Any] | None = None,
    sequence: type | None = None,
    make_list: Callable[[list[Any]], Any] | None = None,
    nil: Any = None,
    true: Any = True,
    false: Any = False,
    key: Callable[[str], Any] = str,
    wrap: Callable[[Callable[..., Any]], Any] = lambda function: function,
    call: Callable[..., Any] = lambda procedure, *arguments: procedure(*arguments),
) -> None:
    """Adds `rx-match`, `rx-search` and the other procedures to an interpreter's global variables.

    With no keywords they speak Python's lists, `str` and `False`, and take an instance of a `str` subclass
    named `Symbol` as a symbol. A host with values of its own gives their classes as `symbol`, `string`,
    `pair` (a cons cell) and `sequence` (a list that can be iterated). Each class is called to make a value,
    unless its `make_` keyword is given, and is read with the keywords next to it. `nil` is the empty list.

    Each procedure is stored as `namespace[key(name)] = wrap(function)`, and a procedure of the host's is run
    as `call(procedure, *arguments)`. Patterns see the names in `environment`, by default a new one.
    """
    host = Host(
        symbol=symbol,
        symbol_name=symbol_name,
        make_symbol=make_symbol or symbol,
        string=string,
        string_text=string_text,
        make_string=make_string or string,
        pair=pair,
        car=car,
        cdr=cdr,
        make_pair=make_pair or pair,
        sequence=sequence,
        make_list=make_list or sequence,
        nil=nil,
        true=true,
        false=false,
    )
    for name, function in Procedures(host, environment or Environment(), call).by_name().items():
        namespace[key(name)] = wrap(function)
