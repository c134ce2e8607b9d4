"""A pattern in postfix, the input of Thompson's construction: `a(bb)+a` is `abb.+.a.`."""

from __future__ import annotations

from ...tree import nodes
from ...tree.nodes import Node, Tree, by_kind
from ...tree.places import printable
from ...tree.walking import fold
from .. import phrases

_SPECIAL = ".|*+?{}<>\\"
_SHORT_REPEATS = {(0, None): "*", (1, None): "+", (0, 1): "?"}


def in_postfix(tree: Tree) -> str:
    """An operand that is not one character is in `<…>`; an operator beyond `. | * + ?` is in `{…}`."""
    return printable(_concatenation(fold(tree.root, _factors)))


def _factors(node: Node, children: list[list[str]]) -> list[str]:
    """The operands that `node` adds to a concatenation around it."""
    match node := by_kind(node):
        case nodes.Text(text):
            return [f"\\{char}" if char in _SPECIAL else char for char in text]
        case nodes.Seq() | nodes.Annotation():
            return [factor for factors in children for factor in factors]
        case nodes.Alt(items):
            operator = "|" * (len(items) - 1) if items else "<fail>"
        case nodes.Capture():
            operator = ""
        case nodes.Repeat():
            operator = _repeat(node)
        case nodes.Look() | nodes.Mode() | nodes.Atomic():
            operator = f"{{{phrases.heading(node)}}}"
        case nodes.If():
            operator = "{if}"
        case _:
            return [f"<{phrases.leaf(node)}>"]
    return ["".join(map(_concatenation, children)) + operator]


def _concatenation(factors: list[str]) -> str:
    first, *rest = factors or ["<empty>"]
    return first + "".join(f"{factor}." for factor in rest)


def _repeat(node: nodes.Repeat) -> str:
    if node.greedy and (node.min, node.max) in _SHORT_REPEATS:
        return _SHORT_REPEATS[node.min, node.max]
    counts = node.min if node.min == node.max else f"{node.min},{'' if node.max is None else node.max}"
    return f"{{{counts}}}" if node.greedy else f"{{{counts} lazy}}"
