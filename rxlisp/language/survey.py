"""Everything that expanding a whole file shows: all of its errors, and not only the first."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

from ..syntax.forms import Form
from ..tree.errors import PatternError
from ..tree.limits import Headroom
from ..tree.nodes import Tree
from ..tree.places import Place, Source, Span
from .budget import MAX_USES, check_sizes
from .examples import Example, read_examples
from .expander import Expander
from .meanings import Definition
from .modules import Loader, Module
from .scopes import Bound, Scope

_T = TypeVar("_T")


class Survey:
    """What is known of one file. `module` is None if its text does not read.

    `trees` has each definition without parameters, by name; a wrong form in one is a `HostClass` called
    "error". `uses` gives the definitions that each definition, and each test's subject, leads to.
    """

    def __init__(self, source: Source, binary: bool = False) -> None:
        self.module: Module | None = None
        self.errors: list[PatternError] = []
        self.dots: list[Place] = []
        self.trees: dict[str, Tree] = {}
        self.uses: dict[Definition, set[Definition]] = {}
        self.examples: list[Example] = []
        try:
            self.module = Loader(report=self.errors.append).load_source(source)
            check_sizes(self.module.definitions.values(), {})
        except PatternError as error:
            self.errors.append(error)
        else:
            self.examples = read_examples(self.module, self.errors.append)
            for definition in self.module.definitions.values():
                if tree := self._expand(definition, binary):
                    self.trees[definition.name] = tree
            for example in self.examples:
                self._expand(example.subject, binary)
        self.errors = _in_order((error._where, error.msg, error) for error in self.errors)
        self.dots = _in_order((where, "", where) for where in self.dots)

    def _expand(self, definition: Definition, binary: bool) -> Tree | None:
        unknown = Place()

        def report(error: PatternError) -> None:
            if error._where is not unknown:
                self.errors.append(error)

        expander = Expander(definition, binary, report)
        self.uses[definition] = expander.used
        try:
            if not definition.parameters:
                return expander.expand()
            _expand_without_arguments(expander, unknown)
        except PatternError as error:
            report(error)
        finally:
            self.dots += expander.dots
        return None


def _expand_without_arguments(expander: Expander, unknown: Place) -> None:
    """Each parameter is a form that is wrong in every position, at a place whose errors are ignored."""
    definition = expander.root
    scope = Scope(definition.home, None, definition)
    nothing = _Unknown(unknown)
    scope.arguments = dict.fromkeys(definition.parameters, Bound(nothing, scope))
    with Headroom(2 * MAX_USES):
        expander.body(definition.body, scope, definition.where)


class _Unknown(Form):
    __slots__ = ()

    def __init__(self, where: Place) -> None:
        self.where = where

    def spelling(self) -> str:
        return "?"


def _in_order(findings: Iterable[tuple[Place | None, str, _T]]) -> list[_T]:
    """By place, and each once: a definition's faults are found again at every use."""
    keyed = {}
    for where, message, finding in findings:
        position = (where.source.name, where.start) if isinstance(where, Span) else ("", 0)
        keyed[position, message] = finding
    return [keyed[key] for key in sorted(keyed)]
