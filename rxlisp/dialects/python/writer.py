"""Writes a tree for the running Python's `re`. All flags go inline."""

from __future__ import annotations

import sys
from itertools import groupby

from ...analysis.captures import (
    captures,
)
from ...analysis.width import Widths
from ...tree.classes import named_set
from ...tree.modes import Modes, initial_modes
from ...tree.nodes import (
    EMPTY_TEXT_HAS_NON_BOUNDARY,
    Alt,
    Atomic,
    Backref,
    Capture,
    IsSet,
    Look,
    Named,
    Node,
    Repeat,
    Seq,
    SetOperation,
    Tree,
)
from ...tree.walking import run, walk
from ..writing import class_spelling, lookbehind, names
from ..writing.backreferences import check_ended
from ..writing.characters import CharacterPrinter
from ..writing.leaves import Anchor, Backreference, Chars, Literal, behind, parts_of
from ..writing.printer import Piece
from ..writing.target import Target

_SHORTHANDS = {r"\w": "word", r"\d": "digit", r"\s": "space"}
_ALPHABET_LETTERS = {"unicode": "u", "ascii": "a", "locale": "L"}
_ANCHORS = {"start": "^", "end": r"\Z", "soft-end": "$"}
_MULTILINE_ANCHORS = {"start": r"\A", "end": r"\Z", "soft-end": "(?-m:$)", "line-start": "^", "line-end": "$"}
_LAST_NUMBERED_REFERENCE = 99
_WIDEST_LOOKBEHIND = 2**32 - 1


def write(tree: Tree) -> tuple[str | bytes, str]:
    source = _PythonPrinter(tree).source()
    return source.encode("ascii") if tree.binary else source, ""


