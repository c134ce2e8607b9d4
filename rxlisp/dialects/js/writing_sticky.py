"""JavaScript has no `search-start`, but its flag `y` stands for one that begins the whole pattern."""

from __future__ import annotations

from ...analysis.search_start import has_search_start, is_search_start
from ...analysis.width import takes_nothing
from ...tree.nodes import Alt, Annotation, Atomic, Capture, Mode, Node, Recurse, Seq, Tree
from ...tree.walking import deeper, run, walk
from ..writing.target import Target


def with_sticky_flag(tree: Tree, target: Target) -> tuple[Tree, str]:
    """The tree without any `search-start`, and the flag that makes up for that."""
    if not has_search_start(tree.root):
        return tree, ""
    # A call could come to it again, later in the text.
    has_calls = any(isinstance(node, Recurse) for node in walk(tree.root))
    root = (None if has_calls else run(_without_leading(tree.root))) or tree.root
    if other := next(filter(is_search_start, walk(root)), None):
        reason = "it has only the flag y, which stands for one that begins every match of the whole pattern"
        raise target.refusal(other, "search-start", reason)
    return Tree(root, tree.binary, tree.names), "y"


async def _without_leading(node: Node) -> Node | None:
    """None unless every way through `node` comes to a `search-start` before it takes any text."""
    if is_search_start(node):
        return Seq((), node.where)
    if isinstance(node, Seq):
        for at, item in enumerate(node.items):
            if rest := await deeper(_without_leading(item)):
                return node.with_children((*node.items[:at], rest, *node.items[at + 1 :]))
            if not takes_nothing(item):
                break
    elif isinstance(node, Alt | Annotation | Atomic | Capture | Mode) and node.children:
        ways = [way for child in node.children if (way := await deeper(_without_leading(child)))]
        if len(ways) == len(node.children):
            return node.with_children(ways)
    return None
