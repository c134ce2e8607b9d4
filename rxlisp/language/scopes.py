"""One use of a definition: what its parameters stand for, and which captures its references can see."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..syntax.forms import Form, bare_name, show
from ..tree.places import Place
from .meanings import Definition, Meaning, Namespace


class Bound(Form):
    """An argument, with the scope of the place where it was written."""

    __slots__ = ("form", "scope")

    def __init__(self, form: Form, scope: Scope) -> None:
        self.form, self.scope = form, scope
        self.where = form.where

    def spelling(self) -> str:
        return show(self.form)


class Scope:
    """`parent` is the scope in which the use was written. A macro's scope has no `definition`."""

    def __init__(
        self, names: Namespace, parent: Scope | None = None, definition: Definition | None = None
    ) -> None:
        self.names, self.parent, self.definition = names, parent, definition
        self.arguments: dict[str, Bound] = {}
        self._captures: list[tuple[int, str | None, Scope]] = []
        self._children: list[Scope] = []  # only those with captures somewhere inside

    @property
    def caller(self) -> Scope | None:
        """Where a macro was used. A macro may rebuild its arguments, so it also sees what they could."""
        return self.parent if self.definition is None else None

    def find(self, name: str, where: Place) -> Meaning | None:
        """A name in upper case, as Lisp printers write it, also finds one in lower case."""
        found = self.names.find(name, where)
        return found if found or name.islower() else self.names.find(name.lower(), where)

    def resolve(self, form: Form) -> tuple[Form, Scope]:
        """The argument that `form` stands for if it is a parameter, with the scope to read it in."""
        scope: Scope = self
        while True:
            if isinstance(form, Bound):
                scope = form.scope
                form = form.form
            elif scope.arguments and (name := bare_name(form)) in scope.arguments:
                form = scope.arguments[name]
            else:
                return form, scope

    def lineage(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def add_capture(self, index: int, name: str | None, namer: Scope) -> None:
        """`namer` is where the name was written: elsewhere, if it came as an argument."""
        scope = self
        unknown_to_parent = not (scope._captures or scope._children)
        scope._captures.append((index, name, namer))
        while unknown_to_parent and (parent := scope.parent):
            unknown_to_parent = not (parent._captures or parent._children)
            parent._children.append(scope)
            scope = parent

    # What follows is asked only once every capture has been added.

    def numbered(self, number: int) -> int | None:
        """The index of this use's capture `number`."""
        return self._indexes[number - 1] if 1 <= number <= len(self._indexes) else None

    def named(self, name: str, namer: Scope) -> tuple[int, ...]:
        """The indexes of the captures that a reference means.

        Those given their name in the same place come first: from this use, then from anywhere. Failing
        that, it means those of the definitions that are used there.
        """
        found = self._by_name.get((name, namer)) or namer._by_name.get((name, namer))
        found = found or namer._by_name.get((name, None))
        return found or (namer.caller.named(name, namer.caller) if namer.caller else ())

    def capture_names(self) -> Iterable[str]:
        return {name for name, _ in self._by_name}

    def _all_captures(self) -> Iterator[tuple[int, str | None, Scope]]:
        pending = [self]
        while pending:
            scope = pending.pop()
            yield from scope._captures
            pending += scope._children

    @cached_property
    def _indexes(self) -> list[int]:
        return sorted({index for index, _, _ in self._all_captures()})

    @cached_property
    def _by_name(self) -> dict[tuple[str, Scope | None], tuple[int, ...]]:
        found: dict[tuple[str, Scope | None], set[int]] = {}
        for index, name, namer in self._all_captures():
            if name is not None:
                found.setdefault((name, namer), set()).add(index)
                found.setdefault((name, None), set()).add(index)
        return {key: tuple(sorted(indexes)) for key, indexes in found.items()}
