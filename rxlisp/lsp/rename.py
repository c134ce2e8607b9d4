"""Renames a definition, a parameter or a capture in every file, or refuses.

The edits are tried on a copy first. Each name must stand for what it did, and each pattern expand as before.
"""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator
from itertools import zip_longest

from ..language.meanings import Definition
from ..language.modules import MAIN, STD_PATH
from ..language.survey import Survey
from ..language.table import FORMS, Entry
from ..syntax.forms import is_name
from ..tree import nodes
from ..tree.nodes import Node
from ..tree.places import Place
from ..tree.walking import walk
from .names import Capture, Index, Name, Parameter
from .positions import Json
from .project import File, Project, Refusal, real_path, span


def prepare_rename(project: Project, uri: str, position: Json) -> Iterator[Json]:
    file = project.open(uri)
    yield file.range(_renamable(file, position, Index()).where)


def rename(project: Project, uri: str, position: Json, new: str) -> Iterator[Json]:
    file, index = project.open(uri), Index()
    chosen = _renamable(file, position, index)
    if not is_name(new):
        raise Refusal(f"{new!r} cannot be written as a name")
    declarations = index.declarations(chosen)
    old = declarations[0].text
    if new == old:
        yield {"changes": {}}
        return
    files = [file] if isinstance(chosen.target, Parameter) else _dependents(project, file, declarations)
    for each in files:
        if each.damage and old.lower() in each.text.lower():
            raise Refusal(f"{_label(each)} is half written, and may use {old!r}; mend it first")
    if isinstance(chosen.target, Definition):
        _refuse_taken(new, files)
    renamed = _occurrences(files, declarations, index)
    edited = {each.uri: _edited(each, names, new) for each, names in renamed.items()}
    after = Project({**project.buffers, **edited}, project.roots)
    for each in files:
        twin = after.file(each.path)
        if not twin or not _means_the_same(
            each, twin, (old, new), of_capture=isinstance(chosen.target, Capture)
        ):
            raise Refusal(f"renaming {old!r} to {new!r} would change what {_label(each)} means")
    yield {
        "changes": {
            each.uri: [{"range": each.range(name.where), "newText": new} for name in names]
            for each, names in renamed.items()
        }
    }


def _renamable(file: File, position: Json, index: Index) -> Name:
    name = index.at(file.module, file.offset(position))
    if name and isinstance(name.target, Entry):
        raise Refusal(f"{name.text!r} is a built-in form")
    if name and name.text == MAIN and isinstance(name.target, Definition):
        raise Refusal("main is the name of the file's own pattern")
    if not name or not (declarations := index.declarations(name)):
        raise Refusal("there is no definition, parameter or capture to rename here")
    if any(_place(each.where)[0] == real_path(STD_PATH) for each in declarations):
        raise Refusal(f"{name.text!r} belongs to std")
    return name


def _dependents(project: Project, file: File, declarations: list[Name]) -> list[File]:
    """The files that hold the declarations, and those that import them."""
    homes = [home for each in declarations if (home := project.file_of(each.where))]
    paths = {real_path(home.path) for home in homes}
    between = [each for module in file.module.reachable() if (each := project.file(module.path or ""))]
    return [
        each
        for each in project.files_near(file, *homes, *(each for each in between if each.path != STD_PATH))
        if any(real_path(module.path or "") in paths for module in each.module.reachable())
    ]


def _refuse_taken(new: str, files: list[File]) -> None:
    if new.lower() in FORMS or new == MAIN:
        raise Refusal(f"{new!r} is a built-in name")
    for file in files:
        for module in file.module.reachable():
            if new in module.definitions:
                raise Refusal(f"{new!r} is already defined in {os.path.basename(module.path or '')}")


def _occurrences(files: list[File], declarations: list[Name], index: Index) -> dict[File, list[Name]]:
    """One reference may mean several captures, which then have to be renamed together."""
    old = declarations[0].text
    candidates = [
        (file, name, {_place(each.where) for each in index.declarations(name)})
        for file in files
        for name in index.in_file(file.module)
        if name.text == old or name.text.lower() == old
    ]
    group, size = {_place(each.where) for each in declarations}, 0
    while len(group) > size:
        size = len(group)
        group.update(*[places for _, _, places in candidates if places & group])
    found: dict[File, list[Name]] = {}
    for file, name, places in candidates:
        if places & group:
            found.setdefault(file, []).append(name)
    return found


def _place(where: Place) -> tuple[str, int]:
    """Each file loads its imports for itself, so across files a thing is known by its place."""
    return real_path(span(where).source.name), span(where).start


def _edited(file: File, names: list[Name], new: str) -> str:
    text, parts, at = file.source.text, [], 0
    for name in names:
        parts.append(text[at : name.where.start])
        at = name.where.end
    return new.join([*parts, text[at:]])


def _means_the_same(before: File, after: File, change: tuple[str, str], *, of_capture: bool) -> bool:
    old, new = Survey(before.source), Survey(after.source)
    if len(new.errors) > len(old.errors) or len(new.trees) != len(old.trees):
        return False
    for was, now in zip(old.trees.values(), new.trees.values(), strict=True):
        names = set(zip(was.names, now.names, strict=False))
        if len({name for _, name in names}) < len(names) or (was.names != now.names and not of_capture):
            return False  # two captures have come to share a name, or the word also named a capture
        if not all(_is_alike(*pair, change) for pair in zip_longest(walk(was.root), walk(now.root))):
            return False
    return _bindings(before) == _bindings(after)


def _is_alike(old: Node | None, new: Node | None, change: tuple[str, str]) -> bool:
    """But for their children, and for the name."""
    if old is None or new is None or type(old) is not type(new) or len(old.children) != len(new.children):
        return False
    if isinstance(old, nodes.HostClass):  # what stands for a wrong form
        return True
    for field in old.__match_args__:
        was, now = getattr(old, field), getattr(new, field)
        holds_children = bool(old.children) and isinstance(was, (Node, tuple, list))
        if not (holds_children or was == now or (field == "name" and (was, now) == change)):
            return False
    return True


def _bindings(file: File) -> list[Hashable]:
    """What each name stands for, in terms that a rename leaves as they are."""
    numbers: dict[Definition, Hashable] = {
        definition: (module.path, number)
        for module in file.module.reachable()
        for number, definition in enumerate(module.definitions.values())
    }

    def binding(name: Name) -> Hashable:
        target = name.target
        if isinstance(target, Parameter):
            return target.owner.parameters.index(target.name)
        if isinstance(target, Definition):
            return numbers.get(target)
        return target.name if isinstance(target, Entry) else type(target).__name__

    return [binding(name) for name in Index().in_file(file.module)]


def _label(file: File) -> str:
    return os.path.basename(file.path)
