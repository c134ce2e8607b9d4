"""Reads as much of Emacs Lisp's data as an `rx` form can hold."""

from __future__ import annotations

import re
from dataclasses import dataclass
from unicodedata import lookup

from ...tree.limits import MAX_DEPTH
from ...tree.places import Span
from ..reading.cursor import HEX_DIGITS, OCTAL_DIGITS, Cursor, number

LAST_CHARACTER = 0x3FFFFF  # Emacs has characters beyond Unicode's; the last 128 stand for raw bytes

_BLANKS = re.compile(r"(?:[\0- \xa0]+|;.*)*")
_WORD = re.compile(r"""(?s)(?:[^\0- \xa0"';()\[\]#`,\\]+|\\.)+""")
_PLAIN_TEXT = re.compile(r'[^"\\]*')
_RADIX = re.compile(r"(?i)#(?:x[0-9a-f]{1,30}|o[0-7]{1,30}|b[01]{1,30})(?!\w)")
_ESCAPES = dict(zip("abtnvfresd", "\a\b\t\n\v\f\r\x1b \x7f", strict=True))
_QUOTES = {"'": "quote", "`": "quote"}  # with no comma inside, a backquote is a quote


class Symbol(str):
    __slots__ = ()


@dataclass
class Datum:
    """A character is an `int`. A dotted list holds its dot, as a `Symbol`."""

    value: Symbol | str | int | list[Datum]
    where: Span

    @property
    def name(self) -> str | None:
        return self.value if isinstance(self.value, Symbol) else None

    @property
    def string(self) -> str | None:
        return self.value if type(self.value) is str else None

    @property
    def items(self) -> list[Datum]:
        return self.value if isinstance(self.value, list) else []

    @property
    def head(self) -> str | None:
        """The name that a list starts with. Lisp reads the `?` of `(? x)` and `(?? x)` as a character."""
        if not self.items:
            return None
        first = self.items[0]
        return {32: "?", 63: "??"}.get(first.value) if isinstance(first.value, int) else first.name


class LispReader(Cursor):
    def read_all(self) -> list[Datum]:
        outer: list[tuple[int, list[Datum], bool]] = []  # where a list starts, what it is in, is it a quote
        items: list[Datum] = []
        while self._skip_blanks():
            char = self.take()
            if char == "(" or char in _QUOTES:
                if len(outer) == MAX_DEPTH:
                    raise self.error(f"forms are nested more than {MAX_DEPTH} deep")
                outer.append((self.start, items, char != "("))
                items = [] if char == "(" else [Datum(Symbol(_QUOTES[char]), self.span())]
                continue
            if char != ")":
                items.append(Datum(self._atom(char), self.span()))
            elif not outer or outer[-1][2]:
                raise self.error("unexpected )")
            closes = char == ")"
            while closes or (outer and outer[-1][2]):
                start, around, _ = outer.pop()
                around.append(Datum(items, self.span(start)))
                items, closes = around, False
        if outer:
            raise self.error("this form never ends", outer[-1][0])
        return items

    def _skip_blanks(self) -> bool:
        self._take_match(_BLANKS)
        self.start = self.at
        return self.at < len(self.text)

    def _take_match(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found[0] if found else ""

    def _atom(self, char: str) -> Symbol | str | int:
        if char == '"':
            return self._string()
        if char == "?":
            return self._character()
        if char == ",":
            raise self.error(
                "cannot read a comma: only Emacs knows the value after it; write that in its place"
            )
        self.at = self.start
        if radix := self._take_match(_RADIX):
            return int("0" + radix[1:], 0)
        if not (word := self._take_match(_WORD)):
            raise self.error(f"unexpected {char}")
        if integer := re.fullmatch(r"([+-]?)([0-9]+)\.?", word):
            return number(integer[2]) * (-1 if integer[1] == "-" else 1)
        return Symbol(re.sub(r"(?s)\\(.)", r"\1", word))

    def _character(self) -> int:
        if not (char := self.take()):
            raise self.error("a character must follow ?")
        code = self._escape() if char == "\\" else ord(char)
        if char not in " \t" and self.peek() > " " and self.peek() not in "\"';()[]#?`,.":
            raise self.error("? makes one character; write a string, or put a space after the character")
        return code

    def _string(self) -> str:
        pieces = [self._take_match(_PLAIN_TEXT)]
        while (char := self.take()) != '"':
            if not char:
                raise self.error("this string never ends")
            if self.skip("s"):
                pieces.append(" ")
            elif not (self.skip("\n") or self.skip(" ")):
                pieces.append(self._in_string())
            pieces.append(self._take_match(_PLAIN_TEXT))
        return "".join(pieces)

    def _in_string(self) -> str:
        start = self.at - 1
        code, escape = self._escape(), self.text[start + 1 : self.at]
        is_byte = escape[0] in OCTAL_DIGITS or (escape[0] == "x" and len(escape) <= 3)
        if is_byte and 0x80 <= code <= 0xFF:
            raise self.error(rf"\{escape} is a raw byte, which no text holds; write \u{code:04x}", start)
        if code > 0x10FFFF:
            raise self.error(rf"\{escape} is beyond Unicode", start)
        return chr(code)

    def _escape(self) -> int:
        """Reads what follows a backslash."""
        start = self.at - 1
        if digits := self.take_run(OCTAL_DIGITS, 3):
            return int(digits, 8)
        if self.skip("^") or self.skip("C-"):
            if (char := self.take()) == "\\":
                char = self.take() if self.peek() in "\\[]" else ""
            if char == "?" or "@" <= char <= "_" or "a" <= char <= "z":
                return 0x7F if char == "?" else ord(char) & 0x1F
            raise self.error("this is a key, not a character", start)
        if not (char := self.take()) or char == "\n":
            raise self.error("a character must follow the backslash", start)
        if char in "CMSHA" or (char == "s" and self.peek() == "-"):
            raise self.error(rf"\{char} starts the name of a key, which is not a character", start)
        if char in "xuU":
            size = {"u": 4, "U": 8}.get(char)
            digits = self.take_run(HEX_DIGITS, size)
            if not digits or len(digits) != (size or len(digits)):
                raise self.error(rf"\{char} needs {size or 'some'} hex digits", start)
            return min(int(digits, 16), LAST_CHARACTER + 1)
        return self._named(start) if char == "N" else ord(_ESCAPES.get(char, char))

    def _named(self, start: int) -> int:
        written = self.take_until("}") if self.skip("{") else None
        name = " ".join((written or "").split())
        if re.fullmatch(r"U\+[0-9A-Fa-f]{1,8}", name):
            return int(name[2:], 16)
        try:
            return ord(lookup(name))
        except (KeyError, TypeError, UnicodeError):
            raise self.error(r"\N{…} needs the name of a character", start) from None
