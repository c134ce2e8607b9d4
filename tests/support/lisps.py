"""Small hosts for `rxlisp.lisp.install`, each with its own way to hold the same data."""

from dataclasses import dataclass, field
from operator import attrgetter, itemgetter

import sexpdata

import rxlisp.lisp


class Symbol(str):
    """Equal to the string of the same name, as in most small interpreters."""


class Text(str):
    pass


@dataclass(frozen=True)
class Atom:
    name: str


@dataclass
class Buffer:
    chars: list = field(default_factory=list)


@dataclass
class Cell:
    head: object
    tail: object


@dataclass
class Vector:
    items: list

    def __iter__(self):
        return iter(self.items)


def chain(make_pair, nil):
    def make_list(items):
        rest = nil
        for item in reversed(items):
            rest = make_pair(item, rest)
        return rest

    return make_list


class Lisp:
    """`lisp("(rx-all 'digit \\"1\\")")` evaluates calls, quoted data and constants."""

    def __init__(self, keywords, symbol=Symbol, string=str, make_list=list, true=True, false=False):
        self.symbol, self.string, self.make_list = symbol, string, make_list
        self.constants = {"#t": true, "#f": false}
        self.globals = {}
        rxlisp.lisp.install(self.globals, **keywords)

    def __call__(self, text):
        return [self._evaluate(item) for item in sexpdata.parse(text, nil=None, true=None)][-1]

    def data(self, text):
        return self(f"'{text}")

    def _evaluate(self, item):
        if isinstance(item, list):
            return self.globals[str(item[0])](*map(self._evaluate, item[1:]))
        if isinstance(item, sexpdata.Symbol) and str(item) in self.globals:
            return self.globals[str(item)]
        return self._quote(item.x if isinstance(item, sexpdata.Quoted) else item)

    def _quote(self, item):
        if isinstance(item, sexpdata.Quoted):
            item = [sexpdata.Symbol("quote"), item.x]
        if isinstance(item, list):
            return self.make_list([self._quote(each) for each in item])
        if isinstance(item, sexpdata.Symbol):
            return self.constants.get(str(item), self.symbol(str(item)))
        return self.string(item) if isinstance(item, str) else item


def plain_lisp(**keywords):
    return Lisp(keywords)


def lisp_with_bare_symbols():
    """Symbols are `str`, strings a subclass of it, and a pair is a tuple."""
    make_pair = lambda car, cdr: (car, cdr)  # noqa: E731
    keywords = {"symbol": str, "string": Text, "pair": tuple, "make_pair": make_pair}
    keywords |= {"car": itemgetter(0), "cdr": itemgetter(1)}
    return Lisp(keywords, symbol=str, string=Text, make_list=chain(make_pair, None))


def lisp_with_its_own_values():
    """Nothing is Python's. False is the empty list, as in Common Lisp, and strings can be changed."""
    nil, true = Atom("NIL"), Atom("T")
    make_string = lambda text: Buffer(list(text))  # noqa: E731
    keywords = {
        "symbol": Atom,
        "symbol_name": attrgetter("name"),
        "string": Buffer,
        "string_text": lambda buffer: "".join(buffer.chars),
        "make_string": make_string,
        "pair": Cell,
        "car": attrgetter("head"),
        "cdr": attrgetter("tail"),
        "nil": nil,
        "true": true,
        "false": nil,
    }
    return Lisp(keywords, Atom, make_string, chain(Cell, nil), true, nil)


def lisp_with_vectors():
    return Lisp({"symbol": Symbol, "sequence": Vector}, make_list=Vector)


LISPS = [plain_lisp, lisp_with_bare_symbols, lisp_with_its_own_values, lisp_with_vectors]
