"""`compile`, `load`, `loads`, `dumps` and `Environment`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import Any, AnyStr, Literal, overload

from ..language.meanings import Macro, Meaning, Namespace, check_definable, read_definition
from ..syntax.data import InData, adopt
from ..syntax.forms import List, is_name
from ..tree.errors import PatternError
from ..tree.nodes import HostClass, HostMatcher, Tree
from .expanded import pattern_of as pattern_of
from .pattern import Pattern, build
from .trees import is_text, load_tree, read_text, to_tree

_Path = str | os.PathLike[str]


class Environment:
    """Names that a program adds to the language. They are seen only by patterns compiled through it."""

    __module__ = "rxlisp"

    def __init__(self) -> None:
        self._names = Namespace()
        self._version = 0  # changes with every definition, for those who cache what they compile

    def define(self, name: Any, form: Any) -> None:
        """Names a pattern given as nested lists. With `[name, parameter, ...]`, it takes arguments."""
        body = adopt(form)
        self._add(read_definition(adopt(name), [body], self._names, body.where))

    def define_form(self, name: str, function: Callable[..., Any]) -> None:
        """Adds a macro. `function` is given a form's arguments as nested lists, and returns a form."""
        self._add(Macro(_host_name(name, function), function))

    def define_class(self, name: str, test: Callable[[str], object]) -> None:
        """Adds a class of characters. `test(char)` is asked while matching."""
        self._add(HostClass(_host_name(name, test), test))

    def define_matcher(self, name: str, ends: Callable[[Any, int], Iterable[int]]) -> None:
        """Adds a matcher. `ends(text, position)` yields each end to try, best first."""
        self._add(HostMatcher(_host_name(name, ends), ends))

    def _add(self, meaning: Meaning) -> None:
        self._names.meanings[meaning.name] = meaning
        self._version += 1

    @overload
    def compile(  # type: ignore[overload-overlap]
        self,
        pattern: Pattern[AnyStr],
        *,
        binary: bool = False,
        backend: str | None = None,
        linear: bool = False,
    ) -> Pattern[AnyStr]: ...
    @overload
    def compile(
        self,
        pattern: object,
        *,
        binary: Literal[False] = False,
        backend: str | None = None,
        linear: bool = False,
    ) -> Pattern[str]: ...
    @overload
    def compile(
        self, pattern: object, *, binary: Literal[True], backend: str | None = None, linear: bool = False
    ) -> Pattern[bytes]: ...
    @overload
    def compile(
        self, pattern: object, *, binary: bool, backend: str | None = None, linear: bool = False
    ) -> Pattern[Any]: ...
    def compile(
        self, pattern: Any, *, backend: str | None = None, binary: bool = False, linear: bool = False
    ) -> Pattern:
        """As `rxlisp.compile`, with this environment's names."""
        tree = to_tree(pattern, binary=binary, names=self._names)
        if not isinstance(getattr(pattern, "_tree", None), Tree):
            return pattern_of(tree, backend, linear=linear, source=pattern if is_text(pattern) else None)
        if backend in (None, pattern.backend) and (pattern.linear or not linear):
            compiled: Pattern = pattern
            return compiled
        return build(tree, pattern._origin, backend, linear=linear)

    @overload
    def load(
        self,
        path: _Path,
        name: str | None = None,
        *,
        binary: Literal[False] = False,
        backend: str | None = None,
        linear: bool = False,
    ) -> Pattern[str]: ...
    @overload
    def load(
        self,
        path: _Path,
        name: str | None = None,
        *,
        binary: Literal[True],
        backend: str | None = None,
        linear: bool = False,
    ) -> Pattern[bytes]: ...
    @overload
    def load(
        self,
        path: _Path,
        name: str | None = None,
        *,
        binary: bool,
        backend: str | None = None,
        linear: bool = False,
    ) -> Pattern[Any]: ...
    def load(
        self,
        path: _Path,
        name: str | None = None,
        *,
        backend: str | None = None,
        binary: bool = False,
        linear: bool = False,
    ) -> Pattern:
        """As `rxlisp.load`, with this environment's names."""
        return pattern_of(load_tree(path, name, binary=binary, names=self._names), backend, linear=linear)


@overload
def compile(  # type: ignore[overload-overlap]
    pattern: Pattern[AnyStr], *, binary: bool = False, backend: str | None = None, linear: bool = False
) -> Pattern[AnyStr]: ...
@overload
def compile(
    pattern: object, *, binary: Literal[False] = False, backend: str | None = None, linear: bool = False
) -> Pattern[str]: ...
@overload
def compile(
    pattern: object, *, binary: Literal[True], backend: str | None = None, linear: bool = False
) -> Pattern[bytes]: ...
@overload
def compile(
    pattern: object, *, binary: bool, backend: str | None = None, linear: bool = False
) -> Pattern[Any]: ...
def compile(
    pattern: Any, *, backend: str | None = None, binary: bool = False, linear: bool = False
) -> Pattern:
    """Compiles the text of a `.rx` file, or nested lists.

    `backend` is "native" or "python". With `binary` the pattern matches bytes. With `linear`, a pattern
    that lacks the guarantee of linear time is refused.
    """
    return Environment().compile(pattern, backend=backend, binary=binary, linear=linear)


@overload
def load(
    path: _Path,
    name: str | None = None,
    *,
    binary: Literal[False] = False,
    backend: str | None = None,
    linear: bool = False,
) -> Pattern[str]: ...
@overload
def load(
    path: _Path,
    name: str | None = None,
    *,
    binary: Literal[True],
    backend: str | None = None,
    linear: bool = False,
) -> Pattern[bytes]: ...
@overload
def load(
    path: _Path, name: str | None = None, *, binary: bool, backend: str | None = None, linear: bool = False
) -> Pattern[Any]: ...
def load(
    path: _Path,
    name: str | None = None,
    *,
    backend: str | None = None,
    binary: bool = False,
    linear: bool = False,
) -> Pattern:
    """Compiles the definition `name` of a `.rx` file, or its main pattern. "std" is the bundled library."""
    return Environment().load(path, name, backend=backend, binary=binary, linear=linear)


def loads(text: str | bytes) -> Any:
    """The nested lists for a pattern's text. Nothing is expanded."""
    from ..language.notation import to_data

    if not isinstance(text, (str, bytes)):
        raise TypeError(f"loads takes a pattern's text, not {type(text).__name__}")
    return to_data(read_text(text))


def dumps(form: Any, *, short: bool = False) -> str:
    """Indented text for nested lists or a pattern. `short` writes `(+ x)` for `(repeat 1 nil t x)`."""
    from ..language.notation import to_file

    if isinstance(getattr(form, "_tree", None), Tree):
        form = form.form
    return to_file(List([adopt(form)], InData()), short).removesuffix("\n")


def _host_name(name: str, function: object) -> str:
    if not isinstance(name, str) or not callable(function):
        raise TypeError("expected a name and a function")
    name = str.__str__(name)
    if not is_name(name):
        raise PatternError(f"{name!r} cannot be written as a name in a pattern")
    check_definable(name)
    return name


# A pickle names a function by its module, and only the public one is sure to stay.
for _function in (compile, load, loads, dumps, *filter(callable, vars(Environment).values())):
    _function.__module__ = "rxlisp"
