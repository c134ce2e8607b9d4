"""First sets: the characters that a match can begin or end with. Each may hold too many, never too few."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..chars import folding
from ..chars.charset import EMPTY, EVERYTHING, CharSet
from ..tree import nodes
from ..tree.classes import resolve
from ..tree.modes import Modes, initial_modes
from ..tree.nodes import Node, Tree, assert_never, by_kind
from ..tree.walking import walk_with_modes


def first_characters(tree: Tree) -> CharSet:
    """No attempt can succeed that begins at a character outside this set.

    It is everything if the pattern is nullable. It says nothing of an attempt at the end of the text.
    """
    return first_set(tree.root, initial_modes(tree.binary)) if tree.root.shortest else EVERYTHING


def own_first_set(node: Node, modes: Modes, *, last: bool) -> CharSet:
    """The first set of `node` itself, leaving out its children."""
    match node := by_kind(node):
        case nodes.Text(text):
            return in_any_case(CharSet.of(text[-1:] if last else text[:1]), modes)
        case nodes.CharClass():
            chars = resolve(node, modes)
            return EVERYTHING if chars is None else chars
        case nodes.Balanced(opener, closer):
            return CharSet.of(closer if last else opener)
        case nodes.Backref() | nodes.Recurse() | nodes.HostMatcher():
            return EVERYTHING
        case (
            nodes.Look()
            | nodes.Position()
            | nodes.Frontier()
            | nodes.Keep()
            | nodes.IsSet()
            | nodes.Recursing()
        ):
            return EMPTY  # takes no character
        case nodes.Seq() | nodes.Alt() | nodes.If() | nodes.Repeat():
            return EMPTY
        case nodes.Capture() | nodes.Atomic() | nodes.Mode() | nodes.Annotation():
            return EMPTY
        case _:
            assert_never(node)


def first_set(
    root: Node, modes: Modes, *, last: bool = False, own: Callable[..., CharSet] = own_first_set
) -> CharSet:
    """Every character that can be the first, or the `last`, that `root` takes."""

    def leading(node: Node) -> Sequence[Node]:
        if not isinstance(node, nodes.Seq):
            return () if isinstance(node, nodes.Look) else node.children
        items = node.items[::-1] if last else node.items
        return items[: next((at for at, item in enumerate(items, 1) if item.shortest), None)]

    return CharSet.union([own(*entry, last=last) for entry in walk_with_modes(root, modes, leading)])


def characters_in(root: Node, modes: Modes) -> CharSet:
    """Every character that a match of `root` can hold, at any place."""
    found = []
    for node, inner in walk_with_modes(root, modes):
        if isinstance(node, nodes.Balanced):
            return EVERYTHING
        one = nodes.Members(node.text) if isinstance(node, nodes.Text) else node
        found.append(own_first_set(one, inner, last=False))
    return CharSet.union(found)


def in_any_case(chars: CharSet, modes: Modes) -> CharSet:
    rule = modes.fold
    return EVERYTHING if rule == "locale" else folding.close(chars, rule) if rule else chars
