"""A host Lisp's kinds of value, to and from the Python values that the rest of the package takes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import sexpdata

from ..language.table import FORMS
from ..syntax.data import is_host_symbol
from ..syntax.nested import rebuild
from ..tree.errors import PatternError


class Symbol(str):
    """Any host's symbol, in the shape that `compile` knows."""


class Kind(Enum):
    SYMBOL = auto()
    STRING = auto()
    PAIR = auto()
    SEQUENCE = auto()
    OTHER = auto()


class _Kinds(dict[type, Kind]):
    """A class has the kind of its nearest listed base, so a symbol may be a string, or the reverse."""

    def __missing__(self, cls: type) -> Kind:
        kind = self[cls] = next(self[base] for base in cls.__mro__ if base in self)
        return kind


@dataclass
class Host:
    """The keywords of `install` that describe data, with their defaults filled in."""

    symbol: type | None
    symbol_name: Callable[[Any], str]
    make_symbol: Callable[[str], Any] | None
    string: type | None
    string_text: Callable[[Any], str]
    make_string: Callable[[str], Any] | None
    pair: type | None
    car: Callable[[Any], Any]
    cdr: Callable[[Any], Any]
    make_pair: Callable[[Any, Any], Any] | None
    sequence: type | None
    make_list: Callable[[list[Any]], Any] | None
    nil: Any
    true: Any
    false: Any
    kinds: dict[type, Kind] = field(init=False)

    def __post_init__(self) -> None:
        named = [
            (object, Kind.OTHER),
            (list, Kind.SEQUENCE),
            (tuple, Kind.SEQUENCE),
            (self.sequence, Kind.SEQUENCE),
            (self.pair, Kind.PAIR),
            (self.string, Kind.STRING),
            (self.symbol, Kind.SYMBOL),
        ]
        self.kinds = _Kinds({cls: kind for cls, kind in named if cls})

    # From the host

    def text(self, value: Any) -> Any:
        """A host's string as a `str`. Anything else is left for its user to take or refuse."""
        return self.string_text(value) if self.kinds[type(value)] is Kind.STRING else value

    def name(self, value: Any) -> Any:
        """A symbol or a string as a plain `str`. Anything else is left as it is."""
        value = self.symbol_name(value) if self.kinds[type(value)] is Kind.SYMBOL else self.text(value)
        return str.__str__(value) if isinstance(value, str) else value

    def to_form(self, value: Any) -> Any:
        """Nested lists of the same shape as `value`, even a cyclic one: `compile` knows the limits."""
        copies: dict[int, list[Any]] = {}
        originals: list[Any] = []

        def convert(item: Any) -> Any:
            if not self._is_list(item):
                return self._to_leaf(item)
            if id(item) not in copies:
                copies[id(item)] = []
                originals.append(item)
            return copies[id(item)]

        form = convert(value)
        for original in originals:
            copies[id(original)] += map(convert, self._items(original))
        return form

    def _is_list(self, value: Any) -> bool:
        if value is self.nil or isinstance(value, (sexpdata.Quoted, sexpdata.Delimiters)):
            return False
        return self.kinds[type(value)] in (Kind.PAIR, Kind.SEQUENCE)

    def _to_leaf(self, value: Any) -> Any:
        if value is self.nil or value is self.false:
            return None
        if value is self.true:
            return True
        if self.kinds[type(value)] is not Kind.SYMBOL:
            return self.text(value)
        name = self.name(value)
        return value if is_host_symbol(value) and name == str.__str__(value) else Symbol(name)

    def _items(self, rest: Any) -> list[Any]:
        cells: dict[int, Any] = {}
        while rest is not self.nil and self.kinds[type(rest)] is Kind.PAIR:
            if id(rest) in cells:
                raise PatternError("the pattern is cyclic: a list never ends")
            cells[id(rest)] = rest
            rest = self.cdr(rest)
        items = list(map(self.car, cells.values()))
        if rest is self.nil:
            return items
        if self.kinds[type(rest)] is Kind.SEQUENCE:
            return [*items, *rest]
        shown = f"({self.name(items[0])} ... . {self.name(rest)})"
        raise PatternError(f"a pattern cannot hold a dotted list, as in {shown}")

    # To the host

    def from_text(self, text: str) -> Any:
        return self.make_string(text) if self.make_string else text

    def from_name(self, name: str) -> Any:
        return self.make_symbol(name) if self.make_symbol else self.from_text(name)

    def from_list(self, items: list[Any]) -> Any:
        if self.make_list:
            return self.make_list(items)
        if not self.make_pair:
            return items
        rest = self.nil
        for item in reversed(items):
            rest = self.make_pair(item, rest)
        return rest

    def from_entry(self, key: Any, value: Any) -> Any:
        """An item of an association list."""
        return self.make_pair(key, value) if self.make_pair else self.from_list([key, value])

    def from_form(self, form: Any) -> Any:
        return rebuild(form, _arguments, self._from_part)

    def _from_part(self, form: Any, items: list[Any]) -> Any:
        if form is None or isinstance(form, bool):
            return self.true if form else self.false
        if not isinstance(form, list):
            return self.from_text(form) if isinstance(form, str) else form
        if not isinstance(head := form[0], str):
            return self.from_list(items)
        if self.make_symbol and not items and (head not in FORMS or FORMS[head].bare):
            return self.make_symbol(head)
        return self.from_list([self.from_name(head), *items])


def _arguments(form: Any) -> list[Any] | None:
    """The items of a list, but for the name that it starts with."""
    return form[isinstance(form[0], str) :] if isinstance(form, list) else None
