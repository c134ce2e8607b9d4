"""Ruby's rule for an iteration that matches nothing."""

from __future__ import annotations

from ...analysis.captures import captures
from ...analysis.width import takes_nothing
from ...tree.nodes import Annotation, Capture, Mode, Node, Seq
from ...tree.walking import walk
from ..empty_iterations import EmptyLoop


def ends_like_ours(loop: EmptyLoop) -> bool:
    """It ends the loop, even before the least count, unless the loop is small enough to be written out.

    If it has set captures, what they held before decides: the loop goes on if any had text, and the
    iteration fails if all were empty and one was so at another position.
    """
    if loop.always_empty and not captures(loop.node):
        return True
    if not loop.may_stop_early:
        return False
    if not loop.leaves_a_trace:
        return True
    # In a fixed count, backtracking does not restore where a capture began.
    is_restored = loop.node.min != loop.node.max or loop.always_empty
    return is_restored and not loop.looped and _captures_all_it_takes(loop.node.body)


def _captures_all_it_takes(body: Node) -> bool:
    joins = (Seq, Mode, Annotation)
    parts = walk(body, lambda node: isinstance(node, joins))
    return all(isinstance(part, (*joins, Capture)) or takes_nothing(part) for part in parts)
