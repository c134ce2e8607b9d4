"""Writes a tree for PCRE2. The only flag is `u`, for UTF and Unicode classes; the rest go inline."""

from __future__ import annotations

from functools import cache

from ...chars import folding, properties
from ...chars.charset import ASCII, BYTES, CharSet
from ...tree.classes import named_set
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Balanced,
    Capture,
    Frontier,
    Look,
    Members,
    Node,
    Recurse,
    Recursing,
    Repeat,
    Tree,
)
from ..reading.pruning import line_start_within_text
from ..writing import class_spelling, names
from ..writing.characters import WITHOUT_SURROGATES, CharacterPrinter, compares_alike
from ..writing.idioms import Idioms
from ..writing.leaves import Anchor, Backreference, Builtin, Chars, Literal
from ..writing.printer import SEQUENCE, Piece
from ..writing.properties import HORIZONTAL_SPACE, VERTICAL_SPACE, properties_in
from ..writing.target import Target
from .writing_graphemes import builtin_name
from .writing_limits import check_limits

_WORD_CATEGORIES = ("L", "N", "Mn", "Pc")
_FEW_RANGES = 4
_CASE_CATEGORIES = ("Lu", "Ll", "Lt")  # what ignoring case does to these depends on the release
_OWN_NAMES = {"LC": "L&", "Assigned": None, "Changes_When_NFKC_Casefolded": None}
_ANCHORS = {"start": "^", "end": r"\z", "soft-end": "$", "line-start": r"(?<![^\n])", "search-start": r"\G"}
_MULTILINE_ANCHORS = _ANCHORS | {"start": r"\A", "soft-end": r"\Z", "line-end": "$"}


def write(tree: Tree) -> tuple[str | bytes, str]:
    printer = _PcrePrinter(tree)
    source = printer.source()
    if tree.binary:
        return source.encode("ascii"), ""
    return source, "" if printer.stays_in_ascii else "u"


class _PcrePrinter(CharacterPrinter):
    target = Target(
        "pcre",
        "pcre",
        has_atomic=True,
        has_conditionals=True,
        has_look_conditionals=True,
        has_calls=True,
        has_search_start=True,
        builtin=builtin_name,
    )
    special = CharacterPrinter.special + "/"
    special_in_class = CharacterPrinter.special_in_class + "/"
    text_universe = WITHOUT_SURROGATES

    def __init__(self, tree: Tree) -> None:
        super().__init__(tree)
        self._multiline = any(isinstance(leaf, Anchor) and _suits_multiline(leaf) for leaf in self.leaves)
        self._namesakes = names.first_namesake(self.nodes) is not None
        # In a lookbehind, or a group that one refers to, PCRE2 overlooks the width of a branch left out.
        self.needs_both_branches = any(isinstance(node, Look) and node.behind for node in self.nodes)
        # Then it needs no `u` to match UTF-8: no match can start or end inside a character.
        self.stays_in_ascii = self.tree.root.shortest > 0 and all(map(_is_ascii, self.nodes))
        self._by_bytes = self.stays_in_ascii or tree.binary

    def with_own_anchors(self, root: Node) -> Node:
        return _idioms().restored(root)

    def source(self) -> str:
        check_limits(self.tree, self.target)
        plain = [] if self._by_bytes else [Modes(folding="simple")]
        if self._by_bytes or any(map(_suits_ascii, self.leaves)):
            plain.append(Modes(alphabet="ascii"))
        self.settings = [setting for each in plain for setting in self.case_settings(each)]
        return self.print({setting: self._prefix(setting) for setting in self.settings})[0]

    def _prefix(self, setting: Modes) -> str:
        letters = "i" * bool(setting.fold) + "m" * self._multiline + "s" * self.dot_matches_all
        if setting.alphabet == "ascii" and not self._by_bytes:
            letters = "a" + "r" * self.ignores_case + letters
        return self.prefix(letters + "J" * self._namesakes)

    def switch(self, setting: Modes, other: Modes) -> str | None:
        return super().switch(setting, other) if setting.alphabet == other.alphabet else None

    # Groups

    def _name_of(self, group: int, written: str | None) -> str | None:
        """The name to refer to a capture by. Where several share one, only a number is exact."""
        return None if written is None or self._namesakes else self.tree.names[group - 1]

    def reference(self, node: Backreference) -> Piece:
        if name := self._name_of(node.group, node.name):
            return Piece(f"\\k<{name}>")
        return (
            Piece(f"\\{node.group}", takes_digits=True) if node.group < 8 else Piece(f"\\g{{{node.group}}}")
        )

    def backref(self, node: Backreference, setting: Modes) -> Piece:
        if self._restricts_case(setting) and not node.held <= ASCII:
            raise self.target.refusal(node, "backref", "it cannot ignore the case of ASCII letters alone")
        if not compares_alike(node, setting.fold) and node.held <= ASCII and compares_alike(node, "ascii"):
            return Piece(f"(?ri:{self.reference(node).text})")  # `r` keeps ASCII letters to themselves
        return super().backref(node, setting)

    def branch_reset(self, node: Alt, text: str) -> Piece:
        return Piece(f"(?|{text})")

    def condition(self, test: Node, setting: Modes) -> str:
        if isinstance(test, Look):
            return self.look(test, setting).text
        if not isinstance(test, Recursing):
            return super().condition(test, setting)
        if len(test.groups) > 1:
            return f"(R&{test.name})"
        text = "R" + "".join(map(str, test.groups))
        if text in self.tree.names or test.groups == (0,):
            raise self.target.refusal(test, "recursing", f"it would take (?({text})…) for another test")
        return f"({text})"

    def extension(self, node: Node) -> Piece:
        return Piece(node.name) if isinstance(node, Builtin) else Piece(r"\K", SEQUENCE)

    def call(self, node: Recurse) -> Piece:
        name = node.group and self._name_of(node.group, node.name)
        return Piece(f"(?&{name})" if name else f"(?{node.group or 'R'})")

    def repeat(self, node: Repeat, setting: Modes) -> Piece:
        if node.max == 0:
            return Piece(f"(?(DEFINE){self.piece(node.body, setting).bound(SEQUENCE).text})")
        return super().repeat(node, setting)

    # Characters

    def literal(self, node: Literal, setting: Modes) -> Piece:
        if self._restricts_case(setting) and not node.text.isascii():
            return self.by_characters(node, setting)
        return super().literal(node, setting)

    def _restricts_case(self, setting: Modes) -> bool:
        """`(?ri)` is our rule for ASCII, as long as no other letter is written."""
        return setting.fold == "ascii" and not self._by_bytes

    def spelling(self, node: Chars, setting: Modes) -> class_spelling.Spelling:
        def can_list(chars: CharSet) -> bool:
            """In a class of many ranges, PCRE2 10.47 can lose one that runs on from U+00FF."""
            if self._restricts_case(setting) and folding.close(chars - ASCII, "simple") != chars - ASCII:
                return False
            chars = folding.close(chars, setting.fold) if setting.fold else chars
            return not (0xFF in chars and 0x100 in chars and len((chars - BYTES).ranges()) > _FEW_RANGES)

        return super().spelling(node, setting)._replace(can_list=can_list, surrogates_name=r"\p{Cs}")

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        known = [(r"\h", HORIZONTAL_SPACE & self.universe), (r"\v", VERTICAL_SPACE & self.universe)]
        if setting.alphabet == "ascii":
            known += [(f"\\{name[0]}", named_set(name, unicode=False)) for name in ("word", "digit", "space")]
            if not self.tree.binary and node.set != named_set("digit", unicode=False):
                known = [
                    each for each in known if each[0] != r"\d"
                ]  # `0-9` is as short, and survives a stray `u`
        else:
            known.append((r"\s", HORIZONTAL_SPACE | VERTICAL_SPACE))
            if _names_pcre_word(node):
                known.append((r"\w", _unicode_word()))
        for entry, chars in () if self._by_bytes else properties_in(node):
            if entry.name == "Nd" and setting.alphabet != "ascii":
                known.append((r"\d", chars))
            elif (text := _property(entry, chars)) and not (setting.fold and entry.name in _CASE_CATEGORIES):
                known.append((text, chars))
        return [shorthand for text, chars in known for shorthand in class_spelling.both_ways(text, chars)]

    def line_anchor(self, node: Anchor) -> str:
        if node.kind.endswith("line-start") and _suits_multiline(node):
            return "^"
        return (_MULTILINE_ANCHORS if self._multiline else _ANCHORS)[node.kind]

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        if setting.alphabet == "ascii":
            return node.word.set == named_set("word", unicode=False)
        return _names_pcre_word(node.word) and node.word.set == _unicode_word()


