"""A parser for dialects whose classes, positions and loops are not quite ours."""

from __future__ import annotations

from functools import cache, partial
from typing import ClassVar

from ...chars.charset import CODE_POINTS, EMPTY, CharSet
from ...tree.classes import resolve
from ...tree.errors import Untranslatable
from ...tree.modes import enter
from ...tree.nodes import (
    Alt,
    CharClass,
    Difference,
    If,
    Look,
    Members,
    Mode,
    Named,
    Node,
    Position,
    Property,
    Range,
    Recurse,
    Recursing,
    Seq,
    Tree,
    Union,
)
from ...tree.places import Span
from ...tree.walking import walk
from .cursor import HEX_DIGITS
from .open_groups import Captures, Flags, in_modes
from .parser import Parser
from .pruning import with_plain_positions, without_idle_modes
from .semantics import rules_matter


class ForeignParser(Parser):
    """Reads each piece exactly, then takes out the care that this regex turns out not to need."""

    SEMANTICS: ClassVar[str | None] = None  # the rule of `Modes.semantics` that its engine follows, if any
    TEXT_ONLY: ClassVar[str | None] = None  # if its engine matches no bytes: its name

    sticky = False  # a flag ties the match to where the search began

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags, all_captures)
        self._resolve = cache(resolve)  # folding a large class is slow, and a regex may repeat it often

    def parse(self) -> Tree:
        if self.binary and self.TEXT_ONLY:
            raise self.untranslatable(f"{self.TEXT_ONLY} matches text, not bytes")
        return super().parse()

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
            repeatable=self.REPEATS_POSITIONS,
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

    def exactly(self, written: CharClass, chars: CharSet) -> Node:
        """`written`, mended where the engine ignores case otherwise than we do and so matches `chars`."""
        if self.members_of(written, folded=True) == chars:
            return written
        where, plain = written.where, self.members_of(written)
        if more := chars - plain:
            written = Union((written, self.spelled_out(more)), where)
        if fewer := plain - chars:
            written = Difference((written, self.spelled_out(fewer)), where)
        return self.unfolded(written)

    def unfolded(self, node: Node) -> Node:
        return Mode("case", "case", node, node.where) if self.modes.fold else node

    def union_of(self, *items: str | CharClass) -> CharClass:
        """A string among the items names a property."""
        classes = [Property(item, self.span()) if isinstance(item, str) else item for item in items]
        return classes[0] if len(classes) == 1 else Union(classes, self.span())

    def take_hex_code(self, start: int) -> str:
        """Reads the `41` or `{1F600}` that follows `\\x`."""
        braced = self.skip("{")
        digits = self.take_run(HEX_DIGITS, None if braced else 2)
        if not (digits and self.skip("}") if braced else len(digits) == 2):
            raise self.error("expected two hex digits after \\x, or hex digits in braces", start)
        if int(digits, 16) >= CODE_POINTS:
            raise self.error("there is no such character in Unicode", start)
        return chr(int(digits, 16))

    def search_start(self) -> Node:
        return Position("search-start", self.span())

    def _tied_to_search_start(self, root: Node) -> Node:
        """A sticky flag binds the attempt, and not a call of the whole pattern."""
        self.start = self.at = 0
        tie = self.search_start()
        if any(isinstance(node, Recurse) and node.group == 0 for node in walk(root)):
            tie = If(Recursing((), where=tie.where), Seq((), tie.where), tie, tie.where)
        return Seq((tie, root), root.where)

    def checked(self, root: Node) -> Node:
        """Does what needs the whole regex: raises for a fault, or gives the root to go on with."""
        return root

    def finish(self) -> Node:
        root = super().finish()
        if self._needs_second_pass and self._all_captures is None:  # this tree holds stand-ins
            return root
        if self.sticky:
            root = self._tied_to_search_start(root)
        root = without_idle_modes(with_plain_positions(self.checked(root)), self.binary)
        return (
            Mode("semantics", self.SEMANTICS, root, root.where)
            if self.SEMANTICS and rules_matter(root, self.SEMANTICS)
            else root
        )
