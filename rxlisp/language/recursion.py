"""Definitions that lead back to themselves. Each is expanded once, and its other uses become calls."""

from __future__ import annotations

from ..syntax.forms import Compiled, Form, List, bare_name, flat_text, head
from ..syntax.refusals import Report
from ..tree.errors import PatternError
from ..tree.modes import Modes
from ..tree.nodes import Alt, Node, Recurse, Subpattern, Use
from ..tree.places import Place
from ..tree.walking import fold, walk
from .meanings import Definition
from .scopes import Bound, Scope

MOST_VARIANTS = 8  # of one definition inside itself, with other arguments or modes
_REFERRING = ("backref", "if", "recurse")


class Instance:
    """One expansion of a definition, or a `recursive` form."""

    __slots__ = ("name", "scope", "modes", "depth", "group", "node", "leads_to", "is_open")

    def __init__(self, name: str, scope: Scope | None, modes: Modes, depth: int) -> None:
        self.name, self.scope, self.modes, self.depth = name, scope, modes, depth
        self.group = 0  # until it is called
        self.node: Use | None = None
        self.leads_to: Instance | None = None  # the outermost one around it that it calls
        self.is_open = True

    def open_head(self) -> Instance | None:
        """The expansion under way that this one is in a cycle with."""
        head: Instance | None = self
        while head and not head.is_open:
            head = head.leads_to
        return head


class Recursion:
    """The instances of one pattern. `count` is how many subpatterns have been numbered."""

    def __init__(self) -> None:
        self.count = 0
        self.labelled: dict[str, Instance] = {}  # the latest `recursive` form of each name
        self._open: list[Instance] = []
        self._callable: dict[Definition, list[Instance]] = {}
        self._called: list[Instance] = []

    def begin(self, name: str, scope: Scope | None, modes: Modes) -> Instance:
        self._open.append(instance := Instance(name, scope, modes, len(self._open)))
        if scope and scope.definition:
            self._callable.setdefault(scope.definition, []).append(instance)
        return instance

    def end(self, instance: Instance) -> None:
        self._open.pop().is_open = False
        if not instance.leads_to and instance.scope and instance.scope.definition:
            self._callable[instance.scope.definition].remove(instance)

    def earlier(self, scope: Scope, modes: Modes) -> Instance | None:
        """What the use that has this scope can call, in place of being expanded."""
        assert scope.definition
        if instances := self._callable.get(scope.definition):
            instances[:] = filter(Instance.open_head, instances)
        for instance in instances or ():
            assert instance.scope
            # An open one that is not lexically around the use only has it as an argument.
            is_reachable = not instance.is_open or instance.scope in scope.lineage()
            pairs = zip(instance.scope.arguments.values(), scope.arguments.values(), strict=True)
            if is_reachable and instance.modes == modes and all(_same(*pair) for pair in pairs):
                return instance
        return None

    def fresh_group(self) -> int:
        self.count += 1
        return -self.count

    def call(self, instance: Instance, where: Place) -> Recurse:
        if head := instance.open_head():
            for inner in self._open[head.depth + 1 :]:
                if not inner.leads_to or inner.leads_to.depth > head.depth:
                    inner.leads_to = head
        if not instance.group:
            instance.group = self.fresh_group()
            self._called.append(instance)
        return Recurse(instance.group, instance.name, where)

    def mark_called(self, root: Node) -> Node:
        """`root`, in which each use that is called has become a `Subpattern`."""
        groups = {id(instance.node): instance.group for instance in self._called}
        present = {groups.get(id(node)) for node in walk(root)}
        lost = set(groups.values()) - present  # in a form that was reported as wrong

        def marked(node: Node, children: list[Node]) -> Node:
            if isinstance(node, Use) and id(node) in groups:
                return Subpattern(groups[id(node)], node.name, children[0], node.where)
            is_lost = isinstance(node, Recurse) and node.group in lost
            return Alt(()) if is_lost else node.with_children(children)

        return fold(root, marked)


def check_left_recursion(root: Node, report: Report) -> None:
    from ..analysis.left_recursion import left_recursion

    if cycle := left_recursion(root):
        names, call = cycle
        message = f"left recursion, with no character taken in the cycle: {' -> '.join(names)}"
        fix = f'match something before {names[0]}, or write a repeat, as in (seq item (* "," item))'
        report(PatternError(f"{message}; {fix}", call.where))


def variants_around(scope: Scope) -> int:
    """How many uses of its definition the use that has this scope is written inside."""
    count = 0
    for outer in scope.lineage():
        if not outer.definition:
            break  # a macro may have copied this use out of an argument
        count += outer.definition is scope.definition
    return count - 1


def _same(one: Bound, other: Bound) -> bool:
    if one.form is other.form and one.scope is other.scope:
        return True
    are_closed = _is_closed(one.form, one.scope) and _is_closed(other.form, other.scope)
    if not are_closed or one.scope.names is not other.scope.names:
        return False
    return one.form is other.form or flat_text(one.form) == flat_text(other.form)


def _is_closed(argument: Form, scope: Scope) -> bool:
    """Whether it means the same in every use: it has no parameter, and refers to no capture."""
    pending = [argument]
    while pending:
        form = pending.pop()
        if isinstance(form, (Bound, Compiled)) or bare_name(form) in scope.arguments:
            return False
        if isinstance(form, List):
            if (head(form) or "").lower() in _REFERRING:
                return False
            pending += form.items
    return True
