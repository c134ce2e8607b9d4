"""One use of a definition: what its parameters stand for, and which captures its references can see."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..syntax.forms import Form, Tagged, bare_name
from ..tree.places import Place
from .meanings import Definition, Meaning, Namespace

_ByName = dict[tuple[str, "Scope | None"], tuple[int, ...]]


class Bound(Tagged):
    """An argument, with the scope of the place where it was written."""

    __slots__ = ("scope",)

    def __init__(self, form: Form, scope: Scope) -> None:
        self.form, self.scope = form, scope
        self.where = form.where


class Scope:
    """`parent` is the scope in which the use was written. A macro's scope has no `definition`."""

    def __init__(
        self, names: Namespace, parent: Scope | None = None, definition: Definition | None = None
    ) -> None:
        self.names, self.parent, self.definition = names, parent, definition
        self.arguments: dict[str, Bound] = {}
        self._captures: list[tuple[int, str | None, Scope]] = []
        self._children: list[Scope] = []  # only those with captures somewhere inside
        self._indexes: list[int] | None = None
        self._names: _ByName | None = None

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
        if self._indexes is None:
            self._indexes = sorted({index for index, _, _ in self._all_captures()})
        return self._indexes[number - 1] if 1 <= number <= len(self._indexes) else None

    def named(self, name: str, namer: Scope) -> tuple[int, ...]:
        """The indexes of the captures that a reference means.

        Those given their name in the same place come first: from this use, then from anywhere. Failing
        that, it means those of the definitions that are used there.
        """
        found = self._by_name().get((name, namer))
        scope: Scope | None = namer
        while scope and not found:
            found = scope._by_name().get((name, scope)) or scope._by_name().get((name, None))
            scope = scope.caller
        return found or ()

    def capture_names(self) -> Iterable[str]:
        return {name for name, _ in self._by_name()}

    def _all_captures(self) -> Iterator[tuple[int, str | None, Scope]]:
        pending = [self]
        while pending:
            scope = pending.pop()
            yield from scope._captures
            pending += scope._children

    def _by_name(self) -> _ByName:
        if self._names is None:
            found: dict[tuple[str, Scope | None], set[int]] = {}
            for index, name, namer in self._all_captures():
                if name is not None:
                    found.setdefault((name, namer), set()).add(index)
                    found.setdefault((name, None), set()).add(index)
            self._names = {key: tuple(sorted(indexes)) for key, indexes in found.items()}
        return self._names
