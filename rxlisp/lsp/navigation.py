"""Going to a definition, and a file's outline."""

from __future__ import annotations

from collections.abc import Iterator

from ..language.meanings import Definition
from ..language.modules import Module
from ..syntax.forms import show
from ..tree.places import Place, Span
from .hover import signature
from .names import Index, Role
from .positions import Json
from .project import Project, span

_METHOD, _FUNCTION, _CONSTANT = 6, 12, 14


def definition(project: Project, uri: str, position: Json) -> Iterator[list[Json]]:
    file, index = project.open(uri), Index()
    places: list[Place] = []
    if name := index.at(file.module, file.offset(position)):
        places += [each.where for each in index.declarations(name)]
        if isinstance(name.target, Module):
            places.append(Span(span(name.target.document.where).source, 0, 0))
        elif isinstance(name.target, Definition) and not places:  # main, as bare forms
            places.append(name.target.where)
    yield [location for where in places if (location := project.location(where))]


def outline(project: Project, uri: str) -> Iterator[list[Json]]:
    file = project.open(uri)
    headers = {name.target: name.where for name in Index().in_file(file.module) if name.role is Role.DECLARED}

    def symbol(name: str, kind: int, whole: Span, selection: Place) -> Json:
        return {
            "name": name,
            "kind": kind,
            "range": file.range(whole),
            "selectionRange": file.range(selection),
        }

    symbols = []
    for each in file.module.definitions.values():
        first, last = span(each.where), span(each.body[-1].where)
        whole = Span(first.source, first.start, max(first.end, last.end))
        kind = _FUNCTION if each.parameters else _CONSTANT
        label = each.name if each.name.strip() else repr(each.name)  # the protocol forbids a blank name
        detail = {"detail": signature(each)} if each.parameters else {}
        symbols.append(symbol(label, kind, whole, headers.get(each, first)) | detail)
    for form in file.module.test_forms:
        symbols.append(symbol(f"test {show(form.items[1])}", _METHOD, span(form.where), form.items[1].where))
    yield sorted(symbols, key=lambda each: tuple(each["range"]["start"].values()))
