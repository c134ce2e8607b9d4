"""PCRE2's escapes for one character or one class, which mean the same inside a set and outside."""

from __future__ import annotations

from ..reading.byte_engines import doubt_bytes
from ..reading.cursor import HEX_DIGITS, OCTAL_DIGITS
from ..reading.foreign import ForeignParser
from ..reading.parser import Member
from .named_classes import shorthand, take_property

SPACES = " \t"  # allowed just inside braces

_CONTROLS = {"a": "\a", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}
_FIXES = {
    "c": "expected a printable ASCII character after \\c",
    "o": "expected octal digits in braces, as in \\o{101}",
    "u": "PCRE2 has no \\u; write \\x{…}",
    "x": "expected hex digits after \\x",
}


def take_escape(parser: ForeignParser) -> Member:
    """Reads what follows a backslash."""
    start = parser.at - 1
    char = parser.take()
    if not char:
        raise parser.error("the regex ends with a backslash", start)
    if not (char.isascii() and char.isalnum()):
        return char
    if char in _CONTROLS:
        return _CONTROLS[char]
    if char in "dDsSwWhHvV":
        return shorthand(parser, char)
    if char in "pP":
        return take_property(parser, start, negated=char == "P")
    return _character(parser, _take_code(parser, char, start), start)


def _take_code(parser: ForeignParser, char: str, start: int) -> int:
    if char in OCTAL_DIGITS:
        return int(char + parser.take_run(OCTAL_DIGITS, 2), 8)
    if char == "c" and " " <= parser.peek() <= "~":
        return ord(parser.take().upper()) ^ 0x40
    if char in "ox" and parser.skip("{"):
        parser.take_run(SPACES)
        return _take_braced_code(parser, 8 if char == "o" else 16, start)
    if char == "x" and (digits := parser.take_run(HEX_DIGITS, 2)):
        return int(digits, 16)
    if char == "N" and _skip_code_point_opener(parser):
        if "UTF" not in parser.flags:
            raise parser.error("\\N{U+…} needs the flag u", start)
        return _take_braced_code(parser, 16, start)
    raise parser.error(_FIXES.get(char, f"\\{char} is not an escape here"), start)


def _skip_code_point_opener(parser: ForeignParser) -> bool:
    """Reads the `{U+` of `\\N{U+41}` if it comes next."""
    start = parser.at
    if parser.skip("{"):
        parser.take_run(SPACES)
        if parser.skip("U+"):
            return True
    parser.at = start
    return False


def _take_braced_code(parser: ForeignParser, base: int, start: int) -> int:
    digits = parser.take_run(OCTAL_DIGITS if base == 8 else HEX_DIGITS)
    parser.take_run(SPACES)
    if not (digits and parser.skip("}")):
        raise parser.error(f"expected {'octal' if base == 8 else 'hex'} digits and }}", start)
    return int(digits, base)


def _character(parser: ForeignParser, code: int, start: int) -> str:
    if code > 0xFF and "UTF" not in parser.flags:
        raise parser.error("a character above \\xff needs the flag u", start)
    if code > 0x10FFFF or 0xD800 <= code < 0xE000:
        raise parser.error("there is no such character in Unicode", start)
    if code > 0x7F and "UTF" not in parser.flags:
        doubt_bytes(parser, f"this is one byte there, but is read as the character {chr(code)!r}", start)
    return chr(code)
