"""Whether a pattern is within the promise of linear time."""

from __future__ import annotations

from ..tree.modes import initial_modes
from ..tree.nodes import (
    Backref,
    Balanced,
    HostMatcher,
    If,
    IsSet,
    Look,
    Node,
    Recurse,
    Recursing,
    Repeat,
    Tree,
)
from ..tree.walking import walk_with_modes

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
    for node, modes in walk_with_modes(tree.root, initial_modes(tree.binary)):
        if type(node) in _NOT_LINEAR:
            return node, _NOT_LINEAR[type(node)]
        if isinstance(node, If) and not isinstance(node.test, Look):
            return node, "a conditional"
        if isinstance(node, Repeat) and modes.semantics == "ruby":
            return node, "the ruby loop rule"
    return None
