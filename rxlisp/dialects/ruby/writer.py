"""Writes a tree for Ruby, to match text in UTF-8. All flags go inline."""

from __future__ import annotations

import re
from functools import cache

from ...analysis.captures import captures, referenced
from ...analysis.width import Widths
from ...chars import folding, properties
from ...chars.charset import ASCII, CharSet
from ...tree.classes import named_set
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Atomic,
    Backref,
    Balanced,
    Capture,
    If,
    IsSet,
    Keep,
    Look,
    Members,
    Node,
    Recurse,
    Repeat,
    Seq,
    Tree,
)
from ...tree.walking import run, walk
from ..empty_iterations import REASON, EmptyLoop, restate_empty_loops
from ..reading.pruning import line_start_within_text
from ..recursion import LEFT_RECURSION, endless_recursion, left_recursion
from ..writing import class_spelling, lookbehind, names
from ..writing.backreferences import check_ended
from ..writing.characters import WITHOUT_SURROGATES, CharacterPrinter
from ..writing.idioms import Idioms
from ..writing.leaves import Anchor, Backreference, Chars, Literal, branches
from ..writing.printer import ATOM, SEQUENCE, Piece, concatenate
from ..writing.properties import properties_in
from ..writing.target import Target
from .calls import telling_call
from .classes import LATIN_1_NUMBERS, NOT_IN_RUBY, WORD_PROPERTIES
from .folds import are_all_spellings, folding_long, may_join
from .loops import ends_like_ours
from .reader import MAX_COUNT
from .starts import NO_SKIPPING, may_skip_starts

_TARGET = Target("ruby", has_bytes=False, has_atomic=True, has_conditionals=True, has_search_start=True)
_SHORTHANDS = {r"\w": "word", r"\d": "digit", r"\s": "space", r"\h": "hex"}
_ANCHORS = {
    "start": r"\A",
    "search-start": r"\G",
    "end": r"\z",
    "soft-end": r"\Z",
    "line-start": r"(?<![^\n])",
    "inner-line-start": "^",
    "line-end": "$",
}
_APART = Piece("(?:)")  # keeps `s` and `s` from matching `ß` together


def write(tree: Tree) -> tuple[str, str]:
    return _RubyPrinter(tree).source(), ""


