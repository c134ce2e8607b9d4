"""Keeps a lowered tree clear of a faulty shortcut in Emacs 28.

Where it judges that what follows a greedy `*` or `+` could not match in place of another iteration, it never
backtracks into the loop. It takes no such shortcut for a count.
"""

from __future__ import annotations

from ...chars.charset import EMPTY
from ...tree.nodes import Node, Position, Repeat, Seq, Text
from ...tree.walking import deeper, run, walk
from .sets import Bracket, Syntax

# It is wrong about these after a syntax class.
_MISJUDGED = ("word-boundary", "word-end", "symbol-start")


class Counted(Repeat):
    """A `*` or `+` that must be written as a count."""

    __slots__ = ()


def without_faulty_shortcuts(root: Node, *, folded: bool) -> Node:
    # When it ignores case, it is wrong about whether a letter beyond ASCII is in these classes.
    has_case_class = folded and any(
        isinstance(node, Bracket) and {"upper", "lower"} & set(node.classes) for node in walk(root)
    )

    async def visit(node: Node, *, may_end: bool, at_edge: bool) -> Node:
        """The flags say whether the match can end, or meet such an edge, straight after `node`."""
        if isinstance(node, Repeat) and node.greedy and node.max is None:
            body = node.body
            if at_edge and isinstance(body, Syntax) and body.name == "word":
                return node.with_children([Bracket(EMPTY, ("word",), body.negated)])
            takes_part = may_end and isinstance(body, Text) and len(body.text) > 1  # "a" of "ab", at the end
            is_misjudged = at_edge if isinstance(body, Syntax) else has_case_class
            if takes_part or (is_misjudged and isinstance(body, Syntax | Bracket | Text)):
                return Counted(node.min, None, greedy=True, body=body)
        children = []
        for child in reversed(node.children):
            children.append(await deeper(visit(child, may_end=may_end, at_edge=at_edge)))
            if isinstance(node, Seq):
                may_end &= not child.shortest
                at_edge = (at_edge and not child.shortest) or any(map(_is_misjudged_edge, walk(child)))
        return node.with_children(children[::-1])

    return run(visit(root, may_end=True, at_edge=False))


def _is_misjudged_edge(node: Node) -> bool:
    return isinstance(node, Position) and node.kind in _MISJUDGED
