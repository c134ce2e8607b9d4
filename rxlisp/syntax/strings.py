"""The backslash escapes of strings."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import compress, count, islice

_HEX = "[0-9a-fA-F]"
_IN_BRACES = rf"\\u\{{({_HEX}+)\}}"
_CODE_POINT = rf"(?={_HEX})0*(?:10{_HEX}{{4}}|{_HEX}{{0,5}})"
_BAD_ESCAPE = rf'\\(?![nrtfv0"]|x{_HEX}{{2}}|u{_HEX}{{4}}|u\{{{_CODE_POINT}\}})'
_MOST_REPORTED = 20
_MEANINGS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "v": "\v", "0": "\0", "\\": "\\", '"': '"'}
_SPELLINGS = {char: "\\" + letter for letter, char in _MEANINGS.items()}

# What to write for an escape that was carried over from a regex.
_REGEX_ESCAPES = {
    "d": 'digit or "%d"',
    "D": '(not digit) or "%D"',
    "s": 'space or "%s"',
    "S": '(not space) or "%S"',
    "w": 'word or "[%w_]"',
    "W": '(not word) or "[^%w_]"',
    "b": "word-boundary",
    "B": "not-word-boundary",
    "A": "start",
    "Z": "end",
    "z": "end",
    "p": '(unicode "…")',
    "x": r"two hex digits, as in \x0a",
    "u": r"four hex digits or braces, as in \u00e9 or \u{1f600}",
    "U": r"\u{1f600}",
    **{digit: f"(backref {digit})" for digit in "123456789"},
    **{char: f'"%{char}"' for char in ".%["},
    **{char: f"{char} alone" for char in "^$*+?()]{}|/-'"},
}


# A string may hold millions of escapes, so nothing here runs Python code for each.


def bad_escapes(written: str) -> list[tuple[str, int]]:
    """What is wrong with the first few escapes that mean nothing, and their offsets."""
    found = islice(re.finditer(_BAD_ESCAPE, written.replace("\\\\", "__")), _MOST_REPORTED)
    return [(_complaint(written, escape.start()), escape.start()) for escape in found]


def unescape(written: str) -> str:
    """The text that `written` stands for. It must have no bad escapes."""
    text = written.replace("\\\\", "\\x5c").replace("\\0", "\\x00")
    if "\\u{" in text:
        parts = re.split(_IN_BRACES, text)
        spellings = {digits: f"\\U{int(digits, 16):08x}" for digits in set(parts[1::2])}
        parts[1::2] = map(spellings.__getitem__, parts[1::2])
        text = "".join(parts)
    return text.encode("latin-1", "backslashreplace").decode("unicode_escape")


def _complaint(written: str, at: int) -> str:
    if re.compile(_IN_BRACES).match(written, at):
        return r"no character has this number; the last is \u{10ffff}"
    char = written[at + 1]
    shown = f"\\{char}" if char.isprintable() else f"\\ before {char!r}"
    fix = f"write {_REGEX_ESCAPES[char]}, or" if char in _REGEX_ESCAPES else "write"
    return f"unknown escape {shown}; {fix} \\\\ for a backslash"


def source_offsets(written: str) -> Sequence[int]:
    """For each character of the decoded text, and for its end, the offset in `written`."""
    if "\\" not in written:
        return range(len(written) + 1)
    from array import array

    # Each character that goes on with an escape becomes a NUL.
    marks = written.replace("\0", "_")
    for letter in ("\\", *_MEANINGS):
        marks = marks.replace("\\" + letter, "_\0")
    parts = re.split(r"(\\(?:x..|u\{[^}]*\}|u....))", marks)
    blanks = {escape: "_".ljust(len(escape), "\0") for escape in set(parts[1::2])}
    parts[1::2] = map(blanks.__getitem__, parts[1::2])
    return array("L", compress(count(), "".join([*parts, "_"]).encode("ascii", "replace")))


def quote(text: str) -> str:
    """`text` as a string that holds only printable characters."""
    if text.isprintable():
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return '"' + "".join(map(_spell, text)) + '"'


def _spell(char: str) -> str:
    if char in _SPELLINGS:
        return _SPELLINGS[char]
    if char.isprintable():
        return char
    code = ord(char)
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}" if code < 0x10000 else f"\\u{{{code:x}}}"
