"""`rxlisp check`, skipping each definition that was flawless before and has not changed since."""

from __future__ import annotations

from ..language.meanings import Definition
from ..language.modules import MAIN
from ..language.survey import Survey
from ..syntax.forms import Symbol
from ..tools.lint import check_tree, conclude
from ..tools.lint.findings import Finding
from ..tree.places import Source
from .names import Index
from .project import span

MOST_REMEMBERED = 100_000

# By fingerprint: which of the definitions within its reach a flawless one uses.
_flawless: dict[int, list[int]] = {}


def fingerprint(reach: list[Definition]) -> int:
    """Of all that the meaning of the first of these depends on, wherever in their files they stand."""
    parts: list[object] = []
    for each in reach:
        parts += span(each.where).source.name, each.name, *each.parameters, len(each.body)
        parts += [span(form.where).text for form in each.body]
    return hash(tuple(parts))


def _known_uses(reach: list[Definition]) -> set[Definition] | None:
    numbers = _flawless.get(fingerprint(reach))
    return None if numbers is None else {reach[number] for number in numbers}


class Check(Survey):
    """`findings` are those of `check_source`. It keeps no `trees`."""

    def __init__(self, source: Source) -> None:
        if len(_flawless) > MOST_REMEMBERED:
            _flawless.clear()
        self.index = Index()
        self._source = source
        self._in_trees: list[Finding] = []
        super().__init__(source)
        self.findings = conclude(self, source, self._in_trees)

    def expand(self, definition: Definition, binary: bool) -> None:
        reach = self.index.reach(definition)
        is_subject = not self.module or self.module.definitions.get(definition.name) is not definition
        # A test's subject that only names a pattern is flawless if that pattern is.
        only_names = is_subject and isinstance(definition.body[0], Symbol) and reach[1:]
        if only_names and not reach[1].parameters and (known := _known_uses(reach[1:])) is not None:
            self.uses[definition] = {reach[1], *known}
            return
        if (known := _known_uses(reach)) is not None:
            self.uses[definition] = known
            return
        before = self._count_flaws()
        tree = super().expand(definition, binary)
        if tree and not is_subject:
            self._in_trees += check_tree(tree, self._source, searched=definition.name == MAIN)
        used = self.uses[definition]
        if self._count_flaws() == before and used.issubset(reach):
            _flawless[fingerprint(reach)] = [number for number, each in enumerate(reach) if each in used]

    def _count_flaws(self) -> int:
        return len(self.errors) + len(self.doubts) + len(self._in_trees)
