"""`compile`, `load`, `loads`, `dumps` and `Environment`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from ._expanded import Expanded
from .language.expander import BARE_DOT, Expander
from .language.meanings import Definition, Macro, Meaning, Namespace, check_definable, read_definition
from .language.modules import STD, Loader, Module, standard_library
from .syntax.data import InData, Literal, adopt, is_host_symbol
from .syntax.files import decode, source_of
from .syntax.forms import List, is_name
from .syntax.reader import read
from .tree.errors import PatternError, PatternWarning, warn
from .tree.limits import Building
from .tree.nodes import HostClass, HostMatcher, Tree

if TYPE_CHECKING:
    from ._pattern import Pattern

_MOST_WARNINGS = 20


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

    def compile(
        self, pattern: Any, *, backend: str | None = None, binary: bool = False, linear: bool = False
    ) -> Pattern:
        """As `rxlisp.compile`, with this environment's names."""
        from ._pattern import build

        tree = to_tree(pattern, binary=binary, names=self._names)
        if tree is not getattr(pattern, "_tree", None):
            return build(
                tree, Expanded(tree, backend, pattern if _is_text(pattern) else None), backend, linear
            )
        if backend in (None, pattern.backend) and (pattern.linear or not linear):
            compiled: Pattern = pattern
            return compiled
        return build(tree, pattern._origin, backend, linear)

    def load(
        self,
        path: str | os.PathLike[str],
        name: str | None = None,
        *,
        backend: str | None = None,
        binary: bool = False,
        linear: bool = False,
    ) -> Pattern:
        """As `rxlisp.load`, with this environment's names."""
        return pattern_of(load_tree(path, name, binary=binary, names=self._names), backend, linear)


def compile(
    pattern: Any, *, backend: str | None = None, binary: bool = False, linear: bool = False
) -> Pattern:
    """Compiles the text of a `.rx` file, or nested lists.

    `backend` is "native" or "python". With `binary` the pattern matches bytes. With `linear`, a pattern
    that lacks the guarantee of linear time is refused.
    """
    return Environment().compile(pattern, backend=backend, binary=binary, linear=linear)


def load(
    path: str | os.PathLike[str],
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
    from .language.notation import to_data

    if not isinstance(text, (str, bytes)):
        raise TypeError(f"loads takes a pattern's text, not {type(text).__name__}")
    return to_data(_read(text))


def dumps(form: Any, *, short: bool = False) -> str:
    """Indented text for nested lists or a pattern. `short` writes `(+ x)` for `(repeat 1 nil t x)`."""
    from .language.notation import to_file

    if isinstance(getattr(form, "_tree", None), Tree):
        form = form.form
    return to_file(List([adopt(form)], InData()), short).removesuffix("\n")


# The rest is for the package's own use.


def to_tree(pattern: Any, *, binary: bool = False, names: Namespace | None = None) -> Tree:
    """The tree for whatever `compile` takes."""
    if isinstance(tree := getattr(pattern, "_tree", None), Tree):
        if binary and not tree.binary:
            raise PatternError("this pattern was compiled for text; compile its form to match bytes")
        return tree
    with Building():
        document = _read(pattern) if _is_text(pattern) else List([adopt(pattern)], InData())
        return expand(Loader(names).build(document).choose(), binary=binary)


def load_tree(
    path: str | os.PathLike[str],
    name: str | None = None,
    *,
    binary: bool = False,
    names: Namespace | None = None,
) -> Tree:
    """The tree of a file's definition. The `str` "std" is the bundled library; a file so named is "./std"."""
    with Building():
        return expand(load_module(path, names).choose(name), binary=binary)


def load_module(path: str | os.PathLike[str], names: Namespace | None = None) -> Module:
    return standard_library() if path == STD else Loader(names).load(os.fsdecode(path))


def expand(definition: Definition, *, binary: bool = False) -> Tree:
    """The tree of a definition. Warns of its bare dots."""
    expander = Expander(definition, binary)
    tree = expander.expand()
    for where in list(dict.fromkeys(expander.dots))[:_MOST_WARNINGS]:
        warn(PatternWarning(where.annotate(BARE_DOT)))
    return tree


def pattern_of(tree: Tree, backend: str | None = None, linear: bool = False) -> Pattern:
    from ._pattern import build

    return build(tree, Expanded(tree, backend), backend, linear)


def _is_text(pattern: object) -> bool:
    """A Lisp's own symbols and strings are subclasses of `str`, and are data."""
    is_model = isinstance(pattern, Literal) or type(pattern).__module__ in ("hy.models", "sexpdata")
    return isinstance(pattern, (str, bytes)) and not is_model and not is_host_symbol(pattern)


def _read(text: str | bytes) -> List:
    return read(decode(text, "<pattern>") if isinstance(text, bytes) else source_of(str.__str__(text)))


def _host_name(name: str, function: object) -> str:
    if not isinstance(name, str) or not callable(function):
        raise TypeError("expected a name and a function")
    name = str.__str__(name)
    if not is_name(name):
        raise PatternError(f"{name!r} cannot be written as a name in a pattern")
    check_definable(name)
    return name
