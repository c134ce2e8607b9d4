"""Groups with numbers of their own, as captures that count from left to right."""

from __future__ import annotations

from ...tree.errors import Untranslatable
from ...tree.nodes import Alt, Annotation, Capture, Node, Repeat, Seq
from ...tree.walking import deeper, run, walk

MAX_GROUPS = 255  # Emacs never sets a later one


def in_order(root: Node) -> Node:
    """Fills each gap with a capture that is never set, and restarts the count where branches need it."""
    return run(_Counter().visit(root))


def _numbers(node: Node) -> list[int]:
    parts = walk(node, lambda part: not isinstance(part, Annotation))
    return [part.index for part in parts if isinstance(part, Capture)]


class _Counter:
    last = 0

    async def visit(self, node: Node) -> Node:
        if isinstance(node, Annotation):  # an edge
            return node
        if isinstance(node, Capture):
            return await self._capture(node)
        if isinstance(node, Alt) and (numbers := _numbers(node)) != sorted(set(numbers)):
            first, branches, lasts = self.last, [], []
            for branch in node.items:
                self.last = first
                branches.append(await deeper(self.visit(branch)))
                lasts.append(self.last)
            self.last = max(lasts)
            return Alt(branches, reset=True, where=node.where)
        return node.with_children([await deeper(self.visit(child)) for child in node.children])

    async def _capture(self, node: Capture) -> Node:
        if node.index <= self.last:
            raise Untranslatable(
                f"group {node.index} comes after group {self.last}, but captures here count from left to "
                "right, and share a number only across the branches of an alternation",
                node.where,
            )
        skipped = [Capture(index, None, Seq(()), node.where) for index in range(self.last + 1, node.index)]
        self.last = node.index
        capture = node.with_children([await deeper(self.visit(node.body))])
        never = Repeat(0, 0, greedy=True, body=Seq(skipped, node.where), where=node.where)
        return Seq((never, capture), node.where) if skipped else capture
