"""Ruby's escapes for one character or one class, and its sets."""

from __future__ import annotations

import re

from ...chars import folding, properties
from ...chars.charset import ASCII, CODE_POINTS, CharSet
from ...tree.nodes import Alt, CharClass, Members, Named, Node, Property, Union
from ...tree.walking import run
from ..reading.cursor import HEX_DIGITS, OCTAL_DIGITS
from ..reading.foreign import ForeignParser
from ..reading.nested_sets import Bracketed, Item, NestedSetReader, negation
from ..reading.newer_properties import unknown_property
from ..reading.parser import Member
from ..reading.posix import POSIX_NAMES, ascii_posix_class
from .folds import runs_matched_by

WORD_PROPERTIES = ("Alphabetic", "M", "Nd", "Pc", "Join_Control")
LATIN_1_NUMBERS = "²³¹¼½¾"  # word characters to `\b` and to a lone `\w`, but not in a set
NOT_IN_RUBY = ("Bidi_Mirrored", "Changes_When_NFKC_Casefolded")

_CONTROLS = dict(zip("aefnrtv", "\a\x1b\f\n\r\t\v", strict=True))
_SHORTHANDS = {"d": "digit", "s": "space", "w": "word", "h": "xdigit"}
_UNICODE_POSIX = {
    "alnum": ("Alphabetic", "Nd"),
    "alpha": ("Alphabetic",),
    "cntrl": ("Cc",),
    "digit": ("Nd",),
    "lower": ("Lowercase",),
    "space": ("White_Space",),
    "upper": ("Uppercase",),
    "word": WORD_PROPERTIES,
}
_POSIX_BRACKET = re.compile(r"\[:(\^?)((?:\\.|[^]\\])*?):]", re.DOTALL)


def posix_class(parser: ForeignParser, name: str, *, unicode: bool) -> CharClass:
    where = parser.span()
    if not unicode or name in ("ascii", "xdigit"):
        return ascii_posix_class(parser, name)
    if name == "blank":
        return parser.union_of("Zs", Members("\t", where))
    if name == "punct":
        return parser.union_of("P", Named("%p", where))
    if name in ("graph", "print"):
        spaces = ("White_Space",) if name == "graph" else ("Zl", "Zp")
        return negation(parser.union_of(*spaces, "Cc", "Cn", "Cs"))
    return parser.union_of(*_UNICODE_POSIX[name])


def shorthand(parser: ForeignParser, letter: str, *, alone: bool) -> CharClass:
    unicode = "unicode" in parser.flags
    chars = posix_class(parser, _SHORTHANDS[letter.lower()], unicode=unicode)
    if alone and unicode and letter in "wW":
        chars = with_latin_1_numbers(parser, chars)
    return negation(chars) if letter.isupper() else chars


def with_latin_1_numbers(parser: ForeignParser, word: CharClass) -> CharClass:
    return parser.union_of(word, Members(LATIN_1_NUMBERS, parser.span()))


def take_property(parser: ForeignParser) -> Bracketed:
    """Reads `p{…}` or `P{…}`."""
    start, negated = parser.at - 1, parser.take() == "P"
    parser.take()
    negated ^= parser.skip("^")
    written = parser.take_until("}")
    if written is None:
        raise parser.error("missing } after the property", start)
    name = properties.loosely(written) if written.isascii() and written.isprintable() else ""
    if name == "xposixpunct" or (name in POSIX_NAMES and name != "punct"):
        chars = posix_class(parser, name.removeprefix("xposix"), unicode=True)
        return Bracketed(chars, Union(()) if name == "ascii" else chars, negated)
    entry = properties.find(name.replace("graphemeclusterbreak=", "gcb="))
    if entry is None and name.startswith(("in", "age=")):
        raise parser.untranslatable("our tables have no blocks or ages; write the ranges in a set", start)
    if entry is None:
        raise unknown_property(parser, written, start)
    if entry.name in NOT_IN_RUBY or (not name.isalpha() and not name.startswith("graphemeclusterbreak=")):
        raise parser.error(f"Ruby has no property {written!r}", start)
    chars = Property(entry.name, parser.span(start))
    return Bracketed(chars, chars, negated)


def take_characters(parser: ForeignParser) -> str:
    """Reads what follows a backslash, where that is a character, or the several of `\\u{61 62}`."""
    start = parser.at - 1
    if parser.skip("u"):
        return _take_code_points(parser, start)
    if (byte := _take_byte(parser, start)) is None:
        if not (char := parser.take()):
            raise parser.error("the regex ends with a backslash", start)
        return _CONTROLS.get(char, char)
    data = [byte]
    while len(data) < 1 + (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0) and parser.skip("\\"):
        data.append(_take_byte(parser, start) or 0)
    try:
        return bytes(data).decode()
    except ValueError:
        raise parser.error("these bytes are not a character in UTF-8; write \\u{…}", start) from None


