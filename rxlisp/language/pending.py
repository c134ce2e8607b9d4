"""References to captures. One may come before its capture, so they are filled in after expansion."""

from __future__ import annotations

from operator import is_

from ..syntax.forms import Form, Number, show, truth, unquoted, written_name
from ..syntax.refusals import Report
from ..tree.errors import PatternError
from ..tree.nodes import Backref, IsSet, Node, Recurse, Recursing
from ..tree.places import Place
from ..tree.walking import fold
from .hints import did_you_mean
from .scopes import Scope

ReferenceKind = type[Backref | IsSet | Recursing | Recurse]


def capture_name(form: Form) -> str | None:
    """None for `nil`."""
    if truth(unquoted(form)) is False:
        return None
    if not (name := written_name(form)):
        raise PatternError(f"expected a capture's name, or nil for none, not {show(form)}", form.where)
    return name


class Pending(Node):
    """Stands in the tree for a reference of that `kind`."""

    __slots__ = ("kind", "targets", "scope")

    def __init__(self, kind: ReferenceKind, targets: list[Form], scope: Scope, where: Place) -> None:
        self.kind, self.targets, self.scope = kind, targets, scope
        self.where = where

    def resolved(self) -> Node:
        found = [self._find(*self.scope.resolve(target)) for target in self.targets]
        if len(found) == 1:
            groups, name = found[0]
        else:
            groups, name = tuple(sorted({group for each, _ in found for group in each})), None
        if issubclass(self.kind, Recurse):
            return Recurse(groups[0], name, self.where)
        return self.kind(groups, name, self.where)

    def _find(self, target: Form, scope: Scope) -> tuple[tuple[int, ...], str | None]:
        if isinstance(target, Number):
            if target.value == 0 and self.kind in (Recurse, Recursing):
                return (0,), None
            if index := scope.numbered(target.value) or (
                scope.caller and scope.caller.numbered(target.value)
            ):
                return (index,), None
            raise PatternError(f"there is no capture {target.value}{_within(scope)}", target.where)
        name = None if truth(unquoted(target)) is False else written_name(target)
        if name is None:
            raise PatternError(f"expected a capture's name or number, not {show(target)}", target.where)
        if groups := self.scope.named(name, scope):
            return groups, name
        fix = did_you_mean(name, scope.capture_names())
        if any(name in outer.capture_names() for outer in scope.lineage()):
            fix = "; a definition sees only its own captures, so pass the name as a parameter"
        raise PatternError(f"there is no capture named {name!r}{_within(scope)}{fix}", target.where)


def _within(scope: Scope) -> str:
    return f" in {scope.definition.name!r}" if scope.parent and scope.definition else ""


def fill_in(root: Node, report: Report) -> Node:
    """`root` with every `Pending` in it resolved. One that is reported refers to no capture."""

    def filled(node: Node, children: list[Node]) -> Node:
        if not isinstance(node, Pending):
            return node if all(map(is_, children, node.children)) else node.with_children(children)
        try:
            return node.resolved()
        except PatternError as error:
            report(error)
            return (Backref if issubclass(node.kind, Recurse) else node.kind)((), None, node.where)

    return fold(root, filled)
