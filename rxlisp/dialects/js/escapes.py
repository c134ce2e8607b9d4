"""JavaScript's escapes for characters and classes, with the flag `u` and in the legacy grammar without it."""

from __future__ import annotations

from string import ascii_letters

from ...chars import properties
from ...chars.folding import close
from ...tree.nodes import CharClass, Complement, Members, Property, Union
from ..reading.cursor import DIGITS, HEX_DIGITS, OCTAL_DIGITS
from ..reading.foreign import ForeignParser
from ..reading.sets import Member

LINE_ENDS = "\n\r\u2028\u2029"

_CONTROLS = {"f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_SYNTAX_CHARACTERS = "^$\\.*+?()[]{}|/"
_PREFIXED_KINDS = ("gc", "sc", "scx")
_NOT_IN_JS = ("Grapheme_Link", "Prepended_Concatenation_Mark")


class EscapeReader(ForeignParser):
    @property
    def strict(self) -> bool:
        return "u" in self.flags

    def take_escape(self, in_set: bool) -> Member:
        """Reads what follows a backslash, where that is a character or a class."""
        start = self.at - 1
        char = self.take()
        if not char:
            raise self.error("the regex ends with a backslash", start)
        if char in "dDsSwW":
            chars = self._shorthand(char.lower())
            return Complement((chars,), self.span(start)) if char.isupper() else chars
        if self.strict and char in "pP":
            return self._take_property(start, negated=char == "P")
        found = self._take_character(char, in_set)
        if found is not None:
            return found
        if self.strict:
            raise self.error(f"invalid escape \\{char} with the flag u", start)
        self.at = start + (1 if char == "c" else 2)  # a malformed escape is plain text
        return self.text[self.at - 1]

    def _take_character(self, char: str, in_set: bool) -> str | None:
        if char in _CONTROLS:
            return _CONTROLS[char]
        if char in _SYNTAX_CHARACTERS or (in_set and char == "-"):
            return char
        if char == "c":
            letter = self.take_run(ascii_letters + (DIGITS + "_" if in_set and not self.strict else ""), 1)
            return chr(ord(letter) % 32) if letter else None
        if char == "x":
            return self._take_hex(2)
        if char == "u":
            # Without `u` a set holds single code units, so two surrogates in it are not a pair.
            return self.take_unicode_escape(braces=self.strict, pairs=self.strict or not in_set)
        if char in OCTAL_DIGITS and not self.strict:
            return chr(int(char + self.take_run(OCTAL_DIGITS, 2 if char < "4" else 1), 8))
        if char == "0" and not self.take_run(DIGITS, 1):
            return "\0"
        return None

    def _take_hex(self, length: int) -> str | None:
        digits = self.take_run(HEX_DIGITS, length)
        return chr(int(digits, 16)) if len(digits) == length else None

    def take_unicode_escape(self, braces: bool, pairs: bool) -> str | None:
        """Reads what follows `\\u`."""
        if braces and self.skip("{"):
            digits = self.take_run(HEX_DIGITS)
            return chr(int(digits, 16)) if digits and self.skip("}") and int(digits, 16) < 0x110000 else None
        first, after = self._take_hex(4), self.at
        if pairs and first and "\ud800" <= first < "\udc00" and self.skip("\\u"):
            second = self._take_hex(4)
            if second and "\udc00" <= second < "\ue000":
                return (first + second).encode("utf-16", "surrogatepass").decode("utf-16")
            self.at = after
        return first

    def _shorthand(self, letter: str) -> CharClass:
        if letter != "s":
            return self.ascii_class("digit" if letter == "d" else "word")
        where = self.span()
        return Union((Members(f"\t\v\f\ufeff{LINE_ENDS}", self.span()), Property("Zs", self.span())), where)

    def _take_property(self, start: int, negated: bool) -> CharClass:
        written = self.take_until("}") if self.skip("{") else None
        if written is None:
            raise self.error("expected a property in braces, as in \\p{Lu}", start)
        entry = properties.find(written)
        if entry is None or entry.name in _NOT_IN_JS or written not in _spellings(entry):
            usual = _spellings(entry)[:1] if entry and entry.name not in _NOT_IN_JS else []
            fix = "".join(f"; write \\p{{{spelling}}}" for spelling in usual)
            raise self.error(f"unknown property {written!r}{fix}", start)
        chars = Property(entry.name, self.span(start))
        return self._lacking(chars) if negated else chars

    def _lacking(self, chars: Property) -> CharClass:
        """`\\P` takes the complement before it folds case, so it also matches the partners of non-members."""
        complement = Complement((chars,), chars.where)
        if not self.modes.fold:
            return complement
        partners = close(self.members_of(complement), self.modes.fold) & self.members_of(chars, folded=True)
        return Union((complement, self.spelled_out(partners)), chars.where) if partners else complement


def _spellings(entry: properties.Entry) -> list[str]:
    """Every way that JavaScript lets a property be written. It matches names exactly."""
    prefixes = [""] if entry.kind in ("gc", "binary") else []
    if entry.kind in _PREFIXED_KINDS:
        prefixes += [f"{properties.KINDS[entry.kind]}=", f"{entry.kind}="]
    values = (entry.spellings[1], *entry.spellings)
    return [prefix + value for prefix in prefixes for value in values]
