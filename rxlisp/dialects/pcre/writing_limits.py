"""Refuses an adapted tree that PCRE2 would not compile, or would give up on."""

from __future__ import annotations

from ...analysis.captures import (
    captures,
)
from ...analysis.width import Width, Widths
from ...tree.nodes import Alt, Backref, Capture, Look, Node, Recurse, Repeat, Tree
from ...tree.walking import walk
from ..recursion import LEFT_RECURSION, left_recursion
from ..writing import lookbehind, names
from ..writing.leaves import branches
from ..writing.target import Target

_LARGEST = 65535  # of a count, a capture's number and a fixed lookbehind
_WIDEST_VARIABLE_LOOKBEHIND = 255
_LONGEST_NAME = 128  # bytes


class _Widths(Widths):
    async def measure(self, node: Node) -> Width:
        """To PCRE2 a repeat with no limit is endless, even if its body takes nothing."""
        shortest, longest = await super().measure(node)
        return shortest, None if isinstance(node, Repeat) and node.max is None else longest


def check_limits(tree: Tree, target: Target) -> None:
    nodes, groups = list(walk(tree.root)), captures(tree.root)
    widths = _Widths(groups)

    def is_valid(name: str) -> bool:
        letters = all(char.isalpha() or char.isdecimal() or char == "_" for char in name)
        fits = len(name.encode(errors="replace")) <= _LONGEST_NAME and (name.isascii() or not tree.binary)
        return letters and fits and not name[0].isdecimal()

    names.check_names(nodes, target, is_valid, "a name of up to 128 letters, digits and underscores")
    resets = any(isinstance(node, Alt) and node.reset for node in nodes)
    for node in nodes:
        if isinstance(node, Repeat) and max(node.min, node.max or 0) > _LARGEST:
            raise target.refusal(node, "repeat", f"it counts only up to {_LARGEST}")
        if isinstance(node, Capture) and node.index > _LARGEST:
            raise target.refusal(node, "capture", f"it has at most {_LARGEST} captures")
        if isinstance(node, Capture) and node.name not in (None, tree.names[node.index - 1]):
            raise target.refusal(node, "capture", "captures with the same number must have the same name")
        if isinstance(node, Look) and node.behind and (reason := _lookbehind_fault(node, widths, resets)):
            raise target.refusal(node, lookbehind.form_of(node), reason)
    if any(isinstance(node, Recurse) for node in nodes) and (call := left_recursion(tree.root)):
        raise target.refusal(call, "recurse", LEFT_RECURSION)


def _lookbehind_fault(node: Look, widths: Widths, resets: bool) -> str | None:
    if resets and any(isinstance(part, Backref) for part in lookbehind.walk_outside_looks(node.body)):
        return "it allows no backreference in a lookbehind when the pattern has a branch reset"
    longest = widths.of(node.body)[1]
    if longest is None:
        return "it needs lookbehind of limited width"
    fixed = all(lookbehind.is_fixed(branch, widths) for branch in branches(node.body))
    limit = _LARGEST if fixed else _WIDEST_VARIABLE_LOOKBEHIND
    return f"it looks behind by at most {limit} characters" if longest > limit else None
