"""The backslash escapes of strings."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

_ESCAPE = r"(?s)\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|u\{[0-9a-fA-F]+\}|.)"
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


def unescape(written: str, complain: Callable[[str, int], None]) -> str:
    """The text that `written` stands for. `complain` is told each bad escape and its offset."""

    def decode(escape: re.Match[str]) -> str:
        body = escape[0][1:]
        if body in _MEANINGS:
            return _MEANINGS[body]
        if len(body) == 1:
            complain(_unknown_escape(body), escape.start())
        elif (code := int(body[1:].strip("{}"), 16)) <= 0x10FFFF:
            return chr(code)
        else:
            complain(r"no character has this number; the last is \u{10ffff}", escape.start())
        return "?"

    return re.sub(_ESCAPE, decode, written) if "\\" in written else written


def _unknown_escape(char: str) -> str:
    shown = f"\\{char}" if char.isprintable() else f"\\ before {char!r}"
    fix = f"write {_REGEX_ESCAPES[char]}, or" if char in _REGEX_ESCAPES else "write"
    return f"unknown escape {shown}; {fix} \\\\ for a backslash"


def source_offsets(written: str) -> Sequence[int]:
    """For each character of the decoded text, and for its end, the offset in `written`."""
    if "\\" not in written:
        return range(len(written) + 1)
    offsets: list[int] = []
    at = 0
    for escape in re.finditer(_ESCAPE, written):
        offsets += range(at, escape.start() + 1)
        at = escape.end()
    offsets += range(at, len(written) + 1)
    return offsets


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
