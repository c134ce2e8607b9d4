"""A subpattern that can reach itself before it has taken a character."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from ..tree import nodes
from ..tree.nodes import Node, Recurse, Subpattern, assert_never, by_kind
from ..tree.walking import fold
from .captures import subpatterns


def left_recursion(root: Node) -> tuple[list[str], Node] | None:
    """The names along one such cycle, and the use that closes it.

    What only a match can tell, as whether a backreference is empty, is left to the interpreter's own guard.
    """
    bodies, empty = subpatterns(root), _nullable_nodes(root)
    steps = {group: dict(_first_entered(node, empty)) for group, node in bodies.items()}
    try:
        TopologicalSorter(steps).prepare()
    except CycleError as error:
        groups = error.args[1][:0:-1]
        first = groups.index(min(groups, key=list(bodies).index))
        cycle = [*groups[first:], *groups[: first + 1]]
        path = [steps[caller][called] for caller, called in pairwise(cycle)]
        return [bodies[cycle[0]].name, *(name for names, _ in path for name in names)], path[-1][1]
    return None


def _first_entered(start: Subpattern, empty: set[int]) -> Iterator[tuple[int, tuple[list[str], Node]]]:
    """Each subpattern that it can begin with: its group, the names on the way to it, and its use."""
    pending: list[tuple[Node, list[str]]] = [(start.body, [])]
    while pending:
        node, names = pending.pop()
        children = node.children
        if isinstance(node, (Subpattern, Recurse)):
            if node.group < 0:
                yield node.group, ([*names, node.name or ""], node)
            continue
        if isinstance(node, nodes.Use):
            names = [*names, node.name]
        elif isinstance(node, nodes.Seq):
            children = children[
                : next((at for at, each in enumerate(children, 1) if id(each) not in empty), None)
            ]
        elif (isinstance(node, nodes.Repeat) and node.max == 0) or (
            isinstance(node, nodes.Look) and node.behind
        ):
            children = ()
        pending += [(child, names) for child in children]


def _nullable_nodes(root: Node) -> set[int]:
    """The `id` of each node that plainly has an empty match, where its assertions hold."""
    empty: set[int] = set()
    empty_groups: set[int] = set()

    def note(node: Node, inner: list[bool]) -> bool:
        if _is_nullable(node, inner, empty_groups):
            empty.add(id(node))
            if isinstance(node, Subpattern):
                empty_groups.add(node.group)
        return id(node) in empty

    known = -1
    while known != len(empty_groups):
        known = len(empty_groups)
        fold(root, note)
    return empty


def _is_nullable(node: Node, inner: list[bool], empty_groups: set[int]) -> bool:
    match node := by_kind(node):
        case nodes.Text(text):
            return not text
        case nodes.Seq() | nodes.Capture() | nodes.Mode() | nodes.Annotation() | nodes.Atomic():
            return all(inner)
        case nodes.Alt():
            return any(inner)
        case nodes.If():
            return any(inner[1:])
        case nodes.Repeat(fewest):
            return fewest == 0 or inner[0]
        case Recurse(group):
            return group in empty_groups
        case (
            nodes.Look()
            | nodes.Position()
            | nodes.Frontier()
            | nodes.Keep()
            | nodes.IsSet()
            | nodes.Recursing()
        ):
            return True
        case nodes.CharClass() | nodes.Balanced() | nodes.Backref() | nodes.HostMatcher():
            return False
        case _:
            assert_never(node)
