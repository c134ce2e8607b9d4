"""A `.rx` file: its definitions, its imports and its main pattern. Nothing is expanded until it is used."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import cache

from ..syntax.files import decode, read_bytes
from ..syntax.forms import Form, List, String, keyword, show, unquoted, written_name
from ..syntax.reader import read
from ..syntax.refusals import Report, stop
from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH
from ..tree.places import Place, Source
from ..tree.walking import deeper, run
from .hints import did_you_mean
from .meanings import Definition, Meaning, Namespace, read_definition
from .table import DECLARATIONS, FORMS

STD = "std"
STD_PATH = os.path.join(os.path.dirname(os.path.dirname(__file__)), "std.rx")
MAIN = "main"


class Draft(Source):
    """A text that an editor has already read, as `document`, by going on past its `faults`.

    `fetch` gives the draft of a file that it imports, saved or not, or None if there is no such file.
    """

    __slots__ = ("document", "faults", "fetch")

    document: List
    faults: list[PatternError]
    fetch: Callable[[str], Draft | None]


class Import:
    """`name` is the path as written, or `STD`."""

    __slots__ = ("name", "module", "where")

    def __init__(self, name: str, module: Module, where: Place) -> None:
        self.name, self.module, self.where = name, module, where


class Module(Namespace):
    """`document` holds the raw forms and comments. `definitions` includes `main`, if there is one."""

    def __init__(self, document: List, path: str | None, host: Namespace) -> None:
        super().__init__()
        self.document, self.path, self.host = document, path, host
        self.definitions: dict[str, Definition] = {}
        self.imports: list[Import] = []
        self.test_forms: list[List] = []
        self._imported: dict[str, Definition | None] = {}

    def find(self, name: str, where: Place) -> Meaning | None:
        """The file's own definitions hide those that it imports, which hide the host's."""
        return self._defined(name, where) or self.host.find(name, where)

    def _defined(self, name: str, where: Place | None) -> Definition | None:
        if name in self.definitions or not self.imports or name == MAIN:
            return self.definitions.get(name)
        return self._imported[name] if name in self._imported else run(self._search_imports(name, where))

    async def _search_imports(self, name: str, where: Place | None) -> Definition | None:
        if name not in self._imported:
            found = {}
            for each in self.imports:
                own = each.module.definitions.get(name)
                if definition := own or await deeper(each.module._search_imports(name, where)):
                    found[definition] = each.name
            if len(found) > 1:
                files = " and ".join(found.values())
                raise PatternError(f"{name!r} is ambiguous: it is defined by both {files}", where)
            self._imported[name] = next(iter(found), None)
        return self._imported[name]

    def reachable(self) -> list[Module]:
        """This module, and all that it imports, directly or not."""
        found = [self]
        for module in found:
            found += {each.module: None for each in module.imports if each.module not in found}
        return found

    def names(self) -> Iterable[str]:
        return [*(name for module in self.reachable() for name in module.definitions), *self.host.names()]

    def choose(self, name: str | None = None) -> Definition:
        """The pattern called `name`; by default `main`, or else the only definition."""
        label = self.path or "the pattern"
        if name is None:
            if MAIN in self.definitions:
                return self.definitions[MAIN]
            if len(self.definitions) == 1:
                return next(iter(self.definitions.values()))
            if not self.definitions:
                raise PatternError(f"{label} has nothing to match; for the empty string, write (seq)")
            raise PatternError(f"{label} has no main pattern; name one of: {', '.join(self.definitions)}")
        definition = self._defined(name, None)
        if definition is None:
            fix = did_you_mean(name, self.definitions) or f"; it has: {', '.join(self.definitions) or 'none'}"
            raise PatternError(f"{label} has no definition {name!r}{fix}")
        return definition


class Loader:
    """Reads one module and all that it imports, each file once."""

    def __init__(self, host: Namespace | None = None, report: Report = stop) -> None:
        self._host = host or Namespace()
        self._report = report
        self._finished: dict[str, Module] = {}
        self._under_way: dict[str, str] = {}  # real path -> path as shown
        self._fetch: Callable[[str], Draft | None] = lambda path: None

    def load(self, path: str) -> Module:
        """Raises OSError if `path` itself cannot be read."""
        return self.load_source(decode(read_bytes(path), path))

    def load_source(self, source: Source) -> Module:
        """The module for the text of the file `source.name`."""
        return run(self._load(source))

    def build(self, document: List) -> Module:
        """The module for forms that are in no file. Its imports are found from the current folder."""
        return run(self._build(document, None))

    async def _load(self, source: Source) -> Module:
        real = os.path.realpath(source.name)
        self._under_way[real] = source.name
        try:
            module = self._finished[real] = await self._build(self._read(source), source.name)
        finally:
            del self._under_way[real]
        return module

    def _read(self, source: Source) -> List:
        if not isinstance(source, Draft):
            return read(source, self._report)
        self._fetch = source.fetch
        for fault in source.faults:
            self._report(fault)
        return source.document

    async def _build(self, document: List, path: str | None) -> Module:
        module = Module(document, path, self._host)
        bare = []
        for form in top_level_forms(document):
            if not is_declaration(form):
                bare.append(form)
                continue
            try:
                assert isinstance(form, List)
                await self._declare(module, form)
            except PatternError as error:
                self._report(error)
        if bare and MAIN in module.definitions:
            self._report(PatternError("main is already defined, so this form belongs nowhere", bare[0].where))
        elif bare:
            module.definitions[MAIN] = Definition(MAIN, [], bare, module, bare[0].where)
        return module

    async def _declare(self, module: Module, form: List) -> None:
        kind, arguments = keyword(form), form.items[1:]
        if len(arguments) < FORMS[kind].fewest:
            raise PatternError(f"too few arguments; write {FORMS[kind].signature}", form.where)
        if kind == "test":
            module.test_forms.append(form)
        elif kind == "import":
            for target in arguments:
                module.imports.append(await self._import(target, module))
        else:
            definition = read_definition(arguments[0], arguments[1:], module, form.where)
            if module.definitions.setdefault(definition.name, definition) is not definition:
                raise PatternError(f"{definition.name!r} is defined twice; rename one", arguments[0].where)

    async def _import(self, target: Form, importer: Module) -> Import:
        where = target.where
        if (written_name(target) or "").lower() == STD:
            return Import(STD, standard_library(), where)
        if not isinstance(target, String):
            raise PatternError(f'import takes std or a path such as "common.rx", not {show(target)}', where)
        path = os.path.join(os.path.dirname(importer.path or ""), target.text)
        draft = self._fetch(path)
        # Reading a pipe or a device might never end.
        if not draft and not os.path.isfile(path):
            cause = "it is not a regular file" if os.path.exists(path) else "there is no such file"
            raise PatternError(f"cannot import {path!r}: {cause}", where)
        if (real := os.path.realpath(path)) in self._under_way:
            cycle = list(self._under_way.values())[list(self._under_way).index(real) :]
            raise PatternError(f"the imports form a cycle: {' -> '.join([*cycle, path])}", where)
        if len(self._under_way) > MAX_DEPTH:
            raise PatternError(f"imports are nested too deeply: the limit is {MAX_DEPTH} levels", where)
        try:
            module = self._finished.get(real) or await deeper(
                self._load(draft or decode(read_bytes(path), path))
            )
        except OSError as error:
            raise PatternError(f"cannot import {path!r}: {error.strerror}", where) from None
        return Import(target.text, module, where)


@cache
def standard_library() -> Module:
    """It sees no host's names, so every environment can share it."""
    return Loader().load_source(decode(read_bytes(STD_PATH), STD))


def is_declaration(form: Form) -> bool:
    return keyword(form) in DECLARATIONS


def top_level_forms(document: List) -> list[Form]:
    """Data is one form, so it writes a file as a `seq` that holds declarations."""
    if len(document.items) == 1:
        only = unquoted(document.items[0])
        if isinstance(only, List) and keyword(only) == "seq" and any(map(is_declaration, only.items)):
            return only.items[1:]
    return document.items
