"""What a name can stand for, besides a built-in form, and the tables that hold such names."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ..syntax.forms import Form, List, Symbol, bare_name, show, truth, written_name
from ..tree.errors import PatternError
from ..tree.nodes import HostClass, HostMatcher
from ..tree.places import Place
from .table import RESERVED


class Definition:
    """A named pattern. The names in its `body` are looked up in `home`, wherever it is used."""

    __slots__ = ("name", "parameters", "body", "home", "where")

    def __init__(
        self, name: str, parameters: list[str], body: list[Form], home: Namespace, where: Place
    ) -> None:
        self.name, self.parameters, self.body = name, parameters, body
        self.home, self.where = home, where


class Macro:
    """A function from forms to a form, both as nested lists."""

    __slots__ = ("name", "function")

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        self.name, self.function = name, function


Meaning = Definition | Macro | HostClass | HostMatcher


class Namespace:
    """The names of one `Environment`."""

    def __init__(self) -> None:
        self.meanings: dict[str, Meaning] = {}

    def find(self, name: str, where: Place) -> Meaning | None:
        return self.meanings.get(name)

    def names(self) -> Iterable[str]:
        return self.meanings


def read_definition(target: Form, body: list[Form], home: Namespace, where: Place) -> Definition:
    """`target` is a name, or a list of a name and its parameters."""
    words = target.items if isinstance(target, List) and written_name(target) is None else [target]
    name, *parameters = [_defined_name(word) for word in words or [target]]
    check_definable(name, target.where)
    if len(set(parameters)) < len(parameters):
        raise PatternError(f"two parameters of {name!r} have the same name", target.where)
    return Definition(name, parameters, body, home, where)


def _defined_name(word: Form) -> str:
    name = written_name(word)
    if not name or truth(Symbol(name, word.where)) is not None:
        raise PatternError(f"expected a name to define, not {bare_name(word) or show(word)}", word.where)
    return name


def check_definable(name: str, where: Place | None = None) -> None:
    if name.lower() in RESERVED:
        raise PatternError(f"{name!r} is a built-in form that cannot be defined again", where)
