"""Rewrites that let one search of a block stand for a search of each of its lines."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..tree import nodes
from ..tree.classes import resolve
from ..tree.modes import Modes, initial_modes
from ..tree.nodes import Alt, Capture, Look, Members, Mode, Named, Node, Position, Recurse, Seq, Text, Tree
from ..tree.walking import deeper, fold, modes_inside, run, walk

_LINE_START, _LINE_END = Position("line-start"), Position("line-end")
_NEWLINE = Members("\n")
_NEVER, _EMPTY = Alt(()), Seq(())


def map_nodes(root: Node, change: Callable[[Node, Modes], Node]) -> Node:
    """Replaces each node, children first."""

    async def visit(node: Node, modes: Modes) -> Node:
        inner = modes_inside(node, modes)
        return change(node.with_children([await deeper(visit(each, inner)) for each in node.children]), modes)

    return run(visit(root, initial_modes(binary=False)))


def ignoring_case(tree: Tree) -> Tree:
    return Tree(Mode("case", "nocase", tree.root), names=tree.names)


def as_whole_line(tree: Tree, line_end: str | None) -> Tree:
    """With no `line_end`, a line is the whole text."""
    if line_end is None:
        return _between(Position("start"), tree, Position("end"))
    if line_end == "\n":
        return _between(_LINE_START, tree, _LINE_END)
    other = nodes.Complement((Members(line_end),))
    return _between(Look(True, negated=True, body=other), tree, Look(False, negated=True, body=other))


def as_whole_word(tree: Tree) -> Tree:
    before, after = (Look(behind=behind, negated=True, body=Named("word")) for behind in (True, False))
    return _between(before, tree, after)


def _between(before: Node, tree: Tree, after: Node) -> Tree:
    """Recursion into the whole pattern must not take in what is added, so it gets a capture, the last."""
    root, names = tree.root, tree.names
    if any(isinstance(node, Recurse) and node.group == 0 for node in walk(root)):
        names = (*names, None)

        def redirect(node: Node, modes: Modes) -> Node:
            if isinstance(node, nodes.Recursing):
                return nodes.Recursing(tuple(group or len(names) for group in node.groups))
            return Recurse(len(names)) if isinstance(node, Recurse) and node.group == 0 else node

        root = Capture(len(names), None, map_nodes(root, redirect))
    return Tree(Seq((before, root, after)), names=names)


def any_of(trees: Sequence[Tree]) -> Tree:
    """Matches where one of the trees does. Each keeps its own captures, under new numbers."""
    if len(trees) == 1:
        return trees[0]
    names: list[str | None] = []

    lowest = 0  # subpatterns count down

    def moved(group: int) -> int:
        return group + (len(names) if group > 0 else lowest)

    def renumber(node: Node, modes: Modes) -> Node:
        if isinstance(node, Capture):
            return Capture(moved(node.index), node.name, node.body)
        if isinstance(node, nodes.Subpattern):
            return nodes.Subpattern(moved(node.group), node.name, node.body)
        if isinstance(node, nodes.Reference):
            return type(node)(tuple(map(moved, node.groups)))
        return Recurse(moved(node.group)) if isinstance(node, Recurse) else node

    roots = []
    for tree in trees:
        enclosed = _between(_EMPTY, tree, _EMPTY)
        groups = [node.group for node in walk(tree.root) if isinstance(node, nodes.Subpattern)]
        roots.append(map_nodes(enclosed.root, renumber) if enclosed.names or groups else tree.root)
        names += enclosed.names
        lowest += min(groups, default=0)
    return Tree(Alt(roots), names=names)


def longest_of_texts(trees: Sequence[Tree], *, ignores_case: bool) -> Tree | None:
    """If each tree is plain text, one that takes the longest of them."""
    texts = [tree.root.text for tree in trees if isinstance(tree.root, Text)]
    if len(texts) < len(trees):
        return None
    return Tree(Alt(map(Text, sorted(dict.fromkeys(texts), key=len, reverse=True))), names=())


def line_finder(tree: Tree) -> Tree:
    """Matches once in each line that `tree` would find something in, and ends after that line's newline."""
    rest_of_line = Seq((nodes.Repeat(0, None, greedy=True, body=Named("nonl")), Text("\n")))
    return _between(_EMPTY, within_lines(tree, keeps_captures=False), rest_of_line)


