"""Patterns for a Lisp that is written in Python."""

from __future__ import annotations

from collections.abc import Callable, MutableMapping
from operator import attrgetter
from typing import Any

from ..api.environment import Environment
from .errors import with_lisp_errors
from .host import Atom, Host, Kind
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
    number: type | Callable[[Any], object] | None = None,
    number_value: Callable[[Any], Any] = lambda number: number,
    make_number: Callable[[int], Any] | None = None,
    keyword: type | Callable[[Any], object] | None = None,
    keyword_name: Callable[[Any], str] = lambda keyword: str(keyword).removeprefix(":"),
    character: type | Callable[[Any], object] | None = None,
    character_text: Callable[[Any], str] = str,
    make_character: Callable[[str], Any] | None = None,
    literal: type | Callable[[Any], object] | None = None,
    literal_text: Callable[[Any], str] = str,
    make_literal: Callable[[str], Any] | None = None,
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
    error: Callable[[str], BaseException] | None = None,
) -> None:
    """Adds `rx-match`, `rx-search` and the other procedures to an interpreter's global variables.

    With no keywords they speak Python's lists, `str` and `False`, and take an instance of a `str` subclass
    named `Symbol` as a symbol. A host with values of its own gives their classes as `symbol`, `string`,
    `pair` (a cons cell) and `sequence` (a list that can be iterated). Each class is called to make a value,
    unless its `make_` keyword is given, and is read with the keywords next to it. `nil` is the empty list.
    Likewise for `number`, `keyword`, `character` and `literal` (a string as it stands in quoted code, where
    that is not a string); each of these four may be a test of a value in place of a class.

    Each procedure is stored as `namespace[key(name)] = wrap(function)`, and a procedure of the host's is run
    as `call(procedure, *arguments)`. Patterns see the names in `environment`, by default a new one.
    `error(message)` gives, or raises, the host's own exception for a bad pattern or argument.
    """
    host = Host(
        atoms={
            Kind.KEYWORD: Atom.of(keyword, keyword_name),
            Kind.CHARACTER: Atom.of(character, character_text, make_character),
            Kind.LITERAL: Atom.of(literal, literal_text, make_literal),
            Kind.NUMBER: Atom.of(number, number_value, make_number),
            Kind.STRING: Atom(string, string_text, make_string or string),
            Kind.SYMBOL: Atom(symbol, symbol_name, make_symbol or symbol),
        },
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
    environment = environment or Environment()
    for name, method in Procedures(host, environment, call).by_name().items():
        function: Any = with_lisp_errors(name, method, error)
        function._environment = environment  # for Hy's macro, which shares the definitions
        namespace[key(name)] = wrap(function)
