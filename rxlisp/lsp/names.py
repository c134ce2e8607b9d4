"""Each name that is written in a file, and what it stands for. It follows the expander, without expanding."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple

from ..language.meanings import Definition, read_definition
from ..language.modules import MAIN, Module, is_declaration, top_level_forms
from ..language.scopes import Scope
from ..language.table import FORMS, NAME_ROLES, Entry
from ..syntax.forms import Form, List, String, Symbol, bare_name, keyword, truth, unquoted, written_name
from ..tree.errors import PatternError
from ..tree.places import Span
from ..tree.walking import deeper, run
from .project import span


class Role(Enum):
    """What is expected at a place."""

    PATTERN = auto()  # or a value, such as a count
    DECLARED = auto()  # the name of a definition or of a parameter, where it is given
    SUBJECT = auto()  # of a test
    CHECK = auto()
    PAIR = auto()
    CAPTURE = auto()  # the name of a capture, where it is given
    REFERENCE = auto()  # to a capture
    CONDITION = auto()  # a reference, a lookaround or a condition
    WORD = auto()  # one of a form's own words, such as a dialect
    FILE = auto()


_ROLES = {"name": Role.REFERENCE, "test": Role.CONDITION, "check": Role.CHECK, "pair": Role.PAIR}
_TAKE_NAMES = (Role.CAPTURE, Role.REFERENCE, Role.WORD)


class Parameter(NamedTuple):
    owner: Definition
    name: str


class Capture(NamedTuple):
    name: str


Target = Definition | Parameter | Capture | Entry | Module | None


class Name(NamedTuple):
    """`owner` is the definition that holds it; a test has one made for it. `within` is the form around it."""

    form: Symbol | String
    role: Role
    target: Target
    owner: Definition
    within: Entry | None = None

    @property
    def text(self) -> str:
        return self.form.name if isinstance(self.form, Symbol) else self.form.text

    @property
    def where(self) -> Span:
        """Without any double quotes."""
        where, quotes = span(self.form.where), isinstance(self.form, String)
        return Span(where.source, where.start + quotes, where.end - quotes)


class Index:
    def __init__(self) -> None:
        self._bodies: dict[Definition, list[Name]] = {}
        self._files: dict[Module, list[Name]] = {}

    def at(self, module: Module, offset: int) -> Name | None:
        """The name that a cursor is in, or just after."""
        names = [name for name in self.in_file(module) if span(name.form.where).start <= offset]
        return names[-1] if names and offset <= span(names[-1].form.where).end else None

    def in_file(self, module: Module) -> list[Name]:
        if module not in self._files:
            self._files[module] = sorted(
                self._top_level(module), key=lambda name: span(name.form.where).start
            )
        return self._files[module]

    def in_body(self, owner: Definition) -> list[Name]:
        return self._bodies[owner] if owner in self._bodies else run(self._body(owner))

    def in_test(self, form: List, module: Module) -> Definition:
        """The owner of the names in a test."""
        owner = Definition("test", [], form.items[1:], module, form.where)
        run(self._body(owner, [Role.SUBJECT, *[Role.CHECK] * len(form.items[2:])]))
        return owner

    def reach(self, *owners: Definition) -> list[Definition]:
        """These, and the definitions that they use, directly or not."""
        found, seen = list(owners), set(owners)
        for each in found:
            for name in self.in_body(each):
                if isinstance(name.target, Definition) and name.target not in seen:
                    seen.add(name.target)
                    found.append(name.target)
        return found

    def captures(self, owner: Definition) -> list[Name]:
        """Where the captures that `owner` can refer to are named."""
        names = (name for each in self.reach(owner) for name in self.in_body(each))
        return [name for name in names if name.role is Role.CAPTURE and isinstance(name.target, Capture)]

    def declarations(self, name: Name) -> list[Name]:
        """Where what `name` stands for is given its name."""
        target = name.target
        if isinstance(target, Capture):
            named = [each for each in self.captures(name.owner) if each.target == target]
            is_test = name.within is not None and name.within.group == "Checks"
            return named if is_test else [each for each in named if each.owner is name.owner] or named
        if isinstance(target, (Definition, Parameter)):
            home = (target.owner if isinstance(target, Parameter) else target).home
            names = self.in_file(home) if isinstance(home, Module) else []
            return [each for each in names if each.role is Role.DECLARED and each.target == target]
        return []

    def _top_level(self, module: Module) -> Iterator[Name]:
        forms = top_level_forms(module.document)
        known = {definition.where: definition for definition in module.definitions.values()}
        bare = [form for form in forms if not is_declaration(form)]
        main = known.get(bare[0].where) if bare else None
        main = main or Definition(MAIN, [], bare, module, module.document.where)
        yield from self.in_body(main)
        for form in forms:
            if not (isinstance(form, List) and is_declaration(form)):
                continue
            word, *arguments = form.items
            yield from _named(word, Role.PATTERN, FORMS[keyword(form)], main)
            if keyword(form) == "import":
                imported = {each.where: each.module for each in module.imports}
                for argument in arguments:
                    yield from _named(argument, Role.FILE, imported.get(argument.where), main)
            elif keyword(form) == "test" and arguments:
                yield from self.in_body(self.in_test(form, module))
            elif arguments:
                with suppress(PatternError):
                    owner = known.get(form.where) or read_definition(
                        arguments[0], arguments[1:], module, form.where
                    )
                    yield from _header(arguments[0], owner)
                    yield from self.in_body(owner)

    async def _body(self, owner: Definition, roles: list[Role] | None = None) -> list[Name]:
        if owner in self._bodies:
            return self._bodies[owner]
        names = self._bodies[owner] = []
        roles = roles or [Role.PATTERN] * len(owner.body)
        pending: list[tuple[Form, Role, Entry | None]] = [
            (form, role, None) for form, role in zip(owner.body, roles, strict=True)
        ]
        while pending:
            form, role, within = pending.pop()
            if role is Role.PAIR and isinstance(form, List) and form.items:
                form, role = form.items[0], Role.REFERENCE
            elif role is Role.CONDITION and not (isinstance(form, List) and written_name(form) is None):
                role = Role.REFERENCE
            if owner.parameters and (text := bare_name(form)) in owner.parameters:
                names += _named(form, role, Parameter(owner, text), owner, within)
            elif role in _TAKE_NAMES:
                text = written_name(form)
                target = Capture(text) if text and role is not Role.WORD else None
                names += _named(form, role, target, owner, within)
            elif isinstance(form, Symbol) or (role is Role.SUBJECT and written_name(form)):
                names += _named(form, role, _meaning(written_name(form), owner, role, 0), owner, within)
            elif isinstance(form, List) and form.items:
                word, *arguments = form.items
                if isinstance(word, List):
                    pending += [(item, Role.PATTERN, None) for item in form.items]
                    continue
                meaning = _meaning(written_name(word), owner, role, len(arguments))
                if span(word.where).start != span(form.where).start:  # 'x has no word of its own
                    names += _named(word, role, meaning, owner, within)
                if isinstance(meaning, Entry):
                    pending += [(each, _role(meaning, at), meaning) for at, each in enumerate(arguments)]
                elif arguments:
                    inner = await deeper(self._body(meaning)) if meaning else []
                    parameters = meaning.parameters if meaning else []
                    for at, each in enumerate(arguments):
                        pending.append((each, *_use_of(parameters[at : at + 1], inner)))
        return names


def _named(
    form: Form, role: Role, target: Target, owner: Definition, within: Entry | None = None
) -> list[Name]:
    """The name in `tag`, `'tag`, `"tag"` or `(tag)`, if there is one."""
    form = unquoted(form)
    form = form.items[0] if isinstance(form, List) and len(form.items) == 1 else form
    is_name = isinstance(form, (Symbol, String)) and truth(form) is None
    return [Name(form, role, target, owner, within)] if is_name and isinstance(form, (Symbol, String)) else []


def _header(form: Form, owner: Definition) -> Iterator[Name]:
    words = form.items if isinstance(form, List) and written_name(form) is None else [form]
    targets: list[Target] = [owner, *(Parameter(owner, name) for name in owner.parameters)]
    for word, target in zip(words, targets, strict=True):
        yield from _named(word, Role.DECLARED, target, owner)


def _meaning(text: str | None, owner: Definition, role: Role, arguments: int) -> Definition | Entry | None:
    if text is None:
        return None
    entry = FORMS.get(text.lower())
    if role in (Role.CHECK, Role.CONDITION):
        return entry
    try:
        found = Scope(owner.home).find(text, owner.where)
    except PatternError:  # two imports define it
        return None
    home = owner.home
    if role is Role.SUBJECT and text == MAIN and isinstance(home, Module) and len(home.definitions) == 1:
        found = home.choose()
    # After (define number …), the form (number 0 255) is still the built-in one.
    if isinstance(found, Definition) and not (entry and arguments and not found.parameters):
        return found
    return entry


def _role(entry: Entry, index: int) -> Role:
    word = entry.role(index)
    if (entry.name, word) == ("capture", "name"):
        return Role.CAPTURE
    return _ROLES.get(word, Role.WORD if word in NAME_ROLES else Role.PATTERN)


def _use_of(parameter: list[str], body: list[Name]) -> tuple[Role, Entry | None]:
    """An argument is a name if its parameter only ever is one."""
    uses = [name for name in body if isinstance(name.target, Parameter) and name.target.name in parameter]
    if not uses or any(name.role not in _TAKE_NAMES for name in uses):
        return Role.PATTERN, None
    use = min(uses, key=lambda name: _TAKE_NAMES.index(name.role))
    return use.role, use.within
