"""Facts about a tree as it was written."""

from __future__ import annotations

from collections.abc import Mapping

from .limits import MAX_DEPTH, Headroom
from .modes import Modes, enter, initial_modes
from .nodes import (
    Alt,
    Backref,
    Balanced,
    Capture,
    CharClass,
    HostMatcher,
    If,
    IsSet,
    Look,
    Mode,
    Node,
    Recurse,
    Recursing,
    Repeat,
    Seq,
    Text,
    Tree,
    Wrapper,
    walk,
)

Width = tuple[int, int | None]

_DEEPEST_CHAIN = 3000  # levels of references to captures that hold references; beyond it a width is unknown


def captures(root: Node) -> dict[int, list[Capture]]:
    """The captures in `root` by number. Only `branch-reset` makes a list longer than one."""
    found: dict[int, list[Capture]] = {}
    for node in walk(root):
        if isinstance(node, Capture):
            found.setdefault(node.index, []).append(node)
    return found


class Widths:
    """The fewest and the most characters that nodes can match; None is unbounded.

    The range may be too wide, never too narrow. References are followed into `groups`; under `js`
    semantics, where an unset backreference matches nothing, give none.
    """

    def __init__(self, groups: Mapping[int, list[Capture]] | None = None) -> None:
        self._groups = groups or {}
        self._of_groups: dict[int, Width] = {}
        self._depth = MAX_DEPTH  # at most, of the nodes being measured

    def of(self, node: Node) -> Width:
        match node:
            case Text() | CharClass():
                return node.shortest, node.shortest
            case Seq(items):
                widths = [self.of(item) for item in items]
                highs = [high for _, high in widths if high is not None]
                return sum(low for low, _ in widths), sum(highs) if len(highs) == len(widths) else None
            case Alt(items):
                return _either([self.of(item) for item in items])
            case If(_, yes, no):
                return _either([self.of(yes), self.of(no)])
            case Repeat(fewest, most, _, body):
                low, high = self.of(body)
                if most == 0 or high == 0:
                    return 0, 0
                return fewest * low, None if most is None or high is None else most * high
            case Look():
                return 0, 0
            case Wrapper():
                return self.of(node.body)
            case Backref(groups):
                return _either([self._of_group(group) for group in groups])
            case Recurse(group):
                return self._of_group(group)
            case Balanced() | HostMatcher():
                return node.shortest, None
        return 0, 0

    def _of_group(self, group: int) -> Width:
        if group not in self._of_groups:
            self._of_groups[group] = 0, None  # what a capture that refers to itself finds
            same = self._groups.get(group, [])
            outer = self._depth
            self._depth += 1 + max((capture.depth for capture in same), default=0)
            if same and self._depth < _DEEPEST_CHAIN:
                with Headroom(self._depth):
                    self._of_groups[group] = _either([self.of(capture) for capture in same])
            self._depth = outer
        return self._of_groups[group]


def _either(widths: list[Width]) -> Width:
    highs = [high for _, high in widths if high is not None]
    lowest = min((low for low, _ in widths), default=0)
    return lowest, max(highs, default=0) if len(highs) == len(widths) else None


_NOT_LINEAR: dict[type[Node], str] = {
    Backref: "a backreference",
    IsSet: "a conditional",
    Recursing: "a conditional",
    Recurse: "recursion",
    Balanced: "a balanced run",
    HostMatcher: "a host matcher",
}


def outside_linear_promise(tree: Tree) -> tuple[Node, str] | None:
    """The first form that memoization cannot make linear, and what to call it."""
    pending: list[tuple[Node, Modes]] = [(tree.root, initial_modes(tree.binary))]
    while pending:
        node, modes = pending.pop()
        if type(node) in _NOT_LINEAR:
            return node, _NOT_LINEAR[type(node)]
        if isinstance(node, If) and not isinstance(node.test, Look):
            return node, "a conditional"
        if isinstance(node, Mode):
            modes = enter(modes, node.aspect, node.value)
        elif isinstance(node, Repeat) and modes.semantics == "ruby":
            return node, "the ruby loop rule"
        pending.extend((child, modes) for child in reversed(node.children))
    return None
