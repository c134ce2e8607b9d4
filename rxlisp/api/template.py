"""Replacement templates, in the notation of `re` and with its errors."""

from __future__ import annotations

import re
import sys
from time import monotonic

from ..tree.errors import MatchTimeout, PatternError, warn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    # Literal text, and references as `Program.names` gives them.
    Template = tuple[Any, ...]

_ESCAPES_BETWEEN_CHECKS = 1000
_ESCAPES = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "\\": "\\"}
_DIGITS = frozenset("0123456789")
_OCTAL_DIGITS = frozenset("01234567")


class _TemplateError(PatternError):
    """Reads as the error of `re` does: the cause and its position, on one line."""

    __module__ = "rxlisp._template"  # as stored pickles have it

    def __init__(self, message: str, template: Any = None, position: int | None = None) -> None:
        re.error.__init__(self, message, template, position)
        self._where = None

    def __str__(self) -> str:
        return str(self.args[0])


def parse(template: Any, groups: int, names: Mapping[str, int], timeout: float | None = None) -> Template:
    if type(template) not in (str, bytes):
        from ..engine.reference.subject import characters_of

        template = characters_of(template)
    if isinstance(template, str):
        return _Parser(template, template, groups, names).parse(timeout)
    data = bytes(template)
    pieces = _Parser(data, data.decode("latin-1"), groups, names).parse(timeout)
    return tuple(piece.encode("latin-1") if isinstance(piece, str) else piece for piece in pieces)


class _Parser:
    def __init__(self, template: str | bytes, text: str, groups: int, names: Mapping[str, int]) -> None:
        self._template = template
        self._text = text
        self._groups = groups
        self._names = names
        self._at = 0

    def parse(self, timeout: float | None) -> Template:
        pieces: list[str | int] = []
        literal: list[str] = []
        began, escapes = monotonic(), 0
        while (backslash := self._text.find("\\", self._at)) >= 0:
            literal.append(self._text[self._at : backslash])
            piece = self._escape(backslash)
            if isinstance(piece, str):
                literal.append(piece)
            else:
                pieces += ("".join(literal), piece)
                literal.clear()
            escapes += 1
            due = escapes % _ESCAPES_BETWEEN_CHECKS == 0
            if due and timeout is not None and 0 <= timeout < monotonic() - began:
                raise MatchTimeout("the match ran out of time")
        pieces.append("".join(literal) + self._text[self._at :])
        return tuple(piece for piece in pieces if piece != "")

    def _error(self, message: str, position: int) -> PatternError:
        if isinstance(self._template, bytes):
            message = message.encode("ascii", "backslashreplace").decode()
        return _TemplateError(message, self._template, position)

    def _escape(self, backslash: int) -> str | int:
        char = self._text[backslash + 1 : backslash + 2]
        self._at = backslash + 2
        if not char:
            raise self._error("bad escape (end of pattern)", backslash)
        if char == "g":
            return self._bracketed_reference()
        if char in _DIGITS:
            return self._number(backslash)
        if char not in _ESCAPES and char.isascii() and char.isalpha():
            raise self._error(f"bad escape \\{char}", backslash)
        return _ESCAPES.get(char, "\\" + char)

    def _number(self, backslash: int) -> str | int:
        """Three octal digits or a leading zero make a character; anything else refers to a group."""
        ahead = self._text[backslash + 1 : backslash + 4]
        octal = _leading(ahead, _OCTAL_DIGITS)
        if len(octal) == 3 or octal[:1] == "0":
            self._at = backslash + 1 + len(octal)
            if int(octal, 8) > 0o377:
                raise self._error(f"octal escape value \\{octal} outside of range 0-0o377", backslash)
            return chr(int(octal, 8))
        digits = _leading(ahead[:2], _DIGITS)
        self._at = backslash + 1 + len(digits)
        return self._group(int(digits), backslash + 1)

    def _bracketed_reference(self) -> int:
        if not self._text.startswith("<", self._at):
            raise self._error("missing <", self._at)
        start = self._at + 1
        end = self._text.find(">", start)
        if start in (end, len(self._text)):
            raise self._error("missing group name", start)
        if end < 0:
            raise self._error("missing >, unterminated name", start)
        self._at = end + 1
        name = self._text[start:end]
        if name.isascii() and name.isdecimal():
            return self._group(int(name), start)
        if name not in self._names or not (name.isascii() or isinstance(self._template, str)):
            return self._unusual_reference(name, start)
        return self._names[name]

    def _unusual_reference(self, name: str, start: int) -> int:
        """Before Python 3.12, `re` took any number that `int` does, and any letter in a bytes name."""
        binary = isinstance(self._template, bytes)
        if name.isidentifier() and (name.isascii() or not binary):
            raise IndexError(f"unknown group name {name!r}")
        message = f"bad character in group name {ascii(name) if binary else repr(name)}"
        number = _loose_number(name)
        if sys.version_info >= (3, 12) or not (name.isidentifier() or number >= 0):
            raise self._error(message, start)
        if sys.version_info >= (3, 11):
            warn(DeprecationWarning(f"{message} at position {start}"))
        if number >= 0:
            return self._group(number, start)
        if name not in self._names:
            raise IndexError(f"unknown group name {name!r}")
        return self._names[name]

    def _group(self, number: int, position: int) -> int:
        if number > self._groups:
            raise self._error(f"invalid group reference {number}", position)
        return number


def _leading(text: str, allowed: frozenset[str]) -> str:
    return text[: next((index for index, char in enumerate(text) if char not in allowed), len(text))]


def _loose_number(name: str) -> int:
    try:
        return int(name)
    except ValueError:
        return -1
