"""Where Emacs's loops are not ours.

Both leave a loop after an iteration that matched nothing. But Emacs knows such an iteration only by having
begun one at the same place, so it can skip a loop that another has come back to.
"""

from __future__ import annotations

from ...analysis.captures import captures, referenced
from ...analysis.nullable import captures_when_empty, tries_empty_last
from ...analysis.width import Widths
from ...tree.nodes import Annotation, Node, Repeat

MAX_COUNT = 65535
UNLIKE = (
    "its body can match nothing, as can that of a repeat around it, and Emacs then skips some "
    "iterations; make one of the bodies take a character"
)


def unlike_loop(root: Node) -> Repeat | None:
    """A loop that Emacs might run otherwise, if there is one."""
    pending: list[tuple[Node, bool | None]] = [(root, None)]  # and whether such loops around it are plain
    widths, has_references = Widths(captures(root)), bool(referenced(root))
    while pending:
        node, in_plain = pending.pop()
        if isinstance(node, Repeat) and node.max not in (0, 1) and _may_be_empty(node.body, widths):
            is_plain = node.max is None and node.min < 2 and not has_references
            if in_plain is not None and not (in_plain and is_plain and _has_nothing_left(node)):
                return node
            in_plain = is_plain
        pending += [(child, in_plain) for child in node.children if not isinstance(child, Annotation)]
    return None


def _may_be_empty(body: Node, widths: Widths) -> bool:
    return not (body.shortest or widths.of(body)[0])


def _has_nothing_left(loop: Repeat) -> bool:
    """Once it has matched nothing, to run it again could only try what has failed."""
    return loop.greedy and tries_empty_last(loop.body) and not captures_when_empty(loop.body)
