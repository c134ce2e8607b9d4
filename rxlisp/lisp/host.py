"""A host Lisp's kinds of value, to and from the Python values that the rest of the package takes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from numbers import Number
from operator import attrgetter
from typing import Any, NamedTuple

import sexpdata

from ..language.table import FORMS
from ..syntax.atoms import escape
from ..syntax.data import Literal, is_host_symbol
from ..syntax.nested import rebuild
from ..tree.errors import PatternError


class Symbol(str):
    """Any host's symbol, in the shape that `compile` knows."""


class Kind(Enum):
    SYMBOL = auto()
    STRING = auto()
    NUMBER = auto()
    KEYWORD = auto()
    CHARACTER = auto()
    LITERAL = auto()
    PAIR = auto()
    SEQUENCE = auto()
    OTHER = auto()


class Atom(NamedTuple):
    """How to know, read and make the values of one kind. A `test` knows those that have no class."""

    cls: type | None = None
    read: Callable[[Any], Any] = str
    make: Callable[[Any], Any] | None = None
    test: Callable[[Any], object] | None = None

    @staticmethod
    def of(class_or_test: Any, read: Callable[[Any], Any], make: Callable[[Any], Any] | None = None) -> Atom:
        if isinstance(class_or_test, type):
            return Atom(class_or_test, read, make or class_or_test)
        return Atom(None, read, make, class_or_test)


class _Kinds(dict[type, Kind]):
    """A class has the kind of its nearest listed base, so a symbol may be a string, or the reverse."""

    def __missing__(self, cls: type) -> Kind:
        is_hys_keyword = (cls.__module__, cls.__name__) == ("hy.models", "Keyword")
        kind = Kind.KEYWORD if is_hys_keyword else next(self[base] for base in cls.__mro__ if base in self)
        self[cls] = kind
        return kind


