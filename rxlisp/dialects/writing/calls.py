"""Subroutine calls for engines that have none: each becomes a copy of the capture's pattern."""

from __future__ import annotations

from ...analysis.captures import (
    captures_with_modes,
    reads_own_captures,
    without_captures,
)
from ...tree.limits import MAX_DEPTH, MAX_NODES
from ...tree.nodes import Mode, Node, Recurse, Tree
from ...tree.walking import deeper, run, walk
from .target import Target

_MOST_LEVELS = 4 * MAX_DEPTH


def without_calls(tree: Tree, target: Target) -> Node:
    return run(_Inliner(tree, target).expand(tree.root, (), 0))


class _Inliner:
    def __init__(self, tree: Tree, target: Target) -> None:
        self._target = target
        self._nodes_left = MAX_NODES
        self._called = captures_with_modes(tree)
        self._copies: dict[int, tuple[Node, int]] = {}  # with its size

    async def expand(self, node: Node, under_way: tuple[int, ...], depth: int) -> Node:
        if not isinstance(node, Recurse):
            children = [await deeper(self.expand(child, under_way, depth + 1)) for child in node.children]
            return node.with_children(children)
        if node.group == 0 or node.group in under_way:
            raise self._target.refusal(node, "recurse", "it has no recursion")
        if node.group not in self._copies and depth < _MOST_LEVELS:
            self._copies[node.group] = await deeper(self._copy(node, (*under_way, node.group), depth))
        copy, size = self._copies.get(node.group, (node, 0))
        self._nodes_left -= size
        if self._nodes_left < 0 or depth + copy.depth > _MOST_LEVELS:
            raise self._target.refusal(node, "recurse", "it has no calls, and the copies would be too large")
        return copy

    async def _copy(self, call: Recurse, under_way: tuple[int, ...], depth: int) -> tuple[Node, int]:
        capture, modes = self._called[call.group][0]
        expanded = await self.expand(capture, under_way, depth)
        if reads_own_captures(expanded):
            raise self._target.refusal(
                call, "recurse", "it has no calls, and a copy of this group would need captures of its own"
            )
        copy = without_captures(expanded)
        for aspect, value in modes._asdict().items():
            copy = Mode(aspect, value, copy, call.where)
        return copy, sum(1 for _ in walk(copy))
