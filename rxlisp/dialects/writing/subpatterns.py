"""Recursive definitions as calls of groups, which is all that other engines have."""

from __future__ import annotations

from ...analysis.captures import captures, referenced
from ...analysis.flow import Flow
from ...analysis.width import Widths
from ...tree import nodes
from ...tree.errors import Untranslatable
from ...tree.modes import Modes, initial_modes
from ...tree.nodes import Capture, Mode, Node, Recurse, Seq, Subpattern, Tree
from ...tree.walking import fold, walk, walk_with_modes


class AddedGroup(Capture):
    """It exists only to be called, so nobody minds what it captures."""

    __slots__ = ()


def with_groups_for_subpatterns(tree: Tree, *, calls_capture: bool) -> Tree:
    """The same matches and captures, and no `Subpattern`.

    One that is the whole pattern, or a whole capture, is called as that. Any other gets a copy in a group
    after the last; and so do all, where a call would set the pattern's own captures.
    """
    entries = walk_with_modes(tree.root, initial_modes(tree.binary))
    found = [(node, modes) for node, modes in entries if isinstance(node, Subpattern)]
    if not found:
        return tree
    by_group, count = captures(tree.root), len(tree.names)
    may_share = not (calls_capture and count) and not any(
        isinstance(node, nodes.Recursing) for node in walk(tree.root)
    )
    targets: dict[int, tuple[int, str | None]] = {}
    copies: list[Node] = []
    for subpattern, modes in found:
        _check_own_captures(subpattern, modes)
        core = _bare(subpattern)
        if may_share and core is _bare(tree.root):
            targets[subpattern.group] = 0, None
        elif may_share and isinstance(core, Capture) and _is_first(core, by_group, tree):
            targets[subpattern.group] = core.index, core.name
        else:
            targets[subpattern.group] = count + 1, None
            copy, count = _copy(subpattern, modes, count + 1, initial_modes(tree.binary))
            copies.append(copy)

    def redirected(node: Node, children: list[Node]) -> Node:
        if isinstance(node, Recurse) and node.group < 0:
            return Recurse(*targets[node.group], node.where)
        if isinstance(node, AddedGroup) and calls_capture and any(tree.names):  # Ruby names all or none
            return AddedGroup(node.index, f"definition_{node.index}", children[0], node.where)
        return children[0] if isinstance(node, Subpattern) else node.with_children(children)

    root = Seq([tree.root, nodes.Repeat(0, 0, True, Seq(copies))]) if copies else tree.root
    return Tree(fold(root, redirected), tree.binary)


def _bare(node: Node) -> Node:
    while isinstance(node, (nodes.Annotation, Seq)) and len(node.children) == 1:
        node = node.children[0]
    return node


def _is_first(capture: Capture, by_group: dict[int, list[Capture]], tree: Tree) -> bool:
    """Whether a call by its number, or by its name, enters this very capture."""
    is_first_named = capture.name is None or capture.name not in tree.names[: capture.index - 1]
    return by_group[capture.index][0] is capture and is_first_named


def _check_own_captures(subpattern: Subpattern, modes: Modes) -> None:
    """A call of a group sees its caller's captures until it sets them itself; a definition never does."""
    own = captures(subpattern)
    reads = [node for node in walk(subpattern) if isinstance(node, (nodes.Backref, nodes.IsSet))]
    if not reads:
        return
    flow = Flow(Widths(own))
    flow.follow(subpattern, modes)
    for node in reads:
        if not all(flow.at(node).is_set(group) for group in node.groups if group in own):
            message = f"cannot export the recursive definition {subpattern.name!r}"
            reason = "this may read a capture that is unset, where a regex would see that of the caller"
            raise Untranslatable(f"{message}: {reason}", node.where)


def _copy(subpattern: Subpattern, modes: Modes, group: int, outermost: Modes) -> tuple[Node, int]:
    """Its body as the capture `group`, and the last number used. It keeps only the captures that it reads."""
    numbers: dict[int, int] = {}
    read, kept = referenced(subpattern), []
    for node in walk(subpattern):
        if isinstance(node, Capture) and node.index in read:
            kept.append(node)
            numbers[node.index] = group + len(kept)
    if len(kept) > len(numbers):
        message = f"cannot export the recursive definition {subpattern.name!r}"
        raise Untranslatable(f"{message}: it reads a capture of a branch-reset", subpattern.where)

    def renumbered(node: Node, children: list[Node]) -> Node:
        if isinstance(node, Subpattern) and not captures(children[0]):
            return Recurse(node.group, node.name, node.where)
        if isinstance(node, Capture):
            is_kept = node.index in numbers
            return Capture(numbers[node.index], None, children[0], node.where) if is_kept else children[0]
        if isinstance(node, (nodes.Backref, nodes.IsSet)) and not numbers.keys().isdisjoint(node.groups):
            return type(node)(tuple(numbers.get(each, each) for each in node.groups), None, node.where)
        return (
            nodes.Alt(children, where=node.where)
            if isinstance(node, nodes.Alt)
            else node.with_children(children)
        )

    body = fold(subpattern.body, renumbered)
    for aspect, value in modes._asdict().items():
        if value != getattr(outermost, aspect):
            body = Mode(aspect, value, body, subpattern.where)
    return AddedGroup(group, None, body, subpattern.where), group + len(kept)
