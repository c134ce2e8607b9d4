"""The names that can stand at the cursor."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .. import dialects
from ..language.builders import RULES
from ..language.modules import MAIN, STD, Module
from ..language.table import DECLARATIONS, FORMS, Entry
from ..syntax.forms import Symbol, is_name
from ..tree.nodes import CONVERSIONS
from .hover import comment_of, signature
from .names import Index, Name, Role
from .positions import Json
from .project import File, Project, span

_FUNCTION, _FIELD, _VARIABLE, _MODULE, _KEYWORD, _ENUM_MEMBER, _CONSTANT = 3, 5, 6, 9, 14, 20, 21
_WORDS = {**RULES, "regex": dialects.DIALECTS, "as": tuple(CONVERSIONS)}


class _Offer(NamedTuple):
    label: str
    kind: int
    detail: str
    documentation: str = ""
    is_bare: bool = True  # written without parentheses


def complete(project: Project, uri: str, position: Json) -> Iterator[list[Json]]:
    # With a letter typed at the cursor there is always a name there, whose role says what is wanted.
    written = project.open(uri)
    position = written.written.clamped(position)
    at = written.written.offset(position)
    file = File(project, written.path, uri, written.text[:at] + "x" + written.text[at:])
    index = Index()
    name = index.at(file.module, file.offset(position) + 1)
    if not name or not isinstance(name.form, Symbol):
        yield []
        return
    start = name.where.start
    opens = file.source.text[start - 1 : start] == "("
    is_top = opens and any(span(form.where).start == start - 1 for form in file.module.document.items)
    typed = {"start": file.range(name.where)["start"], "end": position}
    offers: dict[str, _Offer] = {}
    for offer in _offers(name, file.module, index, is_top=is_top):
        offers.setdefault(offer.label, offer)  # an earlier one hides a later one
    yield [
        {
            "label": offer.label,
            "kind": offer.kind,
            "detail": offer.detail,
            "documentation": {"kind": "markdown", "value": offer.documentation},
            "sortText": f"{offer.is_bare == opens:d}{offer.label}",
            "textEdit": {"range": typed, "newText": offer.label},
        }
        for offer in offers.values()
        if is_name(offer.label)
    ]


def _offers(name: Name, module: Module, index: Index, *, is_top: bool) -> Iterator[_Offer]:
    role = name.role
    if role not in (Role.DECLARED, Role.CONDITION):
        yield from (_Offer(each, _VARIABLE, "parameter") for each in name.owner.parameters)
    if role in (Role.PATTERN, Role.SUBJECT):
        yield from _definitions(module, name)
        elsewhere = ("Files", "Checks", "Conditions", "Expanded recursion")
        yield from (_form(entry) for entry in FORMS.values() if entry.group not in elsewhere)
        yield from (_form(FORMS[each]) for each in sorted(DECLARATIONS) if is_top)
    elif role in (Role.CHECK, Role.CONDITION):
        groups = ("Checks",) if role is Role.CHECK else ("Lookaround", "Conditions")
        yield from (_form(entry) for entry in FORMS.values() if entry.group in groups)
    elif role in (Role.REFERENCE, Role.PAIR):
        yield from (_Offer(each.text, _FIELD, "capture") for each in index.captures(name.owner))
    elif role is Role.WORD and name.within:
        words = _WORDS.get(name.within.name, ())
        yield from (_Offer(word, _ENUM_MEMBER, name.within.signature) for word in words)
    elif role is Role.FILE:
        yield _Offer(STD, _MODULE, "the bundled library")


def _definitions(module: Module, name: Name) -> Iterator[_Offer]:
    for home in module.reachable():
        for each in home.definitions.values():
            if each.name != MAIN or (home is module and name.role is Role.SUBJECT):
                kind = _FUNCTION if each.parameters else _CONSTANT
                yield _Offer(each.name, kind, signature(each), comment_of(each), is_bare=not each.parameters)


def _form(entry: Entry) -> _Offer:
    return _Offer(entry.name, _KEYWORD, entry.signature, entry.meaning, is_bare=entry.bare)
