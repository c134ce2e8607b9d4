"""Prints the leaves whose meaning depends on case and alphabet: text, classes, boundaries, backreferences."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import product
from typing import ClassVar

from ...chars import folding
from ...chars.charset import BYTES, EVERYTHING, NEWLINE, CharSet
from ...tree.errors import Untranslatable
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Complement,
    Difference,
    Frontier,
    Intersection,
    Look,
    Members,
    Named,
    Node,
    Seq,
    SetOperation,
    Tree,
    Union,
)
from ...tree.walking import deeper, run, walk
from . import class_spelling
from .leaves import NO_BOUNDARY, Anchor, Backreference, Chars, Literal, ahead, behind
from .printer import ATOM, SEQUENCE, Piece, Printer, concatenate

WITHOUT_SURROGATES = ~class_spelling.SURROGATES  # all that valid UTF-8 can hold

_LONG_CLASS = 60  # beyond this many characters, try lookahead in place of one class


class CharacterPrinter(Printer):
    escape_mark: ClassVar[str] = "\\"
    special: ClassVar[str] = "\\^$.|?*+()[]{}"
    special_in_class: ClassVar[str] = "\\^-[]"
    controls: ClassVar[dict[str, str]] = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\f": r"\f"}
    anything: ClassVar[str] = r"[\s\S]"
    nothing: ClassVar[str] = r"[^\s\S]"
    text_universe: ClassVar[CharSet] = EVERYTHING
    plain_dot: CharSet = ~NEWLINE
    not_boundary_matches_empty: ClassVar[bool] = True

    def __init__(self, tree: Tree) -> None:
        super().__init__(tree)
        self.universe = BYTES if tree.binary else self.text_universe
        self.leaves = list(self._leaves())
        classes = {leaf.set for leaf in self.leaves if isinstance(leaf, Chars)}
        self.dot_matches_all = EVERYTHING in classes and self.plain_dot not in classes
        self.anchors = {leaf.kind for leaf in self.leaves if isinstance(leaf, Anchor)}
        self.has_line_anchors = not self.anchors.isdisjoint(("line-start", "line-end"))
        self.ignores_case = any(leaf.modes.fold for leaf in self.leaves)
        self._classes: dict[tuple[Chars, Modes], Piece | None] = {}
        self._letters: dict[tuple[Modes, Modes], dict[str, Piece]] = {}

    def _leaves(self) -> Iterator[Literal | Chars | Anchor | Backreference]:
        for node in self.nodes:
            leaf = node.set if isinstance(node, Frontier) else node
            if isinstance(leaf, Literal | Chars | Anchor | Backreference):
                yield leaf

    def case_settings(self, plain: Modes) -> list[Modes]:
        return [plain, plain._replace(case="nocase")] if self.ignores_case else [plain]

    # What each dialect supplies

    def code_escape(self, code: int) -> str:
        return f"\\x{code:02x}" if code <= 0xFF else f"\\x{{{code:x}}}"

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        """The named classes that may help to spell `node`, each with just what it matches in `setting`."""
        raise NotImplementedError

    def line_anchor(self, node: Anchor) -> str:
        """Any position but a word boundary."""
        raise NotImplementedError

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        r"""Whether `\b` has the same idea of a word as `node`."""
        raise NotImplementedError

    def reference(self, node: Backreference) -> Piece:
        raise NotImplementedError

    # Text and classes

    def escape(self, char: str, special: str) -> str:
        if char in special:
            return self.escape_mark + char
        if " " <= char <= "~" or (char > "~" and not self.tree.binary and _reads_as_itself(char)):
            return char
        return self.controls.get(char) or self.code_escape(ord(char))

    def literal(self, node: Literal, setting: Modes) -> Piece:
        if node.modes.fold == setting.fold and CharSet.of(node.text) <= self.universe:
            text = "".join([self.escape(char, self.special) for char in node.text])
            return Piece(text, ATOM if len(node.text) == 1 else SEQUENCE)
        return self.by_characters(node, setting)

    def by_characters(self, node: Literal, setting: Modes) -> Piece:
        known = self._letters.setdefault((node.modes, setting), {})
        for char in node.text:
            if char not in known:
                known[char] = self.piece(Chars(Members(char, node.where), node.modes), setting)
        return concatenate([known[char] for char in node.text])

    def chars(self, node: Chars, setting: Modes) -> Piece:
        if (node, setting) not in self._classes:
            run(self._spell_class(node, setting))
        if piece := self._classes[node, setting]:
            return piece
        if node.modes.alphabet == "locale":
            raise self.target.refusal(node, "locale", "it cannot follow the locale")
        raise self.target.refusal(node, "nocase", "it cannot ignore case in just this way here")

    async def _spell_class(self, node: Chars, setting: Modes) -> None:
        if (node, setting) in self._classes:
            return
        options = [piece] if (piece := self.one_class(node, setting)) else []
        is_short = piece and len(piece.text) <= _LONG_CLASS
        if (
            not is_short
            and isinstance(node.written, SetOperation)
            and (node.set is None or node.unicode_parts())
        ):
            stand_in = _by_lookahead(node.written, node.modes)
            for part, each in product(walk(stand_in), self.settings):
                if isinstance(part, Chars):  # first, so that `piece` need not recurse into nested sets
                    await deeper(self._spell_class(part, each))
            with suppress(Untranslatable):
                options.append(self.piece(stand_in, setting))
        self._classes[node, setting] = min(options, key=lambda option: len(option.text), default=None)

    def one_class(self, node: Chars, setting: Modes) -> Piece | None:
        if node.set is None:
            return None
        wanted = node.set & self.universe
        if wanted == (self.universe if self.dot_matches_all else self.universe & self.plain_dot):
            return Piece(".")
        if wanted == self.universe or not wanted:
            return Piece(self.anything if wanted else self.nothing)
        surrogates = 0xD800 in node.set if self.universe == WITHOUT_SURROGATES else None
        listed = class_spelling.listed_in(node.written)
        options = list(class_spelling.classes(wanted, listed, self.spelling(node, setting), surrogates))
        return Piece(min(options, key=len)) if options else None

    def spelling(self, node: Chars, setting: Modes) -> class_spelling.Spelling:
        return class_spelling.Spelling(
            self.universe,
            setting.fold,
            self.shorthands(node, setting),
            lambda char: self.escape(char, self.special),
            lambda char: self.escape(char, self.special_in_class),
        )

    # Positions and backreferences

    def anchor(self, node: Anchor, setting: Modes) -> Piece:
        if not node.is_boundary:
            return Piece(self.line_anchor(node), SEQUENCE)
        if not self.has_boundary(node, setting):
            piece, matches_empty = self.piece(_boundary_by_lookaround(node), setting), True
        elif node.kind == "word-boundary":
            return Piece(r"\b", SEQUENCE)
        else:
            piece, matches_empty = Piece(r"\B", SEQUENCE), self.not_boundary_matches_empty
        # Engines disagree on whether `\B` matches an empty text, which a known neighbour rules out.
        if node.before is None and node.after is None:
            if node.kind == "not-word-boundary" and matches_empty:
                return concatenate((piece, self.piece(_some_character(node), setting)))
            if node.kind == NO_BOUNDARY and not matches_empty:
                return Piece(r"(?!\b)", SEQUENCE)
        return piece

    def backref(self, node: Backreference, setting: Modes) -> Piece:
        if compares_alike(node, setting.fold):
            return self.reference(node)
        rule = self.own_folding() if node.modes.alphabet == "unicode" else None
        advice = (
            f"use its rule, (folding {rule} …)"
            if rule not in (None, node.modes.fold)
            else "put it in (case …)"
        )
        reason = "it cannot ignore case by the same rule for all that the capture may hold, and only there"
        raise self.target.refusal(node, "backref", f"{reason}; {advice}")

    def own_folding(self) -> str | None:
        """The rule beyond ASCII by which the dialect can ignore case in a backreference of this pattern."""
        return next((each.fold for each in self.settings if each.fold and each.alphabet == "unicode"), None)


def _reads_as_itself(char: str) -> bool:
    """False for what is invisible, joins its neighbour, or is a twin of another, like the Kelvin sign."""
    is_mark = unicodedata.category(char)[0] == "M"
    return char.isprintable() and not is_mark and unicodedata.is_normalized("NFC", char)


def _by_lookahead(written: SetOperation, modes: Modes) -> Node:
    items = [Chars(item, modes) for item in written.items]
    anything = Chars(Named("any"), modes)
    if isinstance(written, Intersection):
        return Seq((*(ahead(item) for item in items[1:]), items[0] if items else anything))
    if isinstance(written, Difference):
        return Seq((ahead(Chars(Union(written.items[1:]), modes), negated=True), items[0]))
    if len(items) == 1 and isinstance(written, Union):
        return items[0]
    # Plain alternatives would let a character that is in two of the items be matched twice.
    return Seq((ahead(Alt(items), negated=isinstance(written, Complement)), anything))


def _boundary_by_lookaround(node: Anchor) -> Node:
    word = node.word
    if needed := node.word_needed():
        is_behind, in_word = needed
        return Look(is_behind, not in_word, word)
    wanted = node.kind == "word-boundary"
    sides = [(behind(word, negated=side), ahead(word, negated=side != wanted)) for side in (False, True)]
    return Alt(map(Seq, sides))


def _some_character(node: Anchor) -> Node:
    return ahead(Seq((Anchor("start", node.modes), Anchor("end", node.modes))), negated=True)


def compares_alike(node: Backreference, rule: str | None) -> bool:
    """Whether ignoring case by `rule` would leave a backreference matching just what it does."""
    ours = node.modes.fold
    return ours == rule or ("locale" not in (ours, rule) and node.held.isdisjoint(_disputed(ours, rule)))


@cache
def _disputed(one: str | None, other: str | None) -> CharSet:
    """The characters whose partners in a backreference differ between two rules."""
    first, second = _partners(one), _partners(other)
    return CharSet.from_ranges((code, code) for code in first | second if first.get(code) != second.get(code))


def _partners(rule: str | None) -> dict[int, set[int]]:
    classes: dict[int, set[int]] = {}
    for code, key in folding.backref_table(rule).items() if rule else ():
        classes.setdefault(key, {key}).add(code)
    return {code: same for same in classes.values() for code in same}
