"""Writes a tree as a Lua 5.4 pattern: a flat run of single characters, which alone can be repeated.

Lua has no names, so captures keep only their numbers. It matches bytes, so a class must take in either every
character beyond ASCII or none.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from ...analysis.captures import (
    captures,
)
from ...analysis.width import takes_nothing
from ...chars import folding
from ...chars.charset import ASCII, BYTES, EVERYTHING, CharSet
from ...tree.errors import Untranslatable
from ...tree.limits import MAX_FILE_BYTES
from ...tree.nodes import (
    Alt,
    Balanced,
    Capture,
    Frontier,
    Keep,
    Look,
    Members,
    Named,
    Node,
    Repeat,
    Seq,
    Tree,
)
from ...tree.walking import deeper, run, walk
from ..writing import class_spelling, lookbehind, percent
from ..writing.adapter import adapt
from ..writing.leaves import EMPTY, Anchor, Backreference, Chars, Literal, OneWay
from ..writing.target import Target
from .backtracking import explosive_repeat
from .frontiers import with_frontiers

_TARGET = Target("lua")
_MOST_CAPTURES = 32
_MOST_CHOICES = 199  # Lua's matcher calls itself for each bracket and each repeat, up to a limit
_MOST_COPIES = 10_000  # counts are written out
_BEYOND_ASCII = r'(range "\x80" "\u{10ffff}")'


class _Item(NamedTuple):
    text: str
    node: Node


def write(tree: Tree) -> tuple[str | bytes, str]:
    source = _LuaWriter(tree.binary).source(with_frontiers(adapt(tree, _TARGET).root))
    return source.encode("latin-1") if tree.binary else source, ""


class _LuaWriter:
    def __init__(self, binary: bool) -> None:
        self._binary = binary
        self._universe = BYTES if binary else EVERYTHING
        self._closed: dict[int, Capture] = {}
        self._choices = self._copies = 0
        self._items: list[_Item] = []
        self._length = 0

    def source(self, root: Node) -> str:
        run(self._add(root))
        items = self._items
        # An anchor is special only at the very edge, where it can move past the brackets of captures.
        solid = [item for item in items if not isinstance(item.node, Capture)]
        start = next((at for at, item in enumerate(solid) if item.text != "^"), len(solid))
        end = next((at for at in range(len(solid), start, -1) if solid[at - 1].text != "$"), start)
        for text, node in solid[start:end]:
            if isinstance(node, Anchor) and not node.is_boundary:
                raise _TARGET.refusal(
                    node, node.kind, f"it reads {text} as an anchor only at the pattern's edge"
                )
        if repeat := explosive_repeat([item.node for item in items], anchored=start > 0):
            raise _TARGET.refusal(
                repeat,
                "repeat",
                "it has no counts, and would take exponential time over so many optional copies; "
                "use (+ …) or (* …), and check the length in Lua",
            )
        body = "".join(item.text for item in items if item.text not in ("^", "$"))
        return "^" * (start > 0) + body + "$" * (end < len(solid))

    async def _add(self, root: Node) -> None:
        for node in walk(root, lambda node: isinstance(node, Seq | OneWay)):
            if isinstance(node, Capture):
                await self._capture(node)
            elif isinstance(node, Repeat):
                await self._repeat(node)
            elif not isinstance(node, Seq | OneWay):
                self._append(self._leaf(node), node)

    def _leaf(self, node: Node) -> str:
        match node:
            case Literal(text):
                if node.modes.fold is None:
                    return "".join(map(_alone, text))
                letters = {
                    char: self._single(Literal(char, node.modes, node.where)) for char in dict.fromkeys(text)
                }
                return "".join([letters[char] for char in text])
            case Anchor():
                return self._anchor(node)
            case Backreference():
                return self._backref(node)
            case Frontier(Chars() as chars):
                return self._frontier(chars, self._set_of(chars))
            case Balanced(opener, closer):
                if not self._binary and not (opener + closer).isascii():
                    raise _TARGET.refusal(node, "balanced", "its brackets must be single bytes")
                return f"%b{opener}{closer}"
            case Look():
                raise _TARGET.refusal(
                    node, lookbehind.form_of(node), "it has no lookaround, and no frontier says the same here"
                )
            case Keep():
                raise _TARGET.refusal(node, "keep", "it cannot move the start of a match")
        return self._single(node)

    def _choose(self, node: Node, form: str, choices: int) -> None:
        self._choices += choices
        if self._choices > _MOST_CHOICES:
            raise _TARGET.refusal(node, form, f"it allows about {_MOST_CHOICES} repeats and captures in all")

    async def _capture(self, node: Capture) -> None:
        if node.index > _MOST_CAPTURES:
            raise _TARGET.refusal(node, "capture", f"it has at most {_MOST_CAPTURES} captures")
        self._choose(node, "capture", 2)
        self._append("(", node)
        await deeper(self._add(node.body))
        self._append(")", node)
        self._closed[node.index] = node

    def _backref(self, node: Backreference) -> str:
        rule = node.modes.fold
        if rule and (rule == "locale" or not node.held.isdisjoint(_cased(rule))):
            raise _TARGET.refusal(node, "backref", "it cannot ignore case")
        if node.group not in self._closed:
            raise _TARGET.refusal(node, "backref", "it cannot refer to a capture that has not yet ended")
        # `()` captures a position, which never matches as text.
        return "" if takes_nothing(self._closed[node.group]) else percent.reference(node, _TARGET)

    async def _repeat(self, node: Repeat) -> None:
        self._count_copies(node, node.min)
        if node.min == node.max == 1 or (node.min == node.max and not captures(node)):
            if node.min:
                await self._write_out(node)
        elif node.body != EMPTY:
            self._append(self._quantified(node), node)

    async def _write_out(self, node: Repeat) -> None:
        """The body of a fixed count is worked out once, and then copied."""
        first, choices, copies, length = len(self._items), self._choices, self._copies, self._length
        await deeper(self._add(node.body))
        more, once = node.min - 1, self._items[first:]
        self._count_copies(node, more * (self._copies - copies))
        self._choose(node, "repeat", more * (self._choices - choices))
        self._length += more * (self._length - length)
        if self._length > MAX_FILE_BYTES:
            raise Untranslatable(f"the regex would be larger than {MAX_FILE_BYTES >> 20} MB", node.where)
        # Only choices and anchors need items of their own, and a second copy shows up a misplaced anchor.
        as_items = more if self._choices > choices else min(more, 1)
        self._items += once * as_items
        if text := "".join(item.text for item in once if item.text not in ("^", "$")) * (more - as_items):
            self._items.append(_Item(text, EMPTY))

    def _count_copies(self, node: Repeat, copies: int) -> None:
        self._copies += copies
        if self._copies > _MOST_COPIES:
            raise _TARGET.refusal(
                node, "repeat", f"it has no counts, and {_MOST_COPIES:,} copies are too many"
            )

    def _append(self, text: str, node: Node) -> None:
        self._items.append(_Item(text, node))
        self._length += len(text)

    def _quantified(self, node: Repeat) -> str:
        if _as_one_character(node.body) is None:
            raise _TARGET.refusal(node, "repeat", "it repeats only single characters")
        one = self._single(node.body)
        if not self._binary and not one.isascii():
            raise _TARGET.refusal(node, "repeat", "it would repeat only the last byte of this character")
        if node.max is None:
            self._choose(node, "repeat", 1)
            return (
                one * node.min + "+" if node.greedy and node.min else one * (node.min + 1) + "-*"[node.greedy]
            )
        if not node.greedy:
            raise _TARGET.refusal(node, "repeat", "its only lazy repeat has no upper limit")
        self._choose(node, "repeat", node.max - node.min)
        return one * node.min + f"{one}?" * (node.max - node.min)

    def _anchor(self, node: Anchor) -> str:
        if node.kind in ("start", "end"):
            return "^" if node.kind == "start" else "$"
        if not node.is_boundary:
            raise _TARGET.refusal(node, node.kind, "it has anchors only for the two ends of the text")
        word, needed = self._set_of(node.word), node.word_needed()
        if node.kind != "word-boundary" or needed is None:
            raise _TARGET.refusal(
                node, "word-boundary", "its frontier finds only the start, or only the end, of a word"
            )
        is_behind, in_word = needed
        return self._frontier(node.word, word if is_behind != in_word else ~word)

    # Classes

    def _single(self, node: Node) -> str:
        parts = _as_one_character(node)
        if parts is None:
            raise _TARGET.refusal(node, "or", "it has alternatives only of single characters")
        chars = CharSet.union(map(self._set_of, parts))
        if len(chars) == 1:
            return _alone(chr(chars.edges[0]))
        return "." if chars == self._universe else self._class(node, chars, parts)

    def _set_of(self, node: Chars) -> CharSet:
        if node.set is None:
            raise _TARGET.refusal(node, "locale", "its classes follow the locale by other rules")
        return node.set & self._universe

    def _frontier(self, node: Chars, chars: CharSet) -> str:
        return percent.frontier(self._class(node, chars & self._universe, [node]))

    def _class(self, node: Node, chars: CharSet, parts: list[Chars]) -> str:
        if not self._binary and not _suits_bytes(chars):
            raise _beyond_ascii(next((part for part in parts if not _suits_bytes(part.set)), parts[0]))
        if chars == self._universe or not chars:
            return "[%s%S]" if chars else "[^%s%S]"
        listed = CharSet.union(class_spelling.listed_in(part.written) for part in parts)
        how = class_spelling.Spelling(
            self._universe, None, percent.SHORTHANDS, _alone, _inside, escapes_end_ranges=False
        )
        options = class_spelling.classes(chars, listed if self._binary else listed & ASCII, how)
        return min((text for text in options if self._binary or text.isascii()), key=len)


def _as_one_character(node: Node) -> list[Chars] | None:
    """The classes whose union `node` is, if it matches just one character."""
    parts = []
    for part in walk(node, lambda part: isinstance(part, Alt)):
        if isinstance(part, Chars):
            parts.append(part)
        elif isinstance(part, Literal) and len(part.text) == 1:
            parts.append(Chars(Members(part.text, part.where), part.modes))
        elif not isinstance(part, Alt):
            return None
    return parts


def _suits_bytes(chars: CharSet | None) -> bool:
    return chars is not None and (chars <= ASCII or ~chars <= ASCII)


def _beyond_ascii(node: Chars) -> Untranslatable:
    in_ascii = Chars(node.written, node.modes._replace(alphabet="ascii")).set
    if _suits_bytes(in_ascii):
        advice = "put it in (ascii …)"
    elif in_ascii and len(in_ascii) > len(~in_ascii):
        advice = f"take them all with (set … {_BEYOND_ASCII}), as `.` does under the flag s"
    else:
        advice = f"leave them out with (ascii (minus … {_BEYOND_ASCII}))"
    form = node.written.name if isinstance(node.written, Named) else "set"
    reason = "it matches bytes, and this takes only some of the characters beyond ASCII"
    return _TARGET.refusal(node, form, f"{reason}; {advice}")


@cache
def _cased(rule: str) -> CharSet:
    return CharSet.from_ranges((code, code) for pair in folding.backref_table(rule).items() for code in pair)


def _alone(char: str) -> str:
    return "%" + char if char in "^$()%.[]*+-?" else char


def _inside(char: str) -> str:
    return "%" + char if char in "^%]-" else char