class _RubyPrinter(CharacterPrinter):
    special = CharacterPrinter.special + "/#"
    special_in_class = CharacterPrinter.special_in_class + "/#&"
    text_universe = WITHOUT_SURROGATES
    anything = "(?m:.)"

    def __init__(self, tree: Tree) -> None:
        self.target = _TARGET._replace(has_calls=telling_call(tree.root) is None)
        super().__init__(tree)
        self._groups = captures(self.tree.root)
        self._widths = Widths(self._groups)
        self._trusts_anchors = not _has_empty_backref(self.tree.root)

    def with_own_anchors(self, root: Node) -> Node:
        return root if _has_empty_backref(root) else _idioms().restored(root)

    def source(self) -> str:
        self._check_captures()
        for node in self.nodes:
            if isinstance(node, Repeat) and max(node.min, node.max or 0) > MAX_COUNT:
                raise self.target.refusal(node, "repeat", f"it counts only up to {MAX_COUNT:,}")
        if any(isinstance(node, Recurse) for node in self.nodes):
            if call := left_recursion(self.tree.root):
                raise self.target.refusal(call, "recurse", LEFT_RECURSION)
            if call := endless_recursion(self.tree.root):
                raise self.target.refusal(call, "recurse", "it has no way out, which is an error there")
        restate_empty_loops(self.tree.root, self._check_loop)
        self.settings = self.case_settings(Modes(folding="simple"))
        dot = "m" * self.dot_matches_all
        text = self.print({each: self.prefix("i" * bool(each.fold) + dot) for each in self.settings})[0]
        return text + NO_SKIPPING * may_skip_starts(self.tree.root, self._widths)

    def _check_loop(self, loop: EmptyLoop) -> Node:
        if not ends_like_ours(loop):
            raise self.target.refusal(loop.node, "repeat", REASON.format("Ruby"))
        return loop.node

    # Captures

    def _check_captures(self) -> None:
        names.check_names(self.nodes, self.target, str.isidentifier, "an identifier")
        check_ended(self.tree.root, self.target, tests_too=True)
        if any(isinstance(node, Backref | IsSet | Recurse | Balanced) for node in self.nodes):
            names.check_unique_names(self.nodes, self.target)
        unnamed = [node for node in self.nodes if isinstance(node, Capture) and not node.name]
        if unnamed and any(self.tree.names):
            reason = "beside a named capture, one with no name does not capture; name it"
            raise self.target.refusal(unnamed[0], "capture", reason)

    def _key(self, group: int) -> str:
        return (group and self.tree.names[group - 1]) or str(group)

    def reference(self, node: Backreference) -> Piece:
        key = self._key(node.group)
        return (
            Piece(f"\\{key}", takes_digits=True)
            if key in "123456789" and len(key) == 1
            else Piece(f"\\k<{key}>")
        )

    def backref(self, node: Backreference, setting: Modes) -> Piece:
        if setting.fold and not node.held.isdisjoint(_longer_than_a_partner()):
            reason = "when it ignores case, it can miss a text that is shorter in UTF-8; put it in (case …)"
            raise self.target.refusal(node, "backref", reason)
        return super().backref(node, setting)

    def call(self, node: Recurse) -> Piece:
        return Piece(f"\\g<{self._key(node.group)}>")

    def balanced(self, node: Balanced, setting: Modes) -> Piece:
        if node.open != node.close and referenced(self.tree.root):
            raise self.target.refusal(node, "balanced", "its recursion would change what references see")
        return super().balanced(node, setting)

    def condition(self, test: Node, setting: Modes) -> str:
        if not isinstance(test, IsSet):
            raise self.target.refusal(test, "recursing", "it has no test for recursion")
        key = self._key(test.groups[0])
        return f"({key})" if key.isdecimal() else f"(<{key}>)"

    def conditional(self, node: If, setting: Modes) -> Piece:
        self.needs_both_branches = True  # or it would take the alternatives of a lone branch for the branches
        return super().conditional(node, setting)

    def extension(self, node: Node) -> Piece:
        return Piece(r"\K", SEQUENCE)

    # Structure

    def atomic(self, node: Atomic, setting: Modes) -> Piece:
        if (
            isinstance(node.body, Repeat) and len(self.quantifier(node.body)) > 1
        ):  # `a{1,2}+` is `(?:a{1,2})+`
            return Piece(f"(?>{self.piece(node.body, setting).text})")
        return super().atomic(node, setting)

    def look(self, node: Look, setting: Modes) -> Piece:
        if not node.behind:
            return super().look(node, setting)
        if (outside := lookbehind.with_captures_outside(node)) is not node:
            return self.piece(outside, setting)
        form, parts = lookbehind.form_of(node), run(lookbehind.fixed_parts(node.body, self._widths))
        if parts is None or any(_varies(each) for part in parts for each in walk(part)):
            raise self.target.refusal(node, form, "it needs lookbehind of fixed width")
        if len(parts) > 1 and not referenced(self.tree.root).isdisjoint(captures(node)):
            raise self.target.refusal(node, form, "it would backtrack among its alternatives, which capture")
        flat = [branch for part in parts for branch in branches(part)]
        piece = super().look(
            Look(node.behind, node.negated, flat[0] if len(flat) == 1 else Alt(flat)), setting
        )
        looks_ahead = {"(?=", "(?!", "(?>", r"\z", r"\Z"} & {*re.findall(r"\\.|\(\?[=!>]", piece.text)}
        if looks_ahead or any(
            isinstance(each, Atomic | Backref | If | Recurse | Keep) for each in walk(node)
        ):
            reason = "it allows no lookahead, end of text, atomic group or reference in a lookbehind"
            raise self.target.refusal(node, form, reason)
        return piece

    # Characters. When case is ignored, nothing may be written that folds to or from several characters.

    def sequence(self, node: Seq, setting: Modes) -> Piece:
        return self._joined([self.piece(item, setting) for item in node.items], setting)

    def alternation(self, node: Alt, setting: Modes) -> Piece:
        texts = [item.text for item in node.items if isinstance(item, Literal) and _folds_simply(item)]
        if setting.fold and 1 < len(texts) == len(node.items) and are_all_spellings(texts):
            return Piece("".join([self.escape(char, self.special) for char in texts[0]]), SEQUENCE)
        return super().alternation(node, setting)

    def _joined(self, pieces: list[Piece], setting: Modes) -> Piece:
        parts: list[Piece] = []
        for piece in pieces:
            if piece.text:
                apart = setting.fold and parts and may_join(parts[-1].text[-1], piece.text[0])
                parts += [_APART, piece] if apart else [piece]
        return concatenate(parts)

    def repeat(self, node: Repeat, setting: Modes) -> Piece:
        """Ruby writes out a count of text, and may join the copies."""
        text = self.piece(node.body, setting).text
        if setting.fold and node.min > 1 and text and may_join(text[-1], text[0]):
            lazy = "" if node.greedy or node.min == node.max else "?"
            return Piece(f"(?:{text}{_APART.text}){self.quantifier(node)}{lazy}", SEQUENCE)
        return super().repeat(node, setting)

    def literal(self, node: Literal, setting: Modes) -> Piece:
        if not setting.fold:
            return super().literal(node, setting)
        return self._joined([self._letter(char, node, setting) for char in node.text], setting)

    def _letter(self, char: str, node: Literal, setting: Modes) -> Piece:
        if node.modes.fold == setting.fold and char.isascii():
            return Piece(self.escape(char, self.special), ATOM)
        return self.piece(Chars(Members(char, node.where), node.modes), setting)

    def one_class(self, node: Chars, setting: Modes) -> Piece | None:
        piece = super().one_class(node, setting)
        if (
            not (setting.fold and piece and node.set)
            or piece.text.startswith("[^")
            or piece.text in _UNFOLDED
        ):
            return piece
        joins_unseen = piece.text.startswith("\\u")  # `_joined` cannot tell which character this is
        return None if joins_unseen or not node.set.isdisjoint(folding_long()) else piece

    def code_escape(self, code: int) -> str:
        return (
            f"\\x{code:02x}" if code in ASCII else f"\\u{code:04x}" if code <= 0xFFFF else f"\\u{{{code:x}}}"
        )

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        known = [(text, named_set(name, unicode=False)) for text, name in _SHORTHANDS.items()]
        for entry, chars in properties_in(node):
            is_known = entry.kind in ("gc", "sc", "binary") and entry.name not in NOT_IN_RUBY
            if is_known and not (setting.fold and folding.close(chars, setting.fold) != chars):
                known.append((f"\\p{{{entry.name}}}", chars))
        return [shorthand for text, chars in known for shorthand in class_spelling.both_ways(text, chars)]

    def line_anchor(self, node: Anchor) -> str:
        is_plain = node.kind == "line-start" and node.after is not None and self._trusts_anchors
        return "^" if is_plain else _ANCHORS[node.kind]

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        if not self._trusts_anchors:
            return False
        if node.word.set == named_set("word", unicode=False):
            return True
        # Ignoring case adds only letters that are newer than our tables, and Ruby's words have those.
        words = _unicode_word(), folding.close(_unicode_word(), "simple")
        return bool(node.word.unicode_parts()) and node.word.set in words

    def anchor(self, node: Anchor, setting: Modes) -> Piece:
        piece = super().anchor(node, setting)
        is_ascii = node.is_boundary and node.word.set == named_set("word", unicode=False)
        return Piece(f"(?a:{piece.text})") if is_ascii and self._trusts_anchors else piece


_UNFOLDED = (".", _RubyPrinter.anything, r"\W", r"\D", r"\S", r"\H")


def _folds_simply(node: Literal) -> bool:
    rule, alone = node.modes.fold, map(CharSet.of, set(node.text))
    return rule is not None and all(
        folding.close(char, rule) == folding.close(char, "simple") for char in alone
    )


def _has_empty_backref(root: Node) -> bool:
    """After one that matched nothing, `^` and `\\b` look at the wrong character. Lookbehind does not."""
    return any(isinstance(node, Backref) and not node.shortest for node in walk(root))


def _varies(node: Node) -> bool:
    return isinstance(node, Repeat) and node.min != node.max


@cache
def _idioms() -> Idioms:
    return Idioms(_TARGET, {"inner-line-start": line_start_within_text(None)})


@cache
def _unicode_word() -> CharSet:
    return CharSet.union(filter(None, map(properties.lookup, WORD_PROPERTIES))) | CharSet.of(LATIN_1_NUMBERS)


@cache
def _longer_than_a_partner() -> CharSet:
    shorter = (CharSet((0, 0x80)), CharSet((0, 0x800)))
    return CharSet.union(folding.close(chars, "simple") - chars for chars in shorter)
