"""How many characters a node can match."""

from __future__ import annotations

from collections.abc import Mapping

from ..tree.limits import MAX_DEPTH, Headroom
from ..tree.nodes import (
    Alt,
    Backref,
    Balanced,
    Capture,
    CharClass,
    HostMatcher,
    If,
    Look,
    Node,
    Recurse,
    Repeat,
    Seq,
    Text,
    Wrapper,
)

Width = tuple[int, int | None]

_DEEPEST_CHAIN = 3000  # levels of references to captures that hold references; beyond it a width is unknown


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
