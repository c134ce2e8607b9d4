"""A pattern in postfix, the input of Thompson's construction: `a(bb)+a` is `abb.+.a.`."""

from __future__ import annotations

from collections.abc import Iterator

from ...tree.nodes import Alt, Annotation, Capture, If, Node, Repeat, Seq, Text, Tree, Wrapper
from ...tree.places import printable
from .. import phrases

_SPECIAL = ".|*+?{}<>\\"
_SHORT_REPEATS = {(0, None): "*", (1, None): "+", (0, 1): "?"}


def in_postfix(tree: Tree) -> str:
    """An operand that is not one character is in `<…>`; an operator beyond `. | * + ?` is in `{…}`."""
    return printable(_postfix(tree.root))


def _postfix(node: Node) -> str:
    match node:
        case Seq() | Text():
            first, *rest = list(_factors(node)) or ["<empty>"]
            return first + "".join(f"{factor}." for factor in rest)
        case Alt(items):
            return "".join(map(_postfix, items)) + "|" * (len(items) - 1) or "<fail>"
        case Annotation() | Capture():
            return _postfix(node.body)
        case Repeat():
            return _postfix(node.body) + _repeat(node)
        case Wrapper():
            return f"{_postfix(node.body)}{{{phrases.heading(node)}}}"
        case If():
            return "".join(map(_postfix, node.children)) + "{if}"
    return f"<{phrases.leaf(node)}>"


def _factors(node: Node) -> Iterator[str]:
    if isinstance(node, Text):
        yield from map(_character, node.text)
    elif isinstance(node, Seq | Annotation):
        for child in node.children:
            yield from _factors(child)
    else:
        yield _postfix(node)


def _character(char: str) -> str:
    return f"\\{char}" if char in _SPECIAL else char


def _repeat(node: Repeat) -> str:
    if node.greedy and (node.min, node.max) in _SHORT_REPEATS:
        return _SHORT_REPEATS[node.min, node.max]
    counts = node.min if node.min == node.max else f"{node.min},{'' if node.max is None else node.max}"
    return f"{{{counts}}}" if node.greedy else f"{{{counts} lazy}}"
