"""Refuses an adapted tree that PCRE2 would not compile, or would give up on."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from ...analysis.captures import (
    captures,
)
from ...analysis.width import Width, Widths
from ...tree.nodes import Alt, Backref, Capture, Look, Node, Recurse, Repeat, Seq, Tree
from ...tree.walking import walk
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
    if any(isinstance(node, Recurse) for node in nodes):
        _check_left_recursion({0: tree.root} | {n: found[0] for n, found in groups.items()}, widths, target)


def _lookbehind_fault(node: Look, widths: Widths, resets: bool) -> str | None:
    if resets and any(isinstance(part, Backref) for part in lookbehind.walk_outside_looks(node.body)):
        return "it allows no backreference in a lookbehind when the pattern has a branch reset"
    longest = widths.of(node.body)[1]
    if longest is None:
        return "it needs lookbehind of limited width"
    fixed = all(lookbehind.is_fixed(branch, widths) for branch in branches(node.body))
    limit = _LARGEST if fixed else _WIDEST_VARIABLE_LOOKBEHIND
    return f"it looks behind by at most {limit} characters" if longest > limit else None


def _check_left_recursion(groups: dict[int, Node], widths: Widths, target: Target) -> None:
    calls = {group: list(_first_calls(body, widths)) for group, body in groups.items()}
    try:
        TopologicalSorter({group: [call.group for call in made] for group, made in calls.items()}).prepare()
    except CycleError as error:
        called, caller, *_ = error.args[1]
        call = next(call for call in calls[caller] if call.group == called)
        raise target.refusal(
            call, "recurse", "it can be reached again before any character is taken, which is an error there"
        ) from None


def _first_calls(root: Node, widths: Widths) -> Iterator[Recurse]:
    """The calls that `root` can make before it has taken a character."""
    pending = [root]
    while pending:
        if isinstance(node := pending.pop(), Recurse):
            yield node
        elif not (isinstance(node, Repeat) and node.max == 0):
            items = node.items if isinstance(node, Seq) else ()
            solid = next((at for at, item in enumerate(items, 1) if widths.of(item)[0]), None)
            pending += reversed(node.children[:solid])
