"""Writes a regex for Emacs's `string-match`."""

from __future__ import annotations

import re

from ...chars.charset import NEWLINE
from ...tree.errors import Untranslatable
from ...tree.nodes import Alt, Backref, Capture, Node, Position, Repeat, Seq, Text, Tree
from ...tree.walking import deeper, run
from .classes import SYNTAX_CODES
from .edges import EDGES
from .lowering import GroupNumbers, lower
from .sets import Bracket, Syntax
from .shortcuts import Counted

_POSITIONS = {"start": r"\`", "end": r"\'", "line-start": "^", "line-end": "$", **EDGES}
_QUANTIFIERS = {(0, 1): "?", (0, None): "*", (1, None): "+"}


def write(tree: Tree) -> tuple[str, str]:
    root, flags = lower(tree, "emacs")
    regex = run(_spell(root, GroupNumbers()))
    if re.search("[\ud800-\udfff]", regex):
        raise Untranslatable("cannot write a lone surrogate in emacs: it has no escape for one; write rx")
    return regex, flags


async def _spell(node: Node, numbers: GroupNumbers) -> str:
    own_number = numbers.own_number(node) if isinstance(node, Capture) else None
    inner = [await deeper(_spell(child, numbers)) for child in node.children]
    match node:
        case Text(text):
            return re.sub(r"[\\\[.*+?^$]", r"\\\g<0>", text)
        case Bracket():
            return spell_bracket(node)
        case Syntax("word", negated):
            return r"\W" if negated else r"\w"
        case Syntax(name, negated):
            return (r"\S" if negated else r"\s") + SYNTAX_CODES[name]
        case Position(kind):
            return _POSITIONS[kind]
        case Backref((group,)):
            return f"\\{group}"
        case Capture():
            return rf"\({f'?{own_number}:' if own_number else ''}{inner[0]}\)"
        case Alt():
            return r"\|".join(inner) if inner else r"\`a\`"
        case Seq(items):
            return "".join([_shy(text) if _needs_group(items, at) else text for at, text in enumerate(inner)])
    assert isinstance(node, Repeat), "lowering leaves nothing else"
    body = node.body
    is_atom = len(body.text) == 1 if isinstance(body, Text) else not isinstance(body, Seq | Alt | Repeat)
    return (inner[0] if is_atom else _shy(inner[0])) + _quantifier(node)


def _shy(text: str) -> str:
    return rf"\(?:{text}\)"


def _needs_group(items: tuple[Node, ...], at: int) -> bool:
    """`^` and `$` are anchors only at the ends of a branch."""
    match items[at]:
        case Position("line-start"):
            return at > 0
        case Position("line-end"):
            return at < len(items) - 1
    return isinstance(items[at], Alt)


def _quantifier(node: Repeat) -> str:
    if not isinstance(node, Counted) and (short := _QUANTIFIERS.get((node.min, node.max))):
        return short if node.greedy else short + "?"
    return rf"\{{{node.min}\}}" if node.min == node.max else rf"\{{{node.min},{node.max or ''}\}}"


def spell_bracket(node: Bracket) -> str:
    """Nothing is escaped in brackets: `]` goes first, `-` last, and `^` anywhere but first."""
    if node.negated and not node.classes and (not node.chars or node.chars == NEWLINE):
        return "." if node.chars else "[^z-a]"
    ranges, special = node.listing(apart="]^-")
    bracket, caret, hyphen = (char * (char in special) for char in "]^-")
    classes = "".join(["0-9" if name == "digit" else f"[:{name}:]" for name in node.classes])
    inside = bracket + classes + ranges + caret + hyphen
    return f"[^{inside}]" if node.negated else "[-^]" if inside == "^-" else f"[{inside}]"
