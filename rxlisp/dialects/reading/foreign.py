"""A parser for dialects whose classes, positions and loops are not quite ours."""

from __future__ import annotations

from functools import cache, partial
from typing import ClassVar

from ...chars.charset import EMPTY, CharSet
from ...tree.classes import resolve
from ...tree.errors import Untranslatable
from ...tree.modes import enter
from ...tree.nodes import Alt, CharClass, Look, Members, Mode, Named, Node, Position, Range, Seq, Union
from ...tree.places import Span
from .open_groups import Captures, Flags, in_modes
from .parser import Parser
from .pruning import with_plain_positions, without_idle_modes
from .semantics import rules_matter


class ForeignParser(Parser):
    """Reads each piece exactly, then takes out the care that this regex turns out not to need."""

    SEMANTICS: ClassVar[str]

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags, all_captures)
        self._resolve = cache(resolve)  # folding a large class is slow, and a regex may repeat it often

    def untranslatable(self, message: str, start: int | None = None) -> Untranslatable:
        """Like `error`, for what is valid in the dialect but has no exact equivalent here."""
        start = self.start if start is None else start
        return Untranslatable(message, Span(self.source, start, max(start, self.at)))

    def counted(self, expansion: Node) -> Node:
        """Counts against the limit all the nodes that one short escape stands for."""
        pending = [expansion]
        while pending:
            node = pending.pop()
            pending += getattr(node, "items", node.children)  # a class has no children
            self.span()
        return expansion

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
        return in_modes(boundary, self.modes, enter(self.modes, "alphabet", "ascii"))

    def boundary_of(self, word: CharClass) -> Node:
        """The edge of a word, where words are made of `word`."""
        where = self.span()
        look = partial(Look, body=word, where=where)
        starts = Seq((look(behind=True, negated=True), look(behind=False, negated=False)), where)
        ends = Seq((look(behind=True, negated=False), look(behind=False, negated=True)), where)
        return self.counted(Alt((starts, ends), where=where))

    def add_boundary(self, boundary: Node, *, negated: bool) -> None:
        # Not `not-word-boundary`, which fails on an empty text.
        self.add(
            Look(behind=False, negated=True, body=boundary, where=self.span()) if negated else boundary,
            repeatable=False,
        )

    def members_of(self, node: CharClass, *, folded: bool = False) -> CharSet:
        """The characters of a class here, with their other cases if `folded` and case is being ignored."""
        return self._resolve(node, self.modes if folded else enter(self.modes, "case", "case")) or EMPTY

    def spelled_out(self, chars: CharSet) -> CharClass:
        where = self.span()
        singles = "".join(chr(first) for first, last in chars.ranges() if first == last)
        items: list[CharClass] = [Members(singles, where)] if singles else []
        items += [Range(chr(first), chr(last), self.span()) for first, last in chars.ranges() if first < last]
        return items[0] if len(items) == 1 else Union(items, where)

    def checked(self, root: Node) -> Node:
        """Does what needs the whole regex: raises for a fault, or gives the root to go on with."""
        return root

    def finish(self) -> Node:
        root = super().finish()
        if self._needs_second_pass and self._all_captures is None:  # this tree holds stand-ins
            return root
        root = without_idle_modes(with_plain_positions(self.checked(root)), self.binary)
        return (
            Mode("semantics", self.SEMANTICS, root, root.where)
            if rules_matter(root, self.SEMANTICS)
            else root
        )
