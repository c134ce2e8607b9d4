"""Writes a tree for JavaScript (ES2023), with the flag `u` so that a character is a code point."""

from __future__ import annotations

from contextlib import suppress
from functools import cache

from ...chars import folding, properties
from ...chars.charset import EVERYTHING, CharSet
from ...tree.classes import named_set
from ...tree.errors import Untranslatable
from ...tree.modes import Modes
from ...tree.nodes import Alt, Named, Node, Seq, Tree
from ...tree.walking import walk
from ..writing import class_spelling, names
from ..writing.characters import CharacterPrinter
from ..writing.idioms import Idioms
from ..writing.leaves import Anchor, Backreference, Chars, ahead
from ..writing.printer import Piece
from ..writing.properties import properties_in
from ..writing.target import Target
from .escapes import line_edge
from .writing_halves import is_blind_to_halves, may_match_inside_a_pair
from .writing_sticky import with_sticky_flag

_SPACE = CharSet.of("\t\n\v\f\r \xa0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff") | CharSet((0x2000, 0x200B))
_UNKNOWN_PROPERTIES = ("Grapheme_Link", "Prepended_Concatenation_Mark")

# The flag `m` serves only JavaScript's own lines, which also end at CR, U+2028 and U+2029.
_ANCHORS = {
    "start": "^",
    "end": "$",
    "soft-end": r"(?=\n?$)",
    "line-start": r"(?<=^|\n)",
    "line-end": r"(?=\n|$)",
    "js-start": "^",
    "js-end": "$",
}

_CASELESS = Modes(case="nocase", folding="simple")
_BETWEEN_CHARACTERS = ahead(Alt((Chars(Named("any"), Modes()), Anchor("end", Modes()))))


def write(tree: Tree) -> tuple[str, str]:
    tree, sticky = with_sticky_flag(tree, _JsPrinter.target)
    printer = _JsPrinter(tree)
    printer.check_names()
    options: list[tuple[str, str]] = []
    # Without `u`, the flag `i` may suit a pattern that would otherwise be spelled out, or be refused.
    if {leaf.modes.fold for leaf in printer.leaves} & {"upper", "ascii"} and is_blind_to_halves(
        printer.tree.root
    ):
        with suppress(Untranslatable):
            options.append(_PrinterWithoutU(tree).source_and_flags())
    try:
        options.insert(0, printer.source_and_flags(is_sticky=bool(sticky)))
    except Untranslatable:
        if not options:
            raise
    source, flags = min(options, key=lambda option: len(option[0]))
    return source, flags + sticky


class _JsPrinter(CharacterPrinter):
    target = Target("js", semantics="js", has_bytes=False, has_any_lookbehind=True)
    special = CharacterPrinter.special + "/"
    special_in_class = CharacterPrinter.special_in_class + "/"
    plain_dot = ~CharSet.of("\n\r\u2028\u2029")
    nothing = "[]"

    def with_own_anchors(self, root: Node) -> Node:
        has_others = any(isinstance(node, Anchor) and not node.is_boundary for node in walk(root))
        return root if has_others else _idioms().restored(root)

    def _flags(self, setting: Modes) -> str:
        multiline = not self.anchors.isdisjoint(("js-start", "js-end"))
        return "i" * bool(setting.fold) + "m" * multiline + "s" * self.dot_matches_all

    def check_names(self) -> None:
        names.check_names(self.nodes, self.target, _is_identifier, "a JavaScript identifier")
        names.check_unique_names(self.nodes, self.target)

    def source_and_flags(self, *, is_sticky: bool = False) -> tuple[str, str]:
        if not is_sticky and may_match_inside_a_pair(self.tree.root):
            self.tree = Tree(Seq((_BETWEEN_CHARACTERS, self.tree.root)), names=self.tree.names)
        self.settings = self.case_settings(Modes(folding="simple"))
        source, setting = self.print(dict.fromkeys(self.settings, ""))
        return source or "(?:)", self._flags(setting) + "u"  # `//` would be a comment

    def switch(self, setting: Modes, other: Modes) -> None:
        """A flag holds for the whole regex."""

    def own_folding(self) -> str | None:
        """The flag `i` has to suit every leaf."""
        for leaf in self.leaves:
            part = leaf.word if isinstance(leaf, Anchor) else leaf
            chars = Chars(part.written, _CASELESS).set if isinstance(part, Chars) else None
            if leaf.modes._replace(folding="simple").fold != "simple" or (
                chars and folding.close(chars, "simple") != chars
            ):
                return None
        return super().own_folding()

    def reference(self, node: Backreference) -> Piece:
        name = node.name and self.tree.names[node.group - 1]
        return Piece(f"\\k<{name}>") if name else Piece(f"\\{node.group}", takes_digits=True)

    def code_escape(self, code: int) -> str:
        # With `u`, two surrogates would pair up unless they are in braces.
        if code > 0xFFFF or (0xD800 <= code <= 0xDFFF and self.universe == EVERYTHING):
            return f"\\u{{{code:x}}}"
        return f"\\x{code:02x}" if code <= 0xFF else f"\\u{code:04x}"

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        known = [(r"\w", _word(setting)), (r"\d", named_set("digit", unicode=False)), (r"\s", _SPACE)]
        known += [(f"\\p{{{name}}}", chars) for entry, chars in properties_in(node) if (name := _name(entry))]
        # The flag `i` widens a property to its other cases, and its complement too.
        return [
            shorthand
            for text, chars in known
            if setting.fold is None or folding.close(chars, setting.fold) == chars
            for shorthand in class_spelling.both_ways(text, chars)
        ]

    def line_anchor(self, node: Anchor) -> str:
        return _ANCHORS[node.kind]

    def has_boundary(self, node: Anchor, setting: Modes) -> bool:
        return node.word.set == _word(setting)


class _PrinterWithoutU(_JsPrinter):
    """Only here does `i` keep ASCII letters to themselves."""

    text_universe = CharSet((0, 0x10000))

    def source_and_flags(self, *, is_sticky: bool = False) -> tuple[str, str]:
        self.settings = [Modes(case="nocase", folding="upper")]
        return self.print({self.settings[0]: ""})[0], self._flags(self.settings[0])

    def shorthands(self, node: Chars, setting: Modes) -> list[class_spelling.Shorthand]:
        return [each for each in super().shorthands(node, setting) if "{" not in each[0]]


@cache
def _idioms() -> Idioms:
    return Idioms(_JsPrinter.target, {f"js-{kind}": line_edge(kind, None) for kind in ("start", "end")})


def _word(setting: Modes) -> CharSet:
    word = named_set("word", unicode=False)
    return folding.close(word, setting.fold) if setting.fold else word


def _name(entry: properties.Entry) -> str | None:
    if entry.kind in ("sc", "scx"):
        return f"{properties.KINDS[entry.kind]}={entry.spellings[1]}"
    return entry.name if entry.kind in ("gc", "binary") and entry.name not in _UNKNOWN_PROPERTIES else None


def _is_identifier(name: str) -> bool:
    if name.replace("$", "_").isidentifier():  # Python's identifiers are a little narrower
        return True
    first, later = properties.lookup("ID_Start") or (), properties.lookup("ID_Continue") or ()
    return (name[0] in "$_" or ord(name[0]) in first) and all(
        char in "$\u200c\u200d" or ord(char) in later for char in name[1:]
    )
