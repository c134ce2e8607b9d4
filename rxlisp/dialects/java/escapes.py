"""Java's escapes for one character or one class, and its sets."""

from __future__ import annotations

import unicodedata

from ...chars import folding
from ...chars.charset import CharSet
from ..js.escapes import take_unicode_escape
from ..reading.cursor import OCTAL_DIGITS
from ..reading.foreign import ForeignParser
from ..reading.nested_sets import Item, NestedSetReader, negation
from ..reading.parser import Member
from .case import matched_by_character, matched_by_range
from .classes import shorthand, take_property

_CONTROLS = dict(zip("aefnrt", "\a\x1b\f\n\r\t", strict=True))


def skip_ignored(parser: ForeignParser) -> None:
    """Reads past empty quotations and, with `x`, blanks and comments, which Java allows almost anywhere."""
    while parser.skip("\\Q\\E") or (
        "x" in parser.flags and (parser.take_run(parser.BLANKS) or _skip_comment(parser))
    ):
        pass


def _skip_comment(parser: ForeignParser) -> bool:
    found = parser.skip("#")
    if found:
        take_comment(parser)
    return found


def take_comment(parser: ForeignParser) -> str:
    start, ends = parser.at, "\n" if "d" in parser.flags else "\n\r\x85\u2028\u2029"
    while parser.peek() not in ends:
        parser.at += 1
    return parser.text[start : parser.at]


def take_escape(parser: ForeignParser) -> Member:
    """Reads what follows a backslash."""
    start, char = parser.at - 1, parser.take()
    if not char:
        raise parser.error("the regex ends with a backslash", start)
    if char in _CONTROLS or not (char.isascii() and char.isalnum()):
        return _CONTROLS.get(char, char)
    if char in "dDsSwWhHvV":
        return shorthand(parser, char)
    skip_ignored(parser)
    if char in "pP":
        chars = take_property(parser, start)
        return negation(chars) if char == "P" else chars
    if char == "x":
        return parser.take_hex_code(start)
    if char == "0" and (digits := parser.take_run(OCTAL_DIGITS, 3 if parser.peek() < "4" else 2)):
        return chr(int(digits, 8))
    if char == "c" and parser.peek() == "\\" and "\\Q" in parser.text:
        raise parser.untranslatable("Java looks for \\Q before it reads \\c\\; write \\x1c", start)
    if char == "c" and parser.peek():
        return chr(ord(parser.take()) ^ 0x40)
    if char == "u" and (found := take_unicode_escape(parser, braces=False, pairs=True)):
        return found
    if char == "N" and parser.skip("{"):
        return _named(parser, parser.take_until("}") or "", start)
    raise parser.error(f"\\{char} is not an escape here, or is malformed", start)


def _named(parser: ForeignParser, name: str, start: int) -> str:
    try:
        char = unicodedata.lookup(name.strip())
    except (KeyError, UnicodeError):
        char = ""
    if len(char) != 1:
        raise parser.error(f"no character is named {name!r}", start)
    return char


class SetReader(NestedSetReader):
    """The shadow of a set is what it matches, with case ignored in its characters and ranges alone."""

    _quoting = False  # between `\Q` and `\E`

    def _skip_nothing(self) -> None:
        parser = self.parser
        while True:
            if not self._quoting:
                skip_ignored(parser)
            if not parser.skip("\\E" if self._quoting else "\\Q"):
                return
            self._quoting = not self._quoting

    def skip_syntax(self, mark: str) -> bool:
        self._skip_nothing()
        return not self._quoting and self.parser.skip(mark)

    def take_item(self, before: list[Item]) -> Item:
        parser, start = self.parser, self.parser.at
        first = self._take_one(ends_range=False)
        if not isinstance(first, str):
            return Item(first, first)
        self._skip_nothing()
        if self._quoting or parser.peek() != "-" or parser.peek(1) in ("[", "]"):
            return Item(first, self._shadow(first))
        parser.take()
        (member,) = parser.range_of(first, self._take_one(ends_range=True), start)
        return Item(member, self._shadow(member))

    def _take_one(self, *, ends_range: bool) -> Member:
        self._skip_nothing()
        parser = self.parser
        if not (char := parser.take()):
            raise parser.error("unterminated character set")
        if char == "&" and "x" in parser.flags and not self._quoting and parser.peek() in parser.BLANKS + "#":
            raise parser.untranslatable("Java loses a & that a blank follows; write \\&", parser.at - 1)
        if self._quoting or char != "\\":
            return char
        return "\v" if (ends_range or parser.peek(1) == "-") and parser.skip("v") else take_escape(parser)

    def _shadow(self, member: Member) -> Member:
        parser = self.parser
        if not parser.modes.fold:
            return member
        chars = CharSet.of(member) if isinstance(member, str) else parser.members_of(member)
        if parser.modes.fold == "ascii":
            return parser.spelled_out(folding.close(chars, "ascii"))
        return parser.spelled_out(
            matched_by_character(member) if isinstance(member, str) else matched_by_range(chars)
        )

    def check_operands(self, operands: list[list[Item]], start: int) -> None:
        """Java goes astray at an empty operand, at `&` after `&&`, and at a third after one that is mixed."""
        later = operands[1:]
        mixed = any(
            items[0].is_nested and not all(item.is_nested for item in items) for items in later[:-1] if items
        )
        stray = any(item.member == "&" for items in later for item in items) and "\\&" not in self.parser.text
        if mixed or stray or not all(operands):
            raise self.parser.untranslatable(
                "Java has no clear rule for this &&; put each operand in brackets", start
            )
