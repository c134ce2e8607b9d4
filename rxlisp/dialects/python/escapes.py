"""Python's backslash escapes, in sets and outside them."""

from __future__ import annotations

import sys

from ...tree.nodes import CharClass, Complement, Named
from ..reading.cursor import DIGITS, HEX_DIGITS, OCTAL_DIGITS
from ..reading.parser import Parser
from ..reading.sets import Member
from . import ends_with_lone_backslash

_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_CLASSES = {"d": "digit", "s": "space", "w": "word", "D": "digit", "S": "space", "W": "word"}
_POSITIONS = {"A": "start", "Z": "end", "b": "word-boundary", "B": "not-word-boundary"}
_HEX_LENGTHS = {"x": 2, "u": 4, "U": 8}


class EscapeReader(Parser):
    def read_escape(self) -> None:
        char = self.take()
        if char in _CLASSES:
            self.add(self._class(char, self.start))
        elif char in _POSITIONS:
            self.add_position(_POSITIONS[char])
        elif "1" <= char <= "9" and not self._starts_three_octal_digits():
            self.read_numbered_backref(int(char + self.take_run(DIGITS, 1)))
        else:
            self.add_text(self._take_character(char, self.start))

    def read_numbered_backref(self, group: int) -> None:
        raise NotImplementedError

    def take_set_escape(self) -> Member:
        start = self.at - 1
        char = self.take()
        return self._class(char, start) if char in _CLASSES else self._take_character(char, start)

    def _class(self, letter: str, start: int) -> CharClass:
        where = self.span(start)
        named = Named(_CLASSES[letter], where)
        return named if letter.islower() else Complement((named,), where)

    def _starts_three_octal_digits(self) -> bool:
        digits = self.text[self.at - 1 : self.at + 2]
        return len(digits) == 3 and not digits.strip(OCTAL_DIGITS)

    def _take_character(self, char: str, start: int) -> str:
        """Reads the rest of an escape that stands for one character. `char` follows the backslash."""
        if not char:
            raise self.error("bad escape (end of pattern)", start)
        if not (char.isalnum() and char.isascii()):
            return char
        if char in _CONTROLS:
            return _CONTROLS[char]
        if char in OCTAL_DIGITS:
            return self._take_octal(char, start)
        if char == "x" or (char in "uU" and not self.binary):
            return self._take_hex(_HEX_LENGTHS[char], start)
        if char == "N" and not self.binary:
            return self._take_named_character(start)
        raise self.error(f"bad escape \\{char}", start)

    def _take_octal(self, first: str, start: int) -> str:
        digits = first + self.take_run(OCTAL_DIGITS, 2)
        if int(digits, 8) > 0o377:
            raise self.error(f"octal escape value \\{digits} outside of range 0-0o377", start)
        return chr(int(digits, 8))

    def _take_hex(self, length: int, start: int) -> str:
        digits = self.take_run(HEX_DIGITS, length)
        if len(digits) < length:
            raise self.error(f"incomplete escape {self.text[start : self.at]}", start)
        if int(digits, 16) > sys.maxunicode:
            raise self.error(f"bad escape {self.text[start : self.at]}", start)
        return chr(int(digits, 16))

    def _take_named_character(self, start: int) -> str:
        from unicodedata import lookup

        if not self.skip("{"):
            raise self.error("missing {", self.at)
        name = self.take_name("}", "character name")
        try:
            char = lookup(name)
        except (KeyError, UnicodeError):
            char = ""
        if len(char) != 1:  # Unicode also names some sequences
            raise self.error(f"undefined character name {name!r}", start)
        return char

    # Even in names, flags and comments, `re` takes a backslash and the next character as one token.

    def take_token(self) -> str:
        char = self.take()
        return char + self.take() if char == "\\" else char

    def take_tokens_until(self, closer: str) -> tuple[str, bool]:
        """Reads past an unescaped `closer` or to the end. Gives what came before, and whether it came."""
        start = self.at
        while (piece := self.take_until(closer)) is not None:
            if not ends_with_lone_backslash(piece):
                return self.text[start : self.at - 1], True
        self.at = len(self.text)
        if ends_with_lone_backslash(self.text):
            raise self.error("bad escape (end of pattern)", self.at - 1)
        return self.text[start:], False

    def take_name(self, closer: str, what: str = "group name") -> str:
        start = self.at
        name, closed = self.take_tokens_until(closer)
        if not name:
            raise self.error(f"missing {what}", start)
        if not closed:
            raise self.error(f"missing {closer}, unterminated name", start)
        return name