def within_lines(tree: Tree, *, keeps_captures: bool = True) -> Tree:
    """Matches in a block just what `tree` would in each of its lines.

    Nothing in it can consume a newline, not even inside lookaround, and each test of a position takes a
    newline for an end of the text. So an attempt sees just what it would see in the line alone.
    """
    keeps_captures |= any(isinstance(node, nodes.Reference | Recurse) for node in walk(tree.root))
    names = list(tree.names) if keeps_captures else []
    looks_behind = any(isinstance(node, Look) and node.behind for node in walk(tree.root))

    def confine(node: Node, modes: Modes) -> Node:
        match node := nodes.by_kind(node):
            case Text(text):
                return _NEVER if "\n" in text else node
            case nodes.CharClass():
                return nodes.Difference((node, _NEWLINE)) if _may_match(node, "\n", modes) else node
            case Position("search-start"):
                return _search_start_in_line(looks_behind=looks_behind)
            case Position(kind):
                return _POSITIONS_IN_LINE.get(kind, node)
            case nodes.Frontier(chars):  # the ends of a text count as NUL
                operation = nodes.Union if _may_match(chars, "\0", modes) else nodes.Difference
                return nodes.Frontier(operation((chars, _NEWLINE)))
            case nodes.Balanced(opener, closer):
                names.append(None)
                return _balanced_in_line(opener, closer, len(names))
            case Capture():
                return node if keeps_captures else node.body
            case (
                Seq()
                | Alt()
                | nodes.If()
                | nodes.Repeat()
                | Look()
                | nodes.Atomic()
                | Mode()
                | nodes.Annotation()
            ):
                return node  # it takes only what its children do
            case nodes.Backref() | Recurse() | nodes.IsSet() | nodes.Recursing() | nodes.Keep():
                return node  # it takes at most what another part has
            case nodes.HostMatcher():
                raise TypeError("a host's matcher cannot be kept within a line")
        nodes.assert_never(node)

    root = map_nodes(tree.root, confine)
    return Tree(root, names=names)


_POSITIONS_IN_LINE: dict[str, Node] = {
    "start": _LINE_START,
    "end": _LINE_END,
    "soft-end": _LINE_END,
}
if not nodes.EMPTY_TEXT_HAS_NON_BOUNDARY:
    _NOT_EMPTY = Look(behind=False, negated=True, body=Seq((_LINE_START, _LINE_END)))
    _POSITIONS_IN_LINE["not-word-boundary"] = Seq((Position("not-word-boundary"), _NOT_EMPTY))


def _search_start_in_line(*, looks_behind: bool) -> Node:
    """The first search of a line begins at its start, though that of the block began in an earlier line."""
    own = Position("search-start")
    if not looks_behind:
        return nodes.Atomic(Alt((own, _LINE_START)))
    # Only lookbehind can come back to the start of a line in which a later search has begun.
    rest = nodes.Repeat(0, None, greedy=True, body=Named("nonl"))
    is_first = Look(behind=False, negated=True, body=Seq((rest, own)))
    return nodes.Atomic(Alt((own, Seq((_LINE_START, is_first)))))


def _may_match(node: nodes.CharClass, char: str, modes: Modes) -> bool:
    """Asked of control characters only, for which case does not matter."""
    chars = resolve(node, modes._replace(case="case"))
    return chars is None or ord(char) in chars


def _balanced_in_line(opener: str, closer: str, group: int) -> Node:
    inside: Node = nodes.Complement((Members(f"{opener}{closer}\n"),))
    if opener != closer:
        inside = Alt((inside, Recurse(group)))
    pair = Seq((Text(opener), nodes.Atomic(nodes.Repeat(0, None, greedy=True, body=inside)), Text(closer)))
    return Mode("case", "case", Capture(group, None, _NEVER if "\n" in (opener, closer) else pair))


def needs_newline(tree: Tree) -> bool:
    """Whether every match holds a newline. It may say no wrongly, never yes."""

    def needs(node: Node, children: list[bool]) -> bool:
        match node := nodes.by_kind(node):
            case Text(text):
                return "\n" in text
            case nodes.CharClass():
                return node == _NEWLINE
            case Seq() | Capture() | nodes.Atomic() | Mode() | nodes.Annotation():
                return any(children)
            case Alt():
                return bool(children) and all(children)
            case nodes.Repeat() | Look():
                return children[0] and (not node.negated if isinstance(node, Look) else node.min > 0)
            case (
                nodes.If()
                | Position()
                | nodes.Frontier()
                | nodes.Keep()
                | nodes.Balanced()
                | nodes.HostMatcher()
            ):
                return False
            case nodes.Backref() | Recurse() | nodes.IsSet() | nodes.Recursing():
                return False
        nodes.assert_never(node)

    return fold(tree.root, needs)
