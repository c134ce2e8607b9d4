"""Recursion that the engines with calls reject or give up on."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from graphlib import CycleError, TopologicalSorter

from ..analysis.captures import captures
from ..analysis.width import Widths
from ..tree.nodes import Alt, If, Node, Recurse, Repeat, Seq
from ..tree.walking import fold, walk

LEFT_RECURSION = "it can be reached again before any character is taken, which is an error there"


def left_recursion(root: Node, *, even_idle: bool = False) -> Recurse | None:
    """A call that can be reached again before any character is taken. One under `{0}` is idle."""
    found = captures(root)
    groups, widths = {0: root} | {group: same[0] for group, same in found.items()}, Widths(found)
    calls = {group: list(_first_calls(body, widths, even_idle)) for group, body in groups.items()}
    try:
        TopologicalSorter({group: [call.group for call in made] for group, made in calls.items()}).prepare()
    except CycleError as error:
        called, caller, *_ = error.args[1]
        return next(call for call in calls[caller] if call.group == called)
    return None


def _first_calls(root: Node, widths: Widths, even_idle: bool) -> Iterator[Recurse]:
    """The calls that `root` can make before it has taken a character."""
    pending = [root]
    while pending:
        if isinstance(node := pending.pop(), Recurse):
            yield node
        elif even_idle or not (isinstance(node, Repeat) and node.max == 0):
            items = node.items if isinstance(node, Seq) else ()
            solid = next((at for at, item in enumerate(items, 1) if widths.of(item)[0]), None)
            pending += reversed(node.children[:solid])


def endless_recursion(root: Node) -> Recurse | None:
    """A call that its own group cannot get past."""
    for group, body in ({0: root} | {index: same[0] for index, same in captures(root).items()}).items():
        calls = [node for node in walk(body) if isinstance(node, Recurse) and node.group == group]
        is_endless: bool = fold(body, partial(_must_call, group)) if calls else False
        if is_endless:
            return calls[0]
    return None


def _must_call(group: int, node: Node, inner: list[bool]) -> bool:
    if isinstance(node, Recurse):
        return node.group == group
    if isinstance(node, Alt | If):
        return bool(inner) and all(inner[isinstance(node, If) :])
    return any(inner) and not (isinstance(node, Repeat) and node.min == 0)