@dataclass
class Host:
    """The keywords of `install` that describe data. The defaults describe Python's own values."""

    atoms: dict[Kind, Atom] = field(default_factory=dict)
    pair: type | None = None
    car: Callable[[Any], Any] = attrgetter("car")
    cdr: Callable[[Any], Any] = attrgetter("cdr")
    make_pair: Callable[[Any, Any], Any] | None = None
    sequence: type | None = None
    make_list: Callable[[list[Any]], Any] | None = None
    nil: Any = None
    true: Any = True
    false: Any = False

    def __post_init__(self) -> None:
        atoms = self.atoms = (
            dict.fromkeys(Kind, Atom()) | {Kind.KEYWORD: Atom(read=attrgetter("name"))} | self.atoms
        )
        named = [
            (object, Kind.OTHER),
            (bool, Kind.OTHER),
            (list, Kind.SEQUENCE),
            (tuple, Kind.SEQUENCE),
            (self.sequence, Kind.SEQUENCE),
            (self.pair, Kind.PAIR),
            *[(atoms[kind].cls, kind) for kind in reversed(Kind)],
        ]
        self.kinds = _Kinds({cls: kind for cls, kind in named if cls})
        self.tests = [(atom.test, kind) for kind, atom in atoms.items() if atom.test]
        self.string_text: Callable[[Any], str] = atoms[Kind.STRING].read
        self.make_string, self.make_symbol = atoms[Kind.STRING].make, atoms[Kind.SYMBOL].make

    # From the host

    def kind_of(self, value: Any) -> Kind:
        kind = self.kinds[type(value)]
        if kind is Kind.PAIR or kind is Kind.SEQUENCE:
            return kind
        return next((tested for test, tested in self.tests if test(value)), kind)

    def text(self, value: Any) -> Any:
        """A host's string as a `str`. Anything else is left for its user to take or refuse."""
        return self.string_text(value) if self.kinds[type(value)] is Kind.STRING else value

    def name(self, value: Any) -> Any:
        """An atom as a plain `str` or number. Anything else is left as it is."""
        kind = self.kind_of(value)
        if kind not in (Kind.PAIR, Kind.SEQUENCE, Kind.OTHER):
            value = self.atoms[kind].read(value)
        if kind is Kind.NUMBER:
            return _whole(value)
        return str.__str__(value) if isinstance(value, str) else value

    def to_form(self, value: Any) -> Any:
        """Nested lists of the same shape as `value`, even a cyclic one: `compile` knows the limits."""
        copies: dict[int, list[Any]] = {}
        originals: list[Any] = []

        def convert(item: Any) -> Any:
            if not self.is_list(item):
                return self._to_leaf(item)
            if id(item) not in copies:
                copies[id(item)] = []
                originals.append(item)
            return copies[id(item)]

        form = convert(value)
        for original in originals:
            items = self.items(original)
            copy = copies[id(original)]
            copy += map(convert, items)
            if items and self.kind_of(items[0]) is Kind.KEYWORD:
                copy[0] = Symbol(self.name(items[0]))
        return form

    def is_list(self, value: Any) -> bool:
        if value is self.nil or isinstance(value, (sexpdata.Quoted, sexpdata.Delimiters)):
            return False
        return self.kinds[type(value)] in (Kind.PAIR, Kind.SEQUENCE)

    def _to_leaf(self, value: Any) -> Any:
        if value is self.nil or value is self.false:
            return None
        if value is self.true:
            return True
        kind = self.kind_of(value)
        if kind is Kind.SYMBOL:
            name = self.name(value)
            return value if is_host_symbol(value) and name == str.__str__(value) else Symbol(name)
        if kind is Kind.KEYWORD:
            return [Symbol("quote"), Symbol(self.name(value))]
        if kind is Kind.CHARACTER:
            return Literal(self.name(value))
        return self.name(value) if kind in (Kind.NUMBER, Kind.LITERAL) else self.text(value)

    def items(self, rest: Any, dot: Symbol | None = None) -> list[Any]:
        """The items of a list. It may be a dotted one if there is a `dot` to put before its tail."""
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
        if dot:
            return [*items, dot, rest]
        shown = f"({self.name(items[0])} ... . {self.name(rest)})"
        raise PatternError(f"a pattern cannot hold a dotted list, as in {shown}")

    # To the host

    def from_text(self, text: str) -> Any:
        return self.make_string(text) if self.make_string else text

    def from_name(self, name: str) -> Any:
        return self.make_symbol(name) if self.make_symbol else self.from_text(name)

    def from_number(self, number: int) -> Any:
        make = self.atoms[Kind.NUMBER].make
        return make(number) if make else number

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

    def from_record(self, record: dict[str, Any]) -> Any:
        return rebuild(record, _values, self._from_value)

    def _from_value(self, value: Any, inner: list[Any]) -> Any:
        if isinstance(value, dict):
            return self.from_list(list(map(self.from_entry, map(self.from_name, value), inner)))
        if isinstance(value, list):
            return self.from_list(inner)
        if isinstance(value, float):
            return self._from_float(value)
        if isinstance(value, int):
            return self.from_number(value)
        return self.false if value is None else self.from_text(value)

    def _from_float(self, value: float) -> Any:
        """The host's number, unless that holds only whole ones."""
        number = self.atoms[Kind.NUMBER]
        with suppress(TypeError, ValueError, OverflowError):
            if number.make and number.read(made := number.make(value)) == value:
                return made
        return value

    def from_form(self, form: Any) -> Any:
        return rebuild(form, _arguments, self._from_part)

    def _from_part(self, form: Any, items: list[Any]) -> Any:
        if form is None or isinstance(form, bool):
            return self.true if form else self.false
        if isinstance(form, str):
            return self._from_string(form)
        if not isinstance(form, list):
            return self.from_number(form) if isinstance(form, int) else form
        if not isinstance(head := form[0], str):
            return self.from_list(items)
        if self.make_symbol and not items and (head not in FORMS or FORMS[head].bare):
            return self.make_symbol(head)
        return self.from_list([self.from_name(head), *items])

    def _from_string(self, text: str) -> Any:
        """A string of a pattern, as data that means the same when it comes back."""
        make = self.atoms[Kind.LITERAL].make or self.make_string
        if not isinstance(text, Literal):
            return make(text) if make else text
        plain, make_character = str.__str__(text), self.atoms[Kind.CHARACTER].make
        if make_character and len(text) == 1:
            return make_character(plain)
        if make and escape(plain) != plain:
            return self.from_list([self.from_name("lit"), make(plain)])
        return make(plain) if make else text


def _whole(number: Any) -> Any:
    """An `int`, unless that would drop a fraction: then a `float`, which is refused where it is used."""
    if isinstance(number, Number) and not isinstance(number, int):
        real: Any = number
        return int(real) if float(real).is_integer() else float(real)
    return int(number)


def _values(value: Any) -> Iterable[Any] | None:
    return value.values() if isinstance(value, dict) else value if isinstance(value, list) else None


def _arguments(form: Any) -> list[Any] | None:
    """The items of a list, but for the name that it starts with."""
    return form[isinstance(form[0], str) :] if isinstance(form, list) else None
