"""Python's backslash escapes, in sets and outside them."""

from __future__ import annotations

import sys

from ..reading.cursor import HEX_DIGITS, OCTAL_DIGITS, Cursor
from . import ends_with_lone_backslash

_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_HEX_LENGTHS = {"x": 2, "u": 4, "U": 8}


def starts_three_octal_digits(cursor: Cursor) -> bool:
    digits = cursor.text[cursor.at - 1 : cursor.at + 2]
    return len(digits) == 3 and not digits.strip(OCTAL_DIGITS)


def take_character(cursor: Cursor, char: str, start: int) -> str:
    """Reads the rest of an escape that stands for one character. `char` follows the backslash."""
    if not char:
        raise cursor.error("bad escape (end of pattern)", start)
    if not (char.isalnum() and char.isascii()):
        return char
    if char in _CONTROLS:
        return _CONTROLS[char]
    if char in OCTAL_DIGITS:
        return _take_octal(cursor, char, start)
    if char == "x" or (char in "uU" and not cursor.binary):
        return _take_hex(cursor, _HEX_LENGTHS[char], start)
    if char == "N" and not cursor.binary:
        return _take_named_character(cursor, start)
    raise cursor.error(f"bad escape \\{char}", start)


def _take_octal(cursor: Cursor, first: str, start: int) -> str:
    digits = first + cursor.take_run(OCTAL_DIGITS, 2)
    if int(digits, 8) > 0o377:
        raise cursor.error(f"octal escape value \\{digits} outside of range 0-0o377", start)
    return chr(int(digits, 8))


def _take_hex(cursor: Cursor, length: int, start: int) -> str:
    digits = cursor.take_run(HEX_DIGITS, length)
    if len(digits) < length:
        raise cursor.error(f"incomplete escape {cursor.text[start : cursor.at]}", start)
    if int(digits, 16) > sys.maxunicode:
        raise cursor.error(f"bad escape {cursor.text[start : cursor.at]}", start)
    return chr(int(digits, 16))


def _take_named_character(cursor: Cursor, start: int) -> str:
    from unicodedata import lookup

    if not cursor.skip("{"):
        raise cursor.error("missing {", cursor.at)
    name = take_name(cursor, "}", "character name")
    try:
        char = lookup(name)
    except (KeyError, UnicodeError):
        char = ""
    if len(char) != 1:  # Unicode also names some sequences
        raise cursor.error(f"undefined character name {name!r}", start)
    return char


# Even in names, flags and comments, `re` takes a backslash and the next character as one token.


def take_token(cursor: Cursor) -> str:
    char = cursor.take()
    return char + cursor.take() if char == "\\" else char


def take_tokens_until(cursor: Cursor, closer: str) -> tuple[str, bool]:
    """Reads past an unescaped `closer` or to the end. Gives what came before, and whether it came."""
    start = cursor.at
    while (piece := cursor.take_until(closer)) is not None:
        if not ends_with_lone_backslash(piece):
            return cursor.text[start : cursor.at - 1], True
    cursor.at = len(cursor.text)
    if ends_with_lone_backslash(cursor.text):
        raise cursor.error("bad escape (end of pattern)", cursor.at - 1)
    return cursor.text[start:], False


def take_name(cursor: Cursor, closer: str, what: str = "group name") -> str:
    start = cursor.at
    name, closed = take_tokens_until(cursor, closer)
    if not name:
        raise cursor.error(f"missing {what}", start)
    if not closed:
        raise cursor.error(f"missing {closer}, unterminated name", start)
    return name