class _PythonPrinter(CharacterPrinter):
    target = Target("python", has_atomic=sys.version_info >= (3, 11), has_conditionals=True)
    not_boundary_matches_empty = EMPTY_TEXT_HAS_NON_BOUNDARY

    def __init__(self, tree: Tree) -> None:
        super().__init__(tree)
        self._usual = initial_modes(tree.binary)
        self._widths = Widths(captures(self.tree.root))
        # To find where a match can start, `re` reads `\w` by the flags of the whole pattern, even inside
        # `(?a:…)`. So the whole takes the widest alphabet that is needed, and no other uses shorthands.
        self._widest = next(filter(None, map(_alphabet_needed, self.leaves)), None)

    def source(self) -> str:
        self._check_names()
        self._check_conditionals()
        check_ended(self.tree.root, self.target)
        alphabets = dict.fromkeys((self._usual.alphabet, *map(_nearest_alphabet, self.leaves)))
        self.settings = [each for name in alphabets for each in self.case_settings(Modes(alphabet=name))]
        starts = [each for each in self.settings if self._widest in (None, each.alphabet)]
        return self.print({setting: self._prefix(setting) for setting in starts})[0]

    def _prefix(self, setting: Modes) -> str:
        letters = self.switch(self._usual, setting) + "m" * self.has_line_anchors + "s" * self.dot_matches_all
        return self.prefix(letters)

    def switch(self, setting: Modes, other: Modes) -> str:
        alphabet = "" if setting.alphabet == other.alphabet else _ALPHABET_LETTERS[other.alphabet]
        return alphabet + (super().switch(setting, other) or "")

    # Captures

    def _check_names(self) -> None:
        def is_valid(name: str) -> bool:
            return name.isidentifier() and (name.isascii() or not self.tree.binary)

        names.check_names(self.nodes, self.target, is_valid, "a Python identifier")
        names.check_unique_names(self.nodes, self.target)

    def _check_conditionals(self) -> None:
        """Once a loop has opened a capture again, `re` may forget that it was set."""
        if not any(isinstance(node, IsSet) for node in self.nodes):
            return
        loops = filter(_is_loop, walk(self.tree.root, lambda node: not _is_loop(node)))
        for capture in (node for loop in loops for node in walk(loop) if isinstance(node, Capture)):
            for test in walk(capture):
                if isinstance(test, IsSet) and capture.index in test.groups:
                    raise self.target.refusal(
                        test, "if", "in a loop, `re` misjudges a capture from inside it"
                    )

    def capture_label(self, node: Capture) -> str:
        return f"?P<{node.name}>" if node.name else ""

    def reference(self, node: Backreference) -> Piece:
        name = self.tree.names[node.group - 1]
        if name and (node.name or node.group > _LAST_NUMBERED_REFERENCE):
            return Piece(f"(?P={name})")
        if node.group > _LAST_NUMBERED_REFERENCE:
            raise self.target.refusal(node, "backref", "it refers by number only up to 99; name the capture")
        return Piece(f"\\{node.group}", takes_digits=True)

    def can_be_possessive(self, body: Node) -> bool:
        # In `re` each iteration of a possessive repeat is atomic as well, and its captures go wrong.
        return isinstance(body, Chars | Literal)

    # Lookbehind

    def look(self, node: Look, setting: Modes) -> Piece:
        if not node.behind:
            return super().look(node, setting)
        parts = run(lookbehind.fixed_parts(node.body, self._widths))
        if parts is None or any(self._widths.of(part)[0] > _WIDEST_LOOKBEHIND for part in parts):
            raise self.target.refusal(node, lookbehind.form_of(node), "it needs lookbehind of fixed width")
        if len(parts) == 1:
            return super().look(behind(parts[0], negated=node.negated, where=node.where), setting)
        runs = [list(same) for _, same in groupby(parts, self._widths.of)]
        looks = [node.with_children(same if len(same) == 1 else [Alt(same)]) for same in runs]
        if node.negated or not captures(node) or not any(isinstance(n, Backref | IsSet) for n in self.nodes):
            return self.piece(Seq(looks) if node.negated else Alt(looks), setting)
        if not self.target.has_atomic:
            raise self.target.refusal(node, "behind", "it needs lookbehind of fixed width")
        return self.piece(Atomic(Alt(looks)), setting)

    # Characters

    def code_escape(self, code: int) -> str:
        return f"\\x{code:02x}" if code <= 0xFF else f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        unicode = setting.alphabet == "unicode"
        if self._widest not in (None, setting.alphabet) or (unicode and not node.unicode_parts()):
            return []
        return [
            shorthand
            for text, name in _SHORTHANDS.items()
            if name != "word" or setting.alphabet != "locale"
            for shorthand in class_spelling.both_ways(text, named_set(name, unicode))
        ]

    def literal(self, node: Literal, setting: Modes) -> Piece:
        if setting.fold and _has_astral(node.text):
            return self.by_characters(node, setting)
        return super().literal(node, setting)

    def one_class(self, node: Chars, setting: Modes) -> Piece | None:
        if node.set is None or setting.fold == "locale":
            return self._locale_class(node, setting)
        piece = super().one_class(node, setting)
        return None if setting.fold and piece and _has_astral(piece.text) else piece

    def _locale_class(self, node: Chars, setting: Modes) -> Piece | None:
        """Where the locale decides, we can only write what was written, under the same flags."""
        if setting.alphabet != "locale" or isinstance(node.written, SetOperation):
            return None
        if node.written == Named("word") and node.set is None:
            return Piece(r"\w")
        if setting.fold != node.modes.fold:
            return None
        plain = setting._replace(case="case")
        return super().one_class(Chars(node.written, plain), plain)

    def line_anchor(self, node: Anchor) -> str:
        return (_MULTILINE_ANCHORS if self.has_line_anchors else _ANCHORS)[node.kind]

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        word = Chars(Named("word"), setting)
        if word.set is None:  # the locale decides
            return node.word.set is None and node.word.written == word.written
        return node.word.set == word.set


def _is_loop(node: Node) -> bool:
    return isinstance(node, Repeat) and node.max not in (0, 1)


def _has_astral(text: str) -> bool:
    """When it ignores case, `re` mistakes characters beyond U+FFFF in classes and among alternatives."""
    return max(text) > "\uffff" or "\\U" in text


def _alphabet_needed(leaf: Literal | Chars | Anchor | Backreference) -> str | None:
    """The alphabet beyond ASCII whose shorthands the leaf would use."""
    if isinstance(leaf, Chars) and leaf.modes.alphabet == "locale":
        return "locale" if Named("word") in parts_of(leaf.written) else None
    unicode = isinstance(leaf, Chars) and leaf.modes.alphabet == "unicode" and leaf.unicode_parts()
    return "unicode" if unicode else None


def _nearest_alphabet(leaf: Literal | Chars | Anchor | Backreference) -> str:
    # JavaScript's older rule for case keeps ASCII letters to themselves, as `(?ai)` does.
    return "ascii" if leaf.modes.fold == "upper" else leaf.modes.alphabet
