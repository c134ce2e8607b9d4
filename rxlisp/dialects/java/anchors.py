"""Java's own line ends and word boundary, as lookaround."""

from __future__ import annotations

from ...tree.nodes import (
    Alt,
    CharClass,
    Complement,
    Intersection,
    Look,
    Members,
    Named,
    Node,
    Position,
    Property,
    Range,
    Repeat,
    Seq,
    Text,
    Union,
)
from ...tree.places import Span

LINE_ENDS = "\n\r\x85\u2028\u2029"


class Anchors:
    def __init__(self, where: Span | None) -> None:
        self._where = where

    def _ahead(self, *items: Node, negated: bool = False) -> Look:
        return Look(behind=False, negated=negated, body=self._seq(*items), where=self._where)

    def _behind(self, *items: Node, negated: bool = False) -> Look:
        return Look(behind=True, negated=negated, body=self._seq(*items), where=self._where)

    def _seq(self, *items: Node) -> Node:
        return items[0] if len(items) == 1 else Seq(items, self._where)

    def _either(self, *items: Node) -> Node:
        return Alt(items, where=self._where)

    def within_line(self) -> CharClass:
        return Complement((Members(LINE_ENDS, self._where),), self._where)

    def _not_inside_crlf(self) -> Node:
        where = self._where
        return self._ahead(self._behind(Text("\r", where)), Text("\n", where), negated=True)

    def line_start(self) -> Node:
        """There is none at the end of the text, even if the text is empty."""
        after_a_line = self._behind(self.within_line(), negated=True)
        return self._ahead(after_a_line, self._not_inside_crlf(), Named("any", self._where))

    def line_end(self) -> Node:
        return self._ahead(self._ahead(self.within_line(), negated=True), self._not_inside_crlf())

    def soft_end(self) -> Node:
        where = self._where
        line_end = self._either(Text("\r\n", where), Members(LINE_ENDS, where))
        last = Repeat(0, 1, greedy=True, body=line_end, where=where)
        return self._ahead(self._not_inside_crlf(), last, Position("end", where))

    def word_boundary(self) -> Node:
        """Words are of ASCII, and of the nonspacing marks that follow any letter or digit up to U+FFFF."""
        where = self._where
        word = Union((Named("%w", where), Members("_", where)), where)
        plane, mark = Range("\0", "\uffff", where), Property("Mn", where)
        base = Intersection((Union((Property("L", where), Property("Nd", where)), where), plane), where)
        marks = Intersection((mark, plane), where)
        some, any_ = (Repeat(fewest, None, greedy=True, body=marks, where=where) for fewest in (1, 0))
        before = self._either(word, self._seq(base, some))
        after = self._either(word, self._seq(self._ahead(mark), self._behind(base, any_)))
        starts = self._seq(self._ahead(after), self._behind(before, negated=True))
        return self._ahead(
            self._either(starts, self._seq(self._ahead(after, negated=True), self._behind(before)))
        )