@cache
def _idioms() -> Idioms:
    return Idioms(_PcrePrinter.target, {"inner-line-start": line_start_within_text(None)})


def _suits_ascii(leaf: Literal | Chars | Anchor | Backreference) -> bool:
    """Whether `(?a)` or `(?r)` would spare spelling it out. Older releases lack them."""
    if isinstance(leaf, Anchor):
        return leaf.is_boundary and leaf.word.set == named_set("word", unicode=False)
    return (
        isinstance(leaf, Literal) and leaf.modes.fold in ("ascii", "upper") and bool({*leaf.text} & {*"kKsS"})
    )


def _names_pcre_word(node: Chars) -> bool:
    return {entry.name for entry, _ in properties_in(node)}.issuperset(_WORD_CATEGORIES)


@cache
def _unicode_word() -> CharSet:
    return CharSet.union(filter(None, map(properties.lookup, _WORD_CATEGORIES)))


def _is_ascii(node: Node) -> bool:
    """Whether all the characters that `node` itself matches, or tests for, are ASCII."""
    match node:
        case Literal(text):
            return _is_ascii(Chars(Members(text), node.modes))
        case Chars():
            return node.set is not None and node.set <= ASCII
        case Capture(name=str(name)):
            return name.isascii()
        case Frontier(chars):
            return _is_ascii(chars)
        case Anchor():
            return not node.is_boundary or _is_ascii(node.word)
        case Backreference():
            return node.modes.fold is None or compares_alike(node, "ascii")
    return not isinstance(node, Balanced | Builtin)


def _suits_multiline(node: Anchor) -> bool:
    """Under `m`, `^` fails after a final newline, so it serves only where a character must follow."""
    return node.kind in ("line-end", "inner-line-start") or (
        node.kind == "line-start" and node.after is not None
    )


def _property(entry: properties.Entry, chars: CharSet) -> str | None:
    if entry.kind == "scx" and not (properties.lookup(f"sc={entry.spellings[1]}") or chars) <= chars:
        return None  # PCRE2 adds the script's own characters, even those with other extensions
    if entry.kind in ("sc", "scx", "bc"):
        return f"\\p{{{entry.kind}:{entry.name.rpartition('=')[2]}}}"
    name = _OWN_NAMES.get(entry.name, entry.name)
    return f"\\p{{{name}}}" if name and entry.kind != "gcb" else None
