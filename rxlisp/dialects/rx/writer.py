"""Writes an `(rx …)` form, with the names that Emacs's own sources use most."""

from __future__ import annotations

from ...chars.charset import NEWLINE
from ...tree.nodes import Alt, Backref, Capture, Node, Position, Repeat, Seq, Text, Tree
from ...tree.walking import deeper, run
from ..emacs import quote
from ..emacs.lowering import GroupNumbers, lower
from ..emacs.sets import Bracket, Syntax
from ..emacs.shortcuts import Counted
from ..emacs.writer import spell_bracket
from .alternatives import is_longest_first
from .names import POSITIONS, REPEATS
from .sets import starts_with_caret

_POSITIONS = {kind: name for name, kind in POSITIONS.items()}
_REPEATS = {meaning: name for name, meaning in REPEATS.items()} | {(0, 1, True): "opt"}


def write(tree: Tree) -> tuple[str, str]:
    root, flags = lower(tree, "rx")
    return _form("rx", *run(_Writer(folded=bool(flags)).body(root))), flags


def _form(*words: object) -> str:
    return f"({' '.join(map(str, words))})"


class _Writer:
    def __init__(self, *, folded: bool) -> None:
        self._folded, self._numbers = folded, GroupNumbers()

    async def body(self, node: Node) -> list[str]:
        items = node.items if isinstance(node, Seq) and node.items else (node,)
        return [await deeper(self._spell(item)) for item in items]

    async def _spell(self, node: Node) -> str:
        match node:
            case Text(text):
                return quote(text)
            case Bracket():
                return _set(node)
            case Syntax("word", negated):
                return "(not wordchar)" if negated else "wordchar"
            case Syntax(name, negated):
                return f"(not (syntax {name}))" if negated else f"(syntax {name})"
            case Position(kind):
                return _POSITIONS.get(kind, kind)
            case Backref((group,)):
                return _form("backref", group)
            case Capture():
                own_number = self._numbers.own_number(node)
                return _form(f"group-n {own_number}" if own_number else "group", *await self.body(node.body))
            case Alt():
                return await self._alternatives(node)
            case Seq(items):
                return _form("seq", *await self.body(node)) if items else '""'
        assert isinstance(node, Repeat), "lowering leaves nothing else"
        return _form(_repeat_head(node), *await self.body(node.body))

    async def _alternatives(self, node: Alt) -> str:
        if not node.items:
            return "unmatchable"
        forms = [await deeper(self._spell(item)) for item in node.items]
        words = [item.text if isinstance(item, Text) else "" for item in node.items]
        if all(form.startswith('"') for form in forms):
            is_reordered = "" in words or not is_longest_first(words, folded=self._folded)
        else:  # Emacs would work out a union of sets first, and only then ignore case
            is_reordered = all(
                isinstance(item, Bracket) or len(word) == 1
                for item, word in zip(node.items, words, strict=True)
            )
        if is_reordered:
            forms[0] = _form("seq", forms[0])
        return _form("or", *forms)


def _repeat_head(node: Repeat) -> str:
    if not isinstance(node, Counted) and (short := _REPEATS.get((node.min, node.max, node.greedy))):
        return short
    if node.max is None:
        return f">= {node.min}"
    return f"= {node.min}" if node.min == node.max else f"** {node.min} {node.max}"


def _set(node: Bracket) -> str:
    if node.negated and not node.classes and (not node.chars or node.chars == NEWLINE):
        return "nonl" if node.chars else "anychar"
    if starts_with_caret(node):
        return _form("regexp", quote(spell_bracket(node)))
    text = "".join(node.listing(apart="-"))
    parts = [*node.classes, *[quote(text)] * bool(text)]
    form = parts[0] if len(node.classes) == len(parts) == 1 else _form("any", *parts)
    return _form("not", form) if node.negated else form
