"""Everything that expanding a whole file shows: all of its errors, and not only the first."""

from __future__ import annotations

from ..syntax.forms import Form, Number, String, truth
from ..tree.errors import Doubt, PatternError
from ..tree.nodes import Tree
from ..tree.places import Place, Source, Span
from .budget import check_sizes
from .examples import Example, read_examples
from .expander import Expander
from .meanings import Definition
from .modules import MAIN, Loader, Module
from .scopes import Bound, Scope


class Survey:
    """What is known of one file. `module` is None if its text does not read.

    `trees` has each pattern without parameters, by name; a wrong form in one is a `HostClass` called
    "error". `uses` gives the definitions that each definition, and each pattern of a test, leads to.
    """

    def __init__(self, source: Source, binary: bool = False) -> None:
        self.module: Module | None = None
        self.errors: list[PatternError] = []
        self.doubts: list[Doubt] = []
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
            self._expand_all(list(self.module.definitions.values()), binary)
        self.errors = _in_order(self.errors)

    def outermost(self) -> list[Definition]:
        """The file's definitions that no other uses, but for those that they use in turn."""
        definitions = self.module.definitions.values() if self.module and self.uses else ()
        parts = {part for each in definitions for part in self.uses[each] - self.cycle_of(each)}
        return [each for each in definitions if each not in parts]

    def cycle_of(self, definition: Definition) -> frozenset[Definition]:
        """The definitions that it uses and that use it. It is among them if there are any."""
        return frozenset(each for each in self.uses[definition] if definition in self.uses.get(each, ()))

    def _expand_all(self, definitions: list[Definition], binary: bool) -> None:
        """A value, such as `(define width 4)`, may be no pattern, so it is judged where it is used."""
        for definition in definitions:
            if not _is_value(definition) and (tree := self.expand(definition, binary)):
                self.trees[definition.name] = tree
        for example in self.examples:
            for pattern in (example.subject, *example.twins):
                self.expand(pattern, binary)
        used = set().union(*self.uses.values())
        for definition in filter(_is_value, definitions):
            self.uses[definition] = set()
            is_unused_string = isinstance(definition.body[0], String) and definition not in used
            if is_unused_string and (tree := self.expand(definition, binary)):
                self.trees[definition.name] = tree

    def expand(self, definition: Definition, binary: bool) -> Tree | None:
        """Adds to `errors`, `doubts` and `uses`. The language server overrides it, to skip what it knows."""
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
            self.doubts += expander.doubts
        return None


def _is_value(definition: Definition) -> bool:
    if definition.parameters or len(definition.body) > 1 or definition.name == MAIN:
        return False
    return isinstance(definition.body[0], (Number, String)) or truth(definition.body[0]) is not None


def _expand_without_arguments(expander: Expander, unknown: Place) -> None:
    """Each parameter is a form that is wrong in every position, at a place whose errors are ignored."""
    definition = expander.root
    scope = Scope(definition.home, None, definition)
    nothing = _Unknown(unknown)
    scope.arguments = dict.fromkeys(definition.parameters, Bound(nothing, scope))
    expander.expand_body(scope)


class _Unknown(Form):
    __slots__ = ()

    def __init__(self, where: Place) -> None:
        self.where = where

    def spelling(self) -> str:
        return "?"


def _in_order(errors: list[PatternError]) -> list[PatternError]:
    """By place, and one for each: a definition's faults are found again at every use."""
    keyed = {
        (where.source.name, where.start)
        if isinstance(where := error._where, Span)
        else (str(error), -1): error
        for error in errors
    }
    return [keyed[key] for key in sorted(keyed)]
