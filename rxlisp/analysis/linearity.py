"""Whether a pattern is within the promise of linear time."""

from __future__ import annotations

from ..tree import nodes
from ..tree.modes import Modes, initial_modes
from ..tree.nodes import Kind, Node, Tree, assert_never, by_kind
from ..tree.walking import walk_with_modes
from .search_start import is_search_start, search_start_reach
from .width import Widths


def outside_linear_promise(tree: Tree) -> tuple[Node, str] | None:
    """The first form that memoization cannot make linear, and what to call it."""
    asks = None
    for node, modes in walk_with_modes(tree.root, initial_modes(tree.binary)):
        if cause := _cause(by_kind(node), modes):
            return node, cause
        if is_search_start(node):
            asks = node
    if asks and search_start_reach(tree.root) is None:  # then no search can use what the last has learned
        return asks, "search-start in a lookbehind of unlimited width"
    return None


def _cause(node: Kind, modes: Modes) -> str | None:
    # Tuples are several times quicker than class patterns, and most nodes stop here.
    if isinstance(node, (nodes.Text, nodes.CharClass, nodes.Seq, nodes.Alt, nodes.Capture, nodes.Annotation)):
        return None
    if isinstance(node, (nodes.Atomic, nodes.Mode, nodes.Position, nodes.Frontier, nodes.Keep)):
        return None
    match node:
        case nodes.Repeat():
            return f"the {modes.semantics} loop rule" if modes.semantics in ("ruby", "onigmo") else None
        case nodes.Look(behind, _, body):
            is_endless = behind and modes.semantics == "java" and Widths().of(body)[1] is None
            return "a java lookbehind with no limit" if is_endless else None
        case nodes.If(nodes.Look()):
            return None
        case nodes.If() | nodes.IsSet() | nodes.Recursing():
            return "a conditional"
        case nodes.Backref():
            return "a backreference"
        case nodes.Recurse():
            return "recursion"
        case nodes.Balanced():
            return "a balanced run"
        case nodes.HostMatcher():
            return "a host matcher"
        case _:
            assert_never(node)
