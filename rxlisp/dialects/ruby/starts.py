"""Where Ruby skips starts that could match.

If a regex begins with `.*`, it tries only where the search or a line begins. It overlooks that a test
of the position, as in `\\b.*x`, may come first and fail there.
"""

from __future__ import annotations

from ...analysis.width import Widths
from ...chars.charset import NEWLINE
from ...tree.nodes import Look, Node, Repeat, Seq
from ...tree.walking import walk
from ..writing.characters import WITHOUT_SURROGATES
from ..writing.leaves import Anchor, Chars

NO_SKIPPING = "|(?!)"  # a second alternative, which has no `.*`


def may_skip_starts(root: Node, widths: Widths) -> bool:
    pending = [(root, False)]
    while pending:
        node, is_tested = pending.pop()
        if isinstance(node, Seq):
            for item in node.items:
                pending.append((item, is_tested))
                if widths.of(item)[1] != 0:
                    break
                is_tested = is_tested or any(map(_may_fail_at_the_start, walk(item)))
        elif is_tested and _may_be_dot_star(node):
            return True
        elif not isinstance(node, Look):
            pending += [(child, is_tested) for child in node.children]
    return False


def _may_fail_at_the_start(node: Node) -> bool:
    if isinstance(node, Anchor):
        return node.kind not in ("start", "line-start", "search-start")
    return isinstance(node, Look) or not (node.children or isinstance(node, Seq))


def _may_be_dot_star(node: Node) -> bool:
    """Ruby makes one repeat of several that are nested, as in `(?:.+)?`."""
    loops = []
    while isinstance(node, Repeat):
        loops.append(node)
        node = node.body
    return (
        any(loop.greedy and loop.max is None for loop in loops)
        and any(loop.min == 0 for loop in loops)
        and isinstance(node, Chars)
        and node.set is not None
        and node.set >= WITHOUT_SURROGATES - NEWLINE
    )
