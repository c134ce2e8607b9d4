"""Definitions and imports that nothing needs."""

from __future__ import annotations

from collections.abc import Iterator

from ...language.modules import MAIN, Module
from ...language.survey import Survey
from ...tree.places import Span
from .findings import Finding


def definitions(survey: Survey, module: Module) -> Iterator[Finding]:
    if MAIN not in module.definitions:  # a library: any of them may be used from outside
        return
    roots = [
        module.definitions[MAIN],
        *(each for test in survey.examples for each in (test.subject, *test.twins)),
    ]
    used = set(roots).union(*(survey.uses[root] for root in roots))
    for name, definition in module.definitions.items():
        if definition not in used and isinstance(definition.where, Span):
            message = f"neither the main pattern nor a test uses {name!r}"
            yield Finding(definition.where, "unused-definition", message, "remove it, or give it a test")


def imports(survey: Survey, module: Module) -> Iterator[Finding]:
    if not module.definitions and not survey.examples:  # it only gathers other files under one name
        return
    homes = {definition.home for used in survey.uses.values() for definition in used}
    for each in module.imports:
        if homes.isdisjoint(each.module.reachable()) and isinstance(each.where, Span):
            yield Finding(
                each.where, "unused-import", f"nothing from {each.name} is used", "remove the import"
            )
