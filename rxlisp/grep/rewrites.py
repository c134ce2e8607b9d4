"""Rewrites that let one search of a block stand for a search of each of its lines."""

from __future__ import annotations

import sys
from collections.abc import Callable

from ..chars.charset import ASCII
from ..tree.classes import resolve
from ..tree.limits import Headroom
from ..tree.modes import Modes, enter, initial_modes
from ..tree.nodes import (
    Alt,
    Atomic,
    Balanced,
    Capture,
    CharClass,
    Complement,
    Difference,
    Frontier,
    If,
    Look,
    Members,
    Mode,
    Named,
    Node,
    Position,
    Recurse,
    Recursing,
    Reference,
    Repeat,
    Seq,
    Text,
    Tree,
    Union,
    Wrapper,
)
from ..tree.walking import walk

_LINE_START, _LINE_END = Position("line-start"), Position("line-end")
_NEWLINE = Members("\n")
_NEVER = Alt(())


def _map(root: Node, change: Callable[[Node, Modes], Node]) -> Node:
    """Replaces each node, children first."""

    def visit(node: Node, modes: Modes) -> Node:
        if children := node.children:
            inner = enter(modes, node.aspect, node.value) if isinstance(node, Mode) else modes
            node = node.with_children([visit(child, inner) for child in children])
        return change(node, modes)

    with Headroom(root.depth):
        return visit(root, initial_modes(binary=False))


def ignoring_case(tree: Tree) -> Tree:
    return Tree(Mode("case", "nocase", tree.root), names=tree.names)


def as_whole_line(tree: Tree) -> Tree:
    return _between(_LINE_START, tree, _LINE_END)


def as_whole_word(tree: Tree) -> Tree:
    return _between(Look(True, True, Named("word")), tree, Look(False, True, Named("word")))


def _between(before: Node, tree: Tree, after: Node) -> Tree:
    """Recursion into the whole pattern must not take in what is added, so it gets a capture, the last."""
    root, names = tree.root, tree.names
    if any(isinstance(node, Recurse) and node.group == 0 for node in walk(root)):
        names = (*names, None)

        def redirect(node: Node, modes: Modes) -> Node:
            if isinstance(node, Recursing):
                return Recursing(tuple(group or len(names) for group in node.groups))
            return Recurse(len(names)) if isinstance(node, Recurse) and node.group == 0 else node

        root = Capture(len(names), None, _map(root, redirect))
    return Tree(Seq((before, root, after)), names=names)


def line_finder(tree: Tree) -> Tree:
    """Matches once in each line that `tree` would find something in, and ends after that line's newline.

    Nothing in it can consume a newline, not even inside lookaround, and each test of a position takes a
    newline for an end of the text. So an attempt sees just what it would see in the line alone.
    """
    keeps_captures = any(isinstance(node, Reference | Recurse) for node in walk(tree.root))
    names = list(tree.names) if keeps_captures else []

    def confine(node: Node, modes: Modes) -> Node:
        match node:
            case Text(text) if "\n" in text:
                return _NEVER
            case CharClass() if _may_match(node, "\n", modes):
                return Difference((node, _NEWLINE))
            case Position(kind):
                return _POSITIONS_IN_LINE.get(kind, node)
            case Frontier(chars):  # the ends of a text count as NUL
                operation = Union if _may_match(chars, "\0", modes) else Difference
                return Frontier(operation((chars, _NEWLINE)))
            case Balanced(opener, closer):
                names.append(None)
                return _balanced_in_line(opener, closer, len(names))
            case Capture() if not keeps_captures:
                return node.body
        return node

    root = _map(tree.root, confine)
    rest_of_line = Seq((Repeat(0, None, True, Named("nonl")), Text("\n")))
    return _between(Seq(()), Tree(root, names=names), rest_of_line)


_POSITIONS_IN_LINE: dict[str, Node] = {
    "start": _LINE_START,
    "end": _LINE_END,
    "soft-end": _LINE_END,
}
if sys.version_info < (3, 14):  # it fails on an empty text
    _NOT_EMPTY = Look(behind=False, negated=True, body=Seq((_LINE_START, _LINE_END)))
    _POSITIONS_IN_LINE["not-word-boundary"] = Seq((Position("not-word-boundary"), _NOT_EMPTY))


def _may_match(node: CharClass, char: str, modes: Modes) -> bool:
    """Asked of control characters only, for which case does not matter."""
    chars = resolve(node, modes._replace(case="case"))
    return chars is None or ord(char) in chars


def _balanced_in_line(opener: str, closer: str, group: int) -> Node:
    inside: Node = Complement((Members(f"{opener}{closer}\n"),))
    if opener != closer:
        inside = Alt((inside, Recurse(group)))
    run = Seq((Text(opener), Atomic(Repeat(0, None, True, inside)), Text(closer)))
    return Mode("case", "case", Capture(group, None, _NEVER if "\n" in (opener, closer) else run))


def needs_newline(tree: Tree) -> bool:
    """Whether every match holds a newline. It may say no wrongly, never yes."""

    def needs(node: Node) -> bool:
        match node:
            case Text(text):
                return "\n" in text
            case Members(chars):
                return chars == "\n"
            case Seq(items):
                return any(map(needs, items))
            case Alt(items):
                return bool(items) and all(map(needs, items))
            case Repeat(min=0) | Look(negated=True):
                return False
        return isinstance(node, Wrapper) and needs(node.body)

    with Headroom(tree.root.depth):
        return needs(tree.root)


class _NeedsDecoding(Exception):
    pass


def for_undecoded_utf8(tree: Tree) -> Tree | None:
    """A tree that finds the same lines in UTF-8 that is read one byte to a character, if that is simple.

    No character's bytes occur inside another's, so exact text and ASCII classes match bytes just where
    they match characters. A match that is not empty then starts between characters, and stays so.
    """

    def encode(node: Node, modes: Modes) -> Node:
        match node:
            case Text(text) if modes.fold is None and (text.isascii() or text.isprintable()):
                return Text(text.encode().decode("latin-1"))
            case Text() | CharClass():
                chars = resolve(Members(node.text) if isinstance(node, Text) else node, modes)
                is_safe = chars is not None and chars <= ASCII
            case Position(kind):
                is_safe = "word" not in kind or modes.alphabet == "ascii"
            case _:
                is_safe = isinstance(node, Seq | Alt | If | Wrapper) and not getattr(node, "behind", False)
        if not is_safe:
            raise _NeedsDecoding
        return node

    try:
        return Tree(_map(tree.root, encode), names=tree.names) if tree.root.shortest else None
    except _NeedsDecoding:
        return None
