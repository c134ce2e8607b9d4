"""Loops whose body can match nothing, for the dialects that take a rule of `Modes.semantics` loop by loop.

Such a dialect tells from an `EmptyLoop` whether its engine and our default rule agree, to read or to write.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..analysis.captures import captures, referenced
from ..analysis.flow import Flow
from ..analysis.nullable import captures_when_empty, surely_nullable, tries_empty_last
from ..analysis.width import Widths, takes_nothing
from ..tree.modes import Modes
from ..tree.nodes import Atomic, Backref, Keep, Look, Mode, Node, Repeat
from ..tree.walking import deeper, run, walk

REASON = "its body can match nothing, and {} has its own rule for that; make the body take a character"


class EmptyLoop(NamedTuple):
    node: Repeat
    written: Repeat  # as it was before the loops inside it were restated
    ordered: bool  # it matters which match is found first, not just whether there is one
    looped: bool  # it is inside another loop
    leaves_a_trace: bool  # an empty iteration can set a capture, or move the start of the match
    afresh: bool  # see `Flow.starts_afresh`
    read_later: bool  # a reference names one of its captures

    @property
    def empty_last(self) -> bool:
        return not self.ordered or tries_empty_last(self.node.body)

    @property
    def empty_anywhere(self) -> bool:
        return surely_nullable(self.node.body, everywhere=True)

    @property
    def always_empty(self) -> bool:
        return takes_nothing(self.node.body)

    @property
    def repeats_itself(self) -> bool:
        """Whether an empty iteration leaves nothing that the next one would not overwrite."""
        return not self.leaves_a_trace or self.afresh

    @property
    def may_stop_early(self) -> bool:
        """Whether it is all the same if any empty iteration, even a required one, ends the loop."""
        if self.node.min <= 1 and self.node.max is None:
            return self.repeats_itself
        # Later iterations have fewer left to make, so they reach only ends that have already failed.
        can_fill_up = self.node.min <= 1 or self.empty_anywhere or self.always_empty
        return self.repeats_itself and self.empty_last and can_fill_up


def under(rule: str, node: Repeat | Look) -> Node:
    """`node` under one of `Modes.semantics`, which must not reach into its body."""
    body = node.body
    if any(map(_heeds_semantics, walk(body))):
        body = Mode("semantics", "python", body, body.where)
    return Mode("semantics", rule, node.with_children((body,)), node.where)


def _heeds_semantics(node: Node) -> bool:
    if isinstance(node, Repeat):
        return not node.body.shortest or bool(node.body.children)
    return isinstance(node, Backref) or (isinstance(node, Look) and node.behind)


def restate_empty_loops(root: Node, restate: Callable[[EmptyLoop], Node]) -> Node:
    """`root`, with what `restate` gives for each loop that may go round again after matching nothing."""
    if not any(map(_may_be_empty_loop, walk(root))):
        return root
    widths, read = Widths(captures(root)), referenced(root)

    async def visit(node: Node, ordered: bool, looped: bool) -> Node:
        if isinstance(node, Look | Atomic):
            ordered = isinstance(node, Atomic) or bool(captures(node))
        inside = looped or (isinstance(node, Repeat) and node.max != 1)
        if isinstance(node, Repeat) and node.max == 0:
            return node
        new = node.with_children([await deeper(visit(child, ordered, inside)) for child in node.children])
        if not (isinstance(node, Repeat) and isinstance(new, Repeat) and _may_be_empty_loop(new)):
            return new
        if widths.of(body := node.body)[0]:
            return new
        keeps = any(isinstance(part, Keep) for part in walk(body))
        afresh = not keeps and Flow(widths).starts_afresh(body, Modes(), backward=False)
        trace = keeps or captures_when_empty(body)
        read_later = not read.isdisjoint(captures(body))
        return restate(EmptyLoop(new, node, ordered, looped, trace, afresh, read_later))

    return run(visit(root, ordered=True, looped=False))


def _may_be_empty_loop(node: Node) -> bool:
    return isinstance(node, Repeat) and node.max not in (0, 1) and not node.body.shortest
