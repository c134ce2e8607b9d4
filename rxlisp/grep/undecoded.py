"""Trees for UTF-8 that is read one byte to a character, since decoding can take longer than a search."""

from __future__ import annotations

from ..chars.charset import ASCII, CharSet
from ..tree import nodes
from ..tree.classes import resolve
from ..tree.modes import Modes, initial_modes
from ..tree.nodes import Alt, Capture, Look, Members, Mode, Node, Position, Recurse, Repeat, Seq, Text, Tree
from ..tree.walking import walk_with_modes
from .rewrites import map_nodes

_BEYOND_ASCII = CharSet((0x80, 0x100))
_MOST_CHARACTERS_SPELLED = 8
_ANYTHING = Repeat(0, None, greedy=True, body=nodes.Complement(()))


def exact_tree(tree: Tree) -> Tree | None:
    """A tree that finds the same matches, if that is simple.

    No character's bytes occur inside another's, so exact text and ASCII classes match bytes just where
    they match characters. A match that is not empty then starts between characters, and stays so.
    """

    def encode(node: Node, modes: Modes) -> Node:
        return _bytes_of(node.text) if isinstance(node, Text) else node

    entries = walk_with_modes(tree.root, initial_modes(binary=False))
    is_safe = tree.root.shortest and all(_works_on_bytes(*entry) for entry in entries)
    return Tree(map_nodes(tree.root, encode), names=tree.names) if is_safe else None


def _works_on_bytes(node: Node, modes: Modes) -> bool:
    match node := nodes.by_kind(node):
        case Text(text) if modes.fold is None and (text.isascii() or text.isprintable()):
            return True
        case Text() | nodes.CharClass():
            chars = resolve(Members(node.text) if isinstance(node, Text) else node, modes)
            return chars is not None and chars <= ASCII
        case Position(kind):
            return "word" not in kind or modes.alphabet == "ascii"
        case Look():
            return not node.behind
        case (
            Seq()
            | Alt()
            | nodes.If()
            | nodes.Repeat()
            | Capture()
            | nodes.Atomic()
            | Mode()
            | nodes.Annotation()
        ):
            return True
        case nodes.Frontier() | nodes.Keep() | nodes.Balanced() | nodes.HostMatcher():
            return False
        case nodes.Backref() | Recurse() | nodes.IsSet() | nodes.Recursing():
            return False
    nodes.assert_never(node)


def sieve_tree(tree: Tree) -> Tree:
    """A tree that matches in every line that `tree` does, and perhaps in others."""

    def loosen(node: Node, modes: Modes) -> Node:
        match node := nodes.by_kind(node):
            case Text(text) if modes.fold is None:
                return _bytes_of(text)
            case Text(text):
                return Seq(_loose_class(Members(char), modes) for char in text)
            case nodes.CharClass():
                return _loose_class(node, modes)
            case Repeat(least, _, _, Repeat(1, None, _, run)):
                return Repeat(least, None, greedy=True, body=run)
            case Seq() | Repeat():
                return node
            case Alt(items):
                return Alt(items)
            case Capture() | nodes.Atomic() | Mode() | nodes.Annotation():
                return node.body
            case nodes.If(_, yes, no):
                return Alt((yes, no))
            case Position(kind):
                return Seq(()) if "word" in kind else node
            case Look() | nodes.Frontier() | nodes.Keep() | nodes.IsSet() | nodes.Recursing():
                return Seq(())
            case nodes.Backref() | Recurse() | nodes.Balanced() | nodes.HostMatcher():
                return _ANYTHING
        nodes.assert_never(node)

    return Tree(map_nodes(tree.root, loosen), names=())


def _loose_class(node: nodes.CharClass, modes: Modes) -> Node:
    if (chars := resolve(node, modes)) is None:
        return _ANYTHING
    narrow, wide = chars & ASCII, chars - ASCII
    if len(wide) > _MOST_CHARACTERS_SPELLED:
        return Repeat(1, None, greedy=True, body=_class_of(narrow | _BEYOND_ASCII))
    spelled = [_bytes_of(chr(code)) for code in wide]
    return Alt([_class_of(narrow), *spelled] if narrow else spelled) if wide else _class_of(narrow)


def _class_of(chars: CharSet) -> Node:
    return nodes.Union(nodes.Range(chr(first), chr(last)) for first, last in chars.ranges())


def _bytes_of(text: str) -> Node:
    try:
        return Text(text.encode("utf-8", "surrogateescape").decode("latin-1"))
    except UnicodeEncodeError:  # no decoded text holds such a surrogate
        return Alt(())
