"""Ruby's rule for an iteration that matches nothing."""

from __future__ import annotations

from ...analysis.captures import captures
from ...analysis.nullable import captures_when_empty
from ...analysis.width import takes_nothing
from ...tree.errors import Untranslatable
from ...tree.nodes import Annotation, Capture, Look, Mode, Node, Repeat, Seq
from ...tree.walking import walk
from ..empty_iterations import REASON, EmptyLoop, under
from .code_size import is_written_out

_MOST_ITERATIONS = 2**31 - 1  # what Onigmo counts up to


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


def restated(loop: EmptyLoop, *, has_calls: bool) -> Node:
    if ends_like_ours(loop):
        return loop.node
    if has_calls or (same := _under_another_rule(loop)) is None:  # a call changes the code of its group
        raise Untranslatable(f"this repeat cannot be translated: {REASON.format('Ruby')}", loop.node.where)
    return same


def _under_another_rule(loop: EmptyLoop) -> Node | None:
    node, body = loop.node, loop.written.body
    written_out = is_written_out(loop.written)
    if written_out is None and (node.max is not None or node.min > 1 or loop.looped):
        return None
    if node.max is not None and written_out:  # nothing watches the copies
        return node if node.max <= node.min + 1 else under("pcre", node)
    if node.min == node.max and loop.leaves_a_trace:
        return None
    outside_looks = list(walk(body, lambda part: not isinstance(part, Look)))
    if not (captures_when_empty(body) and any(isinstance(part, Capture) for part in outside_looks)):
        if written_out is None:
            return None
        return node if written_out or not node.min else under("java", node)
    if any(isinstance(part, Look) and not part.negated and captures(part) for part in outside_looks):
        return None  # while such a capture holds text, Ruby goes round for ever
    # It is no matter whether the first iteration is watched, if it finds its captures unset.
    if node.max is None and not written_out and (node.min > 1 or loop.looped):
        node = Repeat(node.min, _MOST_ITERATIONS, node.greedy, node.body, node.where)
    return under("onigmo", node)


def _captures_all_it_takes(body: Node) -> bool:
    joins = (Seq, Mode, Annotation)
    parts = walk(body, lambda node: isinstance(node, joins))
    return all(isinstance(part, (*joins, Capture)) or takes_nothing(part) for part in parts)