def _take_byte(parser: ForeignParser, start: int) -> int | None:
    if digits := parser.take_run(OCTAL_DIGITS, 3):
        return int(digits, 8)
    if parser.skip("x"):
        if not (digits := parser.take_run(HEX_DIGITS, 2)):
            raise parser.error("expected hex digits after \\x; for a code point, write \\u{…}", start)
        return int(digits, 16)
    if parser.skip("c") or parser.skip("C-"):
        char = parser.take()
        if not char or not char.isascii():
            raise parser.error("expected an ASCII character to make a control of", start)
        if char != "\\":
            return ord(char) & 0x1F
    elif not parser.take_run("CM", 1):
        return None
    raise parser.untranslatable("write this character with \\x or \\u", start)


def _take_code_points(parser: ForeignParser, start: int) -> str:
    if parser.skip("{"):
        numbers = (parser.take_until("}") or "").split()
    else:
        numbers = [digits] if len(digits := parser.take_run(HEX_DIGITS, 4)) == 4 else []
    if not numbers or any(len(digits) > 6 or digits.strip(HEX_DIGITS) for digits in numbers):
        raise parser.error("expected four hex digits after \\u, or code points in braces", start)
    codes = [int(digits, 16) for digits in numbers]
    if any(code >= CODE_POINTS or 0xD800 <= code < 0xE000 for code in codes):
        raise parser.error("there is no such character in Unicode", start)
    return "".join(map(chr, codes))


def class_node(parser: ForeignParser, found: Bracketed) -> Node:
    """Case is ignored after every operation but the outermost `^`.

    It crosses the edge of ASCII, as from `k` to the Kelvin sign, only for the members in the shadow.
    """
    written = negation(found.written) if found.negated else found.written
    if not parser.modes.fold:
        return written
    members = parser.members_of(found.written)
    chars = CharSet.union(
        (
            folding.close(members & ASCII, "ascii"),
            folding.close(members - ASCII, "simple") - ASCII,
            folding.close(members & parser.members_of(found.shadow), "simple"),
        )
    )
    single = parser.exactly(written, ~chars if found.negated else chars)
    runs = runs_matched_by(members, parser.span()) if not found.negated else []
    return parser.counted(Alt((single, *runs), where=parser.span())) if runs else single


class SetReader(NestedSetReader):
    def __init__(self, parser: ForeignParser) -> None:
        super().__init__(parser)
        self._pending = ""  # the rest of a `\u{61 62}`

    def read(self) -> Bracketed:
        return run(self.take())

    def skip_syntax(self, mark: str) -> bool:
        return not self._pending and self.parser.skip(mark)

    def opens_nested(self) -> bool:
        return not _POSIX_BRACKET.match(self.parser.text, self.parser.at) and self.skip_syntax("[")

    def take_item(self, before: list[Item]) -> Item:
        parser, start = self.parser, self.parser.at
        if (
            before
            and before[-1].is_nested
            and self._starts_range()
            and not all(each.is_nested for each in before)
        ):
            raise parser.untranslatable(
                "Ruby may take this for a range around the inner set; write \\-", start
            )
        first = self._take_one()
        if not self._starts_range():
            return first
        parser.take()
        if self.opens_nested():
            raise parser.untranslatable("Ruby takes this for a range around the inner set; write \\-", start)
        (member,) = parser.range_of(first.member, self._take_one().member, start)
        return Item(member, member)

    def _starts_range(self) -> bool:
        text, at = self.parser.text, self.parser.at
        return not self._pending and text.startswith("-", at) and not text.startswith(("]", "&&"), at + 1)

    def _take_one(self) -> Item:
        parser = self.parser
        if not self._pending:
            if named := self._take_named():
                return named
            if not (char := parser.take()):
                raise parser.error("unterminated character set")
            self._pending = char if char != "\\" else "\b" if parser.skip("b") else take_characters(parser)
        char, self._pending = self._pending[0], self._pending[1:]
        return Item(char, char)

    def _take_named(self) -> Item | None:
        parser, start = self.parser, self.parser.at
        chars: Member
        if bracket := _POSIX_BRACKET.match(parser.text, start):
            caret, name = bracket.groups()
            if ":" in name and not name.startswith(tuple(POSIX_NAMES)):  # then the bracket is a plain member
                return None
            parser.at = bracket.end()
            if name not in POSIX_NAMES:
                raise parser.error(f"unknown POSIX class {name!r}", start)
            chars = posix_class(parser, name, unicode="ascii" not in parser.flags)
            chars = negation(chars) if caret else chars
            return Item(chars, Union(()) if name in ("word", "ascii") or "ascii" in parser.flags else chars)
        if parser.text.startswith(("\\p{", "\\P{"), start):
            parser.take()
            found = take_property(parser)
            chars = negation(found.written) if found.negated else found.written
            return Item(chars, chars if found.shadow is found.written else found.shadow)
        if parser.peek() == "\\" and parser.peek(1) in tuple("dDsSwWhH"):
            parser.at += 2
            letter = parser.text[start + 1]
            chars = shorthand(parser, letter, alone=False)
            return Item(chars, Union(()) if letter in "wW" else chars)
        return None
