"""Where Go's engine parts from ours: its counts, and its rule for an iteration that matches nothing."""

from __future__ import annotations

from itertools import dropwhile

from ...analysis.nullable import tries_empty_last
from ...analysis.width import takes_nothing
from ...tree.nodes import Alt, Capture, Mode, Node, Repeat, Seq
from ...tree.walking import fold
from ..empty_iterations import EmptyLoop

MAX_COUNT = 1000


def too_many_copies(root: Node) -> Repeat | None:
    """A repeat whose count, times those of the repeats inside it, is more than Go takes."""
    found: list[Repeat] = []

    def copies(node: Node, inner: list[int]) -> int:
        if not isinstance(node, Repeat):
            return max(inner, default=1)
        total = 1 if node.max == 0 else (node.max or node.min or 1) * inner[0]
        if total > MAX_COUNT:
            found.append(node)
        return min(total, MAX_COUNT + 1)

    fold(root, copies)
    return found[0] if found else None


def ends_like_ours(loop: EmptyLoop) -> bool:
    """Go writes a count out. In a loop with no limit, it never comes twice to one state at one position.

    So the first iteration may be empty, which ends the loop, and any later one that is empty fails.
    """
    node = loop.node
    if loop.always_empty:
        return True
    if node.max is not None:
        return node.max <= node.min + 1 or (loop.empty_last and loop.repeats_itself)
    if node.greedy:
        return loop.empty_last and not loop.leaves_a_trace
    return loop.empty_last or (chooses_at_its_start(node.body) and (loop.repeats_itself or not node.min))


def chooses_at_its_start(body: Node) -> bool:
    """Whether every choice of nothing over something comes before `body` can have taken a character.

    Then the end of one iteration and the start of the next cannot meet at such a choice.
    """
    pending = [body]
    while pending:
        match node := pending.pop():
            case _ if tries_empty_last(node):
                pass
            case Alt() | Capture() | Mode() | Repeat(max=1):
                pending += node.children
            case Repeat(max=int(), body=inner) if inner.shortest:  # each copy has a choice of its own
                pass
            case Seq(items):
                first, *rest = dropwhile(takes_nothing, items)
                if not tries_empty_last(Seq(rest)):
                    return False
                pending.append(first)
            case _:
                return False
    return True
