"""`rxlisp check`, skipping each definition that was flawless before and has not changed since."""

from __future__ import annotations

from ..language.meanings import Definition
from ..language.modules import MAIN
from ..language.survey import Survey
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
        if (key := fingerprint(reach)) in _flawless:
            self.uses[definition] = {reach[number] for number in _flawless[key]}
            return
        before = self._count_flaws()
        tree = super().expand(definition, binary)
        if tree and self.module and self.module.definitions.get(definition.name) is definition:
            self._in_trees += check_tree(tree, self._source, searched=definition.name == MAIN)
        used = self.uses[definition]
        if self._count_flaws() == before and used.issubset(reach):
            _flawless[key] = [number for number, each in enumerate(reach) if each in used]

    def _count_flaws(self) -> int:
        return len(self.errors) + len(self.doubts) + len(self._in_trees)
