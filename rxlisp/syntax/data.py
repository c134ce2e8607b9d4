"""From a host's nested lists to forms: lists, tuples, sexpdata's output and Hy's models."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import sexpdata

from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH, MAX_NODES
from ..tree.nodes import Tree
from ..tree.places import Place
from ..tree.walking import deeper, run
from .forms import MAX_DIGITS, Compiled, ExactString, Form, List, Number, Quoted, String, Symbol, show
from .refusals import TOO_DEEP, TOO_MANY

_LISTS = (list, tuple)
_SCALARS = (int, type(None))
_HY_CONSTANTS = {"True": "t", "False": "nil", "None": "nil"}
_TOO_MANY_DIGITS = 10**MAX_DIGITS


class Literal(str):
    """Text from a host's user. Where a pattern is expected, none of its characters is special."""

    __slots__ = ()


class InData(Place):
    """The host's list `data`, or something directly inside it. `line` and `column` are Hy's, if known."""

    __slots__ = ("data", "form", "line", "column")

    def __init__(self, data: object = None) -> None:
        self.data = data
        self.form: Form | None = None
        self.line: int | None = getattr(data, "_start_line", None)
        self.column: int | None = getattr(data, "_start_column", None)

    def annotate(self, message: str) -> str:
        if self.line is not None:
            message = f"line {self.line}, column {self.column}: {message}"
        return message if self.form is None else f"{message}\n  in {show(self.form)}"


def adopt(data: object) -> Form:
    """The form that `data` stands for. It shares nothing with `data`, which may change afterwards."""
    check_size(data)
    return Adopter().convert(data, InData(data))


def is_host_symbol(data: object) -> bool:
    return isinstance(data, str) and any(kind.__name__ == "Symbol" for kind in type(data).__mro__)


class Adopter:
    """Converts data of a size that is known to be safe. Forms inside the data are kept as they are."""

    def convert(self, data: Any, where: Place) -> Form:
        if type(data) is str:
            return String(data, where)
        if isinstance(data, Form):
            return data
        if data is None or isinstance(data, bool):
            return Symbol("t" if data else "nil", where)
        if isinstance(data, int):
            if abs(int(data)) >= _TOO_MANY_DIGITS:
                raise PatternError(f"a number may have at most {MAX_DIGITS} digits", where)
            return Number(int(data), where)
        if isinstance(data, _LISTS):
            return run(self.convert_list(data, where))
        return _foreign(data, where)

    async def convert_list(self, data: Any, outer: Place) -> Form:
        if isinstance(data, sexpdata.Quoted):
            return Quoted((await self.convert_each([data.x], outer))[0], outer)
        if not data:
            return Symbol("nil", outer)
        where = self.place_of(data, outer)
        items = data.I if isinstance(data, sexpdata.Delimiters) else data
        try:
            forms = await self.convert_each(items, where)
        except PatternError:
            if isinstance(where, InData) and where.form is None and isinstance(items[0], str):
                where.form = List([Symbol(str.__str__(items[0]), where), Symbol("...", where)], where)
            raise
        if forms and type(forms[0]) is String:
            forms[0] = Symbol(forms[0].text, where)
        form = List(forms, where)
        if isinstance(where, InData) and where.form is None:
            where.form = form
        return form

    async def convert_each(self, items: Sequence[object], where: Place) -> list[Form]:
        forms = []
        for item in items:
            is_list = isinstance(item, _LISTS)
            forms.append(
                await deeper(self.convert_list(item, where)) if is_list else self.convert(item, where)
            )
        return forms

    def place_of(self, data: Sequence[object], outer: Place) -> Place:
        return InData(data)


def _foreign(data: Any, where: Place) -> Form:
    from_hy = type(data).__module__ == "hy.models"
    if from_hy and isinstance(where, InData) and hasattr(data, "_start_line"):
        where = _Item(data, where)
    if isinstance(data, str):
        text = str.__str__(data)
        if not is_host_symbol(data):
            return (ExactString if isinstance(data, Literal) else String)(text, where)
        return Symbol(_HY_CONSTANTS.get(text, text) if from_hy else text, where)
    if isinstance(data, (bytes, bytearray)):
        return String(data.decode("latin-1"), where)
    if from_hy and type(data).__name__ == "Keyword":
        return Quoted(Symbol(data.name, where), where)
    if isinstance(data, float) and (name := repr(float(data))) in ("inf", "-inf", "nan"):
        return Symbol(name, where)  # sexpdata and Hy read these names as numbers
    if isinstance(tree := getattr(data, "_tree", None), Tree):
        return Compiled(tree, _Item(data, where) if isinstance(where, InData) else where)
    if type(data) is re.Pattern:
        raise PatternError("this pattern was compiled by Python's re; use rxlisp.re.compile instead", where)
    what = repr(float(data)) if isinstance(data, float) else f"a value of type {type(data).__name__}"
    raise PatternError(f"{what} cannot be part of a pattern; use lists, strings and whole numbers", where)


class _Item(InData):
    """A compiled pattern, or a Hy model with a line of its own, shown within its list."""

    __slots__ = ("_outer",)

    def __init__(self, data: object, outer: InData) -> None:
        super().__init__(data)
        self._outer = outer

    def annotate(self, message: str) -> str:
        self.form = self._outer.form
        return super().annotate(message)


def check_size(data: object) -> None:
    """Refuses data that is beyond the limits.

    It goes level by level and builds nothing, so lists that share their items to reach a huge size, or
    that contain themselves, are refused at once.
    """
    level: list[Any] = [data] if isinstance(data, _LISTS) else []
    depth = nodes = items = 0
    while level:
        depth += 1
        items += sum(map(len, level))
        # The last level may hold bare names, each a list of one.
        if depth > MAX_DEPTH + 1:
            raise _refusal(data, TOO_DEEP)
        if items > 6 * MAX_NODES:
            raise _refusal(data, TOO_MANY)
        inside = [item for each in level for item in each if not isinstance(item, _SCALARS)]
        nodes += len(inside) - len(level)  # a list's first item is its name
        if nodes >= MAX_NODES:
            raise _refusal(data, TOO_MANY)
        level = [item for item in inside if isinstance(item, _LISTS)]


def _refusal(data: Any, message: str) -> PatternError:
    """Names the real cause where a short search finds a list inside itself."""
    path = {id(data): iter(data)}
    for _ in range(100_000):
        if not path:
            break
        item = next(next(reversed(path.values())), path)
        if item is path:
            path.popitem()
        elif id(item) in path:
            return PatternError("the pattern is cyclic: a list contains itself; use recurse for recursion")
        elif isinstance(item, _LISTS):
            path[id(item)] = iter(item)
    return PatternError(message)
