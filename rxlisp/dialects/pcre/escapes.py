"""PCRE2's escapes for one character or one class, which mean the same inside a set and outside."""

from __future__ import annotations

from ..reading.cursor import HEX_DIGITS, OCTAL_DIGITS
from ..reading.sets import Member
from .classes import ClassReader

SPACES = " \t"  # allowed just inside braces

_CONTROLS = {"a": "\a", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}
_FIXES = {
    "c": "expected a printable ASCII character after \\c",
    "o": "expected octal digits in braces, as in \\o{101}",
    "u": "PCRE2 has no \\u; write \\x{…}",
    "x": "expected hex digits after \\x",
}


class EscapeReader(ClassReader):
    def take_escape(self) -> Member:
        """Reads what follows a backslash."""
        start = self.at - 1
        char = self.take()
        if not char:
            raise self.error("the regex ends with a backslash", start)
        if not (char.isascii() and char.isalnum()):
            return char
        if char in _CONTROLS:
            return _CONTROLS[char]
        if char in "dDsSwWhHvV":
            return self.shorthand(char)
        if char in "pP":
            return self.take_property(start, negated=char == "P")
        return self._character(self._take_code(char, start), start)

    def _take_code(self, char: str, start: int) -> int:
        if char in OCTAL_DIGITS:
            return int(char + self.take_run(OCTAL_DIGITS, 2), 8)
        if char == "c" and " " <= self.peek() <= "~":
            return ord(self.take().upper()) ^ 0x40
        if char in "ox" and self.skip("{"):
            self.take_run(SPACES)
            return self._take_braced_code(8 if char == "o" else 16, start)
        if char == "x" and (digits := self.take_run(HEX_DIGITS, 2)):
            return int(digits, 16)
        if char == "N" and self.skip_code_point_opener():
            if "UTF" not in self.flags:
                raise self.error("\\N{U+…} needs the flag u", start)
            return self._take_braced_code(16, start)
        raise self.error(_FIXES.get(char, f"\\{char} is not an escape here"), start)

    def skip_code_point_opener(self) -> bool:
        """Reads the `{U+` of `\\N{U+41}` if it comes next."""
        start = self.at
        if self.skip("{"):
            self.take_run(SPACES)
            if self.skip("U+"):
                return True
        self.at = start
        return False

    def _take_braced_code(self, base: int, start: int) -> int:
        digits = self.take_run(OCTAL_DIGITS if base == 8 else HEX_DIGITS)
        self.take_run(SPACES)
        if not (digits and self.skip("}")):
            raise self.error(f"expected {'octal' if base == 8 else 'hex'} digits and }}", start)
        return int(digits, base)

    def _character(self, code: int, start: int) -> str:
        if code > 0xFF and "UTF" not in self.flags:
            raise self.error("a character above \\xff needs the flag u", start)
        if code > 0x10FFFF or 0xD800 <= code < 0xE000:
            raise self.error("there is no such character in Unicode", start)
        return chr(code)
