"""How many characters a node can match."""

from __future__ import annotations

from ..tree import nodes
from ..tree.nodes import Capture, Node, assert_never, by_kind
from ..tree.walking import deeper, run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

Width = tuple[int, int | None]

_UNKNOWN: Width = 0, None
_WIDEST_GROUP = 2**128  # a chain of references could otherwise multiply widths until they filled memory


class Widths:
    """The fewest and the most characters that nodes can match; None is unbounded.

    The range may be too wide, never too narrow. References are followed into `groups`; under `js`
    semantics, where an unset backreference matches nothing, give none.
    """

    def __init__(self, groups: Mapping[int, list[Capture]] | None = None) -> None:
        self._groups = groups or {}
        self._of_groups: dict[int, Width] = {}
        self._known: dict[int, tuple[Node, Width]] = {}  # holding the node keeps its `id` from reuse

    def of(self, node: Node) -> Width:
        return run(self.measure(node))

    async def measure(self, node: Node) -> Width:
        """What to override for an engine that reckons some widths in its own way."""
        match node := by_kind(node):
            case nodes.Text() | nodes.CharClass():
                return node.shortest, node.shortest
            case nodes.Seq(items):
                widths = [await self.inner(item) for item in items]
                highs = [high for _, high in widths if high is not None]
                return sum(low for low, _ in widths), sum(highs) if len(highs) == len(widths) else None
            case nodes.Alt(items):
                return _either([await self.inner(item) for item in items])
            case nodes.If(_, yes, no):
                return _either([await self.inner(yes), await self.inner(no)])
            case nodes.Repeat(fewest, most, _, body):
                low, high = await self.inner(body)
                if most == 0 or high == 0:
                    return 0, 0
                return fewest * low, None if most is None or high is None else most * high
            case nodes.Capture() | nodes.Atomic() | nodes.Mode() | nodes.Annotation():
                return await self.inner(node.body)
            case nodes.Backref(groups):
                return _either([await self._of_group(group) for group in groups])
            case nodes.Recurse(group):
                return await self._of_group(group)
            case nodes.Balanced() | nodes.HostMatcher():
                return node.shortest, None
            case (
                nodes.Look()
                | nodes.Position()
                | nodes.Frontier()
                | nodes.Keep()
                | nodes.IsSet()
                | nodes.Recursing()
            ):
                return 0, 0
            case _:
                assert_never(node)

    async def inner(self, node: Node) -> Width:
        """How `measure` recurses."""
        if id(node) not in self._known:
            self._known[id(node)] = node, await deeper(self.measure(node))
        return self._known[id(node)][1]

    async def _of_group(self, group: int) -> Width:
        if group not in self._of_groups:
            self._of_groups[group] = _UNKNOWN  # what a capture that refers to itself finds
            if same := self._groups.get(group):
                low, high = _either([await self.inner(capture) for capture in same])
                self._of_groups[group] = (low, high) if (high or low) < _WIDEST_GROUP else _UNKNOWN
        return self._of_groups[group]


def _either(widths: list[Width]) -> Width:
    highs = [high for _, high in widths if high is not None]
    lowest = min((low for low, _ in widths), default=0)
    return lowest, max(highs, default=0) if len(highs) == len(widths) else None


def takes_nothing(node: Node) -> bool:
    return not node.shortest and Widths().of(node)[1] == 0
