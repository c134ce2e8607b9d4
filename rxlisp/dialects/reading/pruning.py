"""Takes out of an imported tree what makes no difference, so that it reads as a person would write it."""

from __future__ import annotations

from functools import cache

from ...chars.charset import CharSet
from ...chars.folding import close
from ...tree.classes import resolve
from ...tree.modes import Modes, enter, initial_modes
from ...tree.nodes import (
    Alt,
    Atomic,
    Backref,
    Capture,
    CharClass,
    Look,
    Mode,
    Named,
    Node,
    Position,
    Recurse,
    Seq,
    Text,
)
from ...tree.places import Span
from ...tree.walking import deeper, run, walk, walk_with_modes

_SWAYED = (Text, CharClass, Backref, Position)  # the nodes whose own meaning modes can change
_WORD_POSITIONS = ("word-boundary", "not-word-boundary")


def line_start_within_text(where: Span | None) -> Node:
    """The start of a line, except the empty one after a final newline."""
    more = Look(behind=False, negated=False, body=Named("any", where), where=where)
    return Alt((Position("start", where), Seq((Position("line-start", where), more), where)), where=where)


# Pairs that differ only at the end of the text.
_PLAIN_POSITIONS = (
    (line_start_within_text(None), "line-start"),
    (Look(behind=False, negated=True, body=Position("word-boundary")), "not-word-boundary"),
)


def with_plain_positions(root: Node) -> Node:
    """Writes a careful position as the plain one wherever a character has to follow it."""
    has_calls = any(isinstance(node, Recurse) for node in walk(root))

    async def rewrite(node: Node, more_follows: bool) -> Node:
        if more_follows:
            for careful, kind in _PLAIN_POSITIONS:
                if node.depth == careful.depth and node == careful:
                    return Position(kind, node.where)
        if not node.children:
            return node
        # What follows cannot undo a choice made inside the first two, and a call has its own sequel.
        if isinstance(node, (Look, Atomic)) or (has_calls and isinstance(node, Capture)):
            more_follows = False
        children = []
        for child in reversed(node.children):
            children.append(await deeper(rewrite(child, more_follows)))
            more_follows |= isinstance(node, Seq) and child.shortest > 0
        return node.with_children(children[::-1])

    return run(rewrite(root, more_follows=False))


def without_idle_modes(root: Node, binary: bool) -> Node:
    """Drops each mode around the whole pattern that changes the meaning of nothing inside it."""
    modes = initial_modes(binary)
    while (
        isinstance(root, Mode)
        and root.aspect != "semantics"
        and not _mode_matters(root.body, enter(modes, root.aspect, root.value), modes)
    ):
        root = root.body
    return root


def _mode_matters(root: Node, with_it: Modes, without: Modes) -> bool:
    meaning = cache(_meaning)
    pairs = zip(walk_with_modes(root, with_it), walk_with_modes(root, without), strict=True)
    return any(
        one != other and isinstance(node, _SWAYED) and meaning(node, one) != meaning(node, other)
        for (node, one), (_, other) in pairs
    )


def _meaning(node: Node, modes: Modes) -> object:
    """What the modes decide about a node itself."""
    match node:
        case Text(text):
            alone = [CharSet.of(char) for char in sorted(set(text))]
            return [close(char, modes.fold) for char in alone] if modes.fold else alone
        case CharClass():
            return resolve(node, modes)
        case Backref():
            return modes.fold
        case Position(kind) if kind in _WORD_POSITIONS:
            return modes.alphabet
    return None
