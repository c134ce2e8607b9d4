"""Without the flag `u`, a regex names a character beyond U+FFFF by its two halves. This joins them."""

from __future__ import annotations

from itertools import groupby, pairwise

from ...chars.charset import EMPTY, CharSet
from ...tree.nodes import Alt, CharClass, Node, Range, Repeat, Seq, Text
from ...tree.places import Span
from ...tree.sequences import sequence, tidy
from ...tree.walking import deeper, fold, run, walk
from ..reading.foreign import ForeignParser
from ..reading.parser import Member

_HIGH, _LOW = CharSet((0xD800, 0xDC00)), CharSet((0xDC00, 0xE000))
_HALVES = _HIGH | _LOW
_ASTRAL = CharSet((0x10000, 0x110000))


def astral_members(parser: ForeignParser, listed: CharClass) -> list[Member]:
    """What to add to the members of a set: one that holds every half takes every pair."""
    chars = parser.members_of(listed)
    lacks_pairs = not _HALVES - chars and chars.isdisjoint(_ASTRAL)
    return [Range("\U00010000", "\U0010ffff", parser.span())] if lacks_pairs else []


class Joiner:
    """It is exact on well-formed text, where each high half is followed by one low half."""

    def __init__(self, parser: ForeignParser) -> None:
        self._parser = parser

    def joined(self, root: Node) -> Node:
        root = fold(root, self._join_within)
        for node in walk(root):
            if self._splits_a_pair(node):
                raise self._parser.untranslatable(
                    "without the flag u, this can match one half of a character beyond U+FFFF; "
                    "add the flag u, and write the character whole, as in \\u{1F680}",
                    node.where.start if isinstance(node.where, Span) else 0,
                )
        return root

    def _splits_a_pair(self, node: Node) -> bool:
        match node:
            case Text(text):
                return any(map(_is_half, text))
            case CharClass():
                return self._units(node) & _HALVES not in (EMPTY, _HALVES)
            case Repeat(fewest, most, _, body):  # it counts halves
                return max(fewest, most or 0) > 1 and self._is_any_half(body)
            case Seq(items):
                return any(self._is_any_half(a) and self._is_any_half(b) for a, b in pairwise(items))
        return False

    def _is_any_half(self, node: Node) -> bool:
        return self._units(node) == _HALVES | _ASTRAL

    def _units(self, node: Node) -> CharSet:
        """What a node takes if it always takes one code unit. Else nothing."""
        sets = []
        for part in node.items if isinstance(node, Alt) else (node,):
            if isinstance(part, CharClass):
                sets.append(self._parser.members_of(part))
            elif isinstance(part, Text) and len(part.text) == 1:
                sets.append(CharSet.of(part.text))
            else:
                return EMPTY
        return CharSet.union(sets)

    def _join_within(self, node: Node, children: list[Node]) -> Node:
        if not isinstance(node, (Seq, Text)):
            return node.with_children(children)
        items: list[Node] = []
        for item in _pieces(children if isinstance(node, Seq) else [node]):
            high = self._units(items[-1]) if items else EMPTY
            if high and high <= _HIGH and (pair := run(self._after(high, item))):
                items[-1] = pair
            else:
                items.append(item)
        return sequence(tidy(items))

    async def _after(self, high: CharSet, node: Node) -> Node | None:
        """One node for a high half and `node`, if that must begin with a low half."""
        match node:
            case Alt(branches) if branches:
                pairs = [await deeper(self._after(high, branch)) for branch in branches]
                return node.with_children([*filter(None, pairs)]) if all(pairs) else None
            case Seq((_, *_)) | Text() if len(pieces := _pieces(list(node.children) or [node])) > 1:
                pair = await deeper(self._after(high, pieces[0]))
                return pair and sequence(tidy([pair, *pieces[1:]]))
            case Repeat(1, _, _, body):  # no low half follows another
                node = body
        low = self._units(node)
        return self._spelled(high, low, node) if low and low <= _LOW else None

    def _spelled(self, high: CharSet, low: CharSet, place: Node) -> Node:
        bases = [0x10000 + (half - 0xD800) * 0x400 - 0xDC00 for half in high]
        chars = CharSet.from_ranges([(base + a, base + b) for a, b in low.ranges() for base in bases])
        if isinstance(place.where, Span):
            self._parser.start, self._parser.at = place.where.start, place.where.end
        return Text(chr(chars.edges[0]), place.where) if len(chars) == 1 else self._parser.spelled_out(chars)


def _is_half(char: str) -> bool:
    return "\ud800" <= char <= "\udfff"


def _pieces(items: list[Node]) -> list[Node]:
    """The items, with each half in a text as a text of its own."""
    pieces: list[Node] = []
    for item in items:
        if not isinstance(item, Text):
            pieces.append(item)
            continue
        for are_halves, chars in groupby(item.text, _is_half):
            pieces += [Text(text, item.where) for text in (chars if are_halves else ["".join(chars)])]
    return pieces
