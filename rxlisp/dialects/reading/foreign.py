"""A parser for dialects whose classes, positions and loops are not quite ours."""

from __future__ import annotations

from typing import ClassVar

from ...tree.charset import CharSet
from ...tree.errors import Untranslatable
from ...tree.limits import Headroom
from ...tree.nodes import Alt, CharClass, Look, Members, Mode, Named, Node, Position, Range, Seq, Union
from ...tree.places import Span
from ..semantics import rules_matter
from .parser import Parser
from .pruning import with_plain_positions, without_idle_modes


class ForeignParser(Parser):
    """Reads each piece exactly, then takes out the care that this regex turns out not to need."""

    SEMANTICS: ClassVar[str]

    def untranslatable(self, message: str, start: int | None = None) -> Untranslatable:
        """Like `error`, for what is valid in the dialect but has no exact equivalent here."""
        start = self.start if start is None else start
        return Untranslatable(message, Span(self.source, start, max(start, self.at)))

    def ascii_class(self, name: str) -> CharClass:
        """`digit`, `word` or `space`, for ASCII alone."""
        where = self.span()
        if self.modes.alphabet == "ascii":
            return Named(name, where)
        if name == "word":
            return Union((Named("%w", where), Members("_", where)), where)
        return Named(f"%{name[0]}", where)

    def ascii_boundary(self) -> Node:
        boundary = Position("word-boundary", self.span())
        return (
            boundary if self.modes.alphabet == "ascii" else Mode("alphabet", "ascii", boundary, self.span())
        )

    def boundary_of(self, word: CharClass) -> Node:
        """The edge of a word, where words are made of `word`."""
        where = self.span()
        starts = Seq((Look(True, True, word, where), Look(False, False, word, where)), where)
        ends = Seq((Look(True, False, word, where), Look(False, True, word, where)), where)
        return Alt((starts, ends), False, where)

    def add_boundary(self, boundary: Node, negated: bool) -> None:
        # Not `not-word-boundary`, which fails on an empty text.
        self.add(Look(False, True, boundary, self.span()) if negated else boundary, repeatable=False)

    def spelled_out(self, chars: CharSet) -> CharClass:
        where = self.span()
        singles = "".join(chr(first) for first, last in chars.ranges() if first == last)
        items: list[CharClass] = [Members(singles, where)] if singles else []
        items += [Range(chr(first), chr(last), self.span()) for first, last in chars.ranges() if first < last]
        return items[0] if len(items) == 1 else Union(items, where)

    def check(self, root: Node) -> None:
        """Raises for a fault that only the whole regex can show."""

    def finish(self) -> Node:
        root = super().finish()
        if self._needs_second_pass and self._all_captures is None:  # this tree holds stand-ins
            return root
        with Headroom(root.depth):
            self.check(root)
            root = without_idle_modes(with_plain_positions(root), self.binary)
            if rules_matter(root, self.SEMANTICS):
                return Mode("semantics", self.SEMANTICS, root, root.where)
        return root
