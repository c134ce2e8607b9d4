"""PCRE2's named classes: `\\d` and its kin, `[:alpha:]` and `\\p{…}`."""

from __future__ import annotations

from ...chars import properties
from ...chars.charset import BYTES
from ...tree.nodes import (
    Alt,
    Atomic,
    CharClass,
    Complement,
    Difference,
    Members,
    Named,
    Node,
    Property,
    Range,
    Text,
    Union,
)
from .options import OptionReader

_ASCII_POSIX = {
    "alnum": "%w",
    "alpha": "%a",
    "cntrl": "%c",
    "digit": "%d",
    "graph": "%g",
    "lower": "%l",
    "punct": "%p",
    "space": "%s",
    "upper": "%u",
    "xdigit": "%x",
}
POSIX_NAMES = (*_ASCII_POSIX, "ascii", "blank", "print", "word")

# What Unicode classes make of POSIX names, where that is one property.
_UNICODE_POSIX = {
    "alnum": "Xan",
    "alpha": "L",
    "cntrl": "Cc",
    "digit": "Nd",
    "lower": "Ll",
    "space": "Xsp",
    "upper": "Lu",
    "word": "Xwd",
}
_SHORTHANDS = {"d": "digit", "s": "space", "w": "word"}
_OWN_PROPERTIES = ("xan", "xps", "xsp", "xuc", "xwd")
_FULL_WIDTH_HEX = (("０", "９"), ("Ａ", "Ｆ"), ("ａ", "ｆ"))
_NOT_IN_PCRE = ("Assigned", "Changes_When_NFKC_Casefolded")


class ClassReader(OptionReader):
    def shorthand(self, letter: str) -> CharClass:
        """The class of `\\d`, `\\s`, `\\w`, `\\h` or `\\v`; a capital is the complement."""
        if letter.isupper():
            return Complement((self.shorthand(letter.lower()),), self.span())
        if letter == "h":
            return self._set("\t \xa0\u1680\u180e\u202f\u205f\u3000", "\u2000\u200a")
        if letter == "v":
            return self._set("\n\v\f\r\x85\u2028\u2029")
        if not self.unicode_classes(letter.upper()):
            return self.ascii_class(_SHORTHANDS[letter])
        # Of the three, only `digit` is the same class here as there.
        return (
            Named("digit", self.span())
            if letter == "d"
            else self._property("Xsp" if letter == "s" else "Xwd")
        )

    def _set(self, chars: str, *ranges: str) -> CharClass:
        where = self.span()
        if self.binary:
            return Members("".join(char for char in chars if char <= "\xff"), where)
        items = [Range(pair[0], pair[1], where) for pair in ranges]
        return Union((Members(chars, where), *items), where) if items else Members(chars, where)

    def _union(self, *items: str | CharClass) -> CharClass:
        """A string among the items names a property."""
        classes = [Property(item, self.span()) if isinstance(item, str) else item for item in items]
        return Union(classes, self.span())

    def posix_class(self, name: str) -> CharClass:
        where = self.span()
        if name == "ascii":
            return self._union(Range("\0", "\x7f", where))
        if self.unicode_classes("P") and (name not in ("digit", "xdigit") or self.unicode_classes("T")):
            return self._unicode_posix_class(name)
        if name == "word":
            return self.ascii_class(name)
        if name == "blank":
            return self._set(" \t")
        if name == "print":
            return self._union(Named("%g", where), self._set(" "))
        return Named("%a" if "i" in self.flags and name in ("lower", "upper") else _ASCII_POSIX[name], where)

    def _unicode_posix_class(self, name: str) -> CharClass:
        where = self.span()
        if name in _UNICODE_POSIX:
            return self._property(_UNICODE_POSIX[name])
        if name == "blank":
            return self.shorthand("h")
        if name == "xdigit":
            return self._union(Named("%x", where), *(Range(*pair, where) for pair in _FULL_WIDTH_HEX))
        if name == "punct":
            return self._union("P", Named("%p", where))
        visible = ("L", "M", "N", "P", "S", "Cf")
        unmarked = "\u061c\u2066\u2067\u2068\u2069"
        if name == "print":
            return Difference((self._union(*visible, "Zs"), self._set(unmarked)), where)
        return Difference((self._union(*visible), self._set(unmarked + "\u180e")), where)

    def take_property(self, start: int, negated: bool) -> CharClass:
        """Reads what follows `\\p` or `\\P`."""
        written = self.take_until("}") if self.skip("{") else self.take()
        if not written or not written.isascii():
            raise self.error("expected a property, as in \\pL or \\p{Greek}", start)
        name = properties.loosely(written)
        if name.startswith("^"):
            name, negated = name[1:], not negated
        known = name.capitalize() if name in _OWN_PROPERTIES else _property_name(name)
        if known is None:
            raise self.error(f"unknown property {written!r}", start)
        chars = self._property("LC" if "i" in self.flags and known in ("Lu", "Ll", "Lt") else known)
        if self.binary:  # a byte has the properties of the code point with its number
            chars = self._union(self.spelled_out(self.members_of(chars) & BYTES))
        return Complement((chars,), self.span(start)) if negated else chars

    def _property(self, name: str) -> CharClass:
        where = self.span()
        if name == "Xan":
            return self._union("L", "N")
        if name in ("Xsp", "Xps"):
            return self._union("White_Space", self._set("\u180e"))
        if name == "Xwd":
            letters = ("L", "N") if self.modes.alphabet == "ascii" else (Named("word", where),)
            return self._union(*letters, "Mn", "Pc")
        if name == "Xuc":
            below = Complement((Range("\0", "\x9f", where), Property("Cs", where)), where)
            return self._union(self._set("$@`"), below)
        if name.startswith("scx="):  # PCRE2 counts a character's own script among its extensions
            script = name.removeprefix("scx=")
            if not self.members_of(Property(script)) <= self.members_of(Property(name)):
                return self._union(script, name)
        return Property(name, where)

    def newline_sequence(self) -> Node:
        where = self.span()
        single = self._set("\r\n") if "BSR_ANYCRLF" in self.flags else self.shorthand("v")
        return Atomic(Alt((Text("\r\n", where), single), False, where), where)


def _property_name(name: str) -> str | None:
    """Our name for one of PCRE2's. It has only the short names of categories and of bidi classes."""
    if name.startswith("bidi") and properties.find(f"bc={name[4:]}"):
        name = f"bc={name[4:]}"
    entry = properties.find(name)
    if entry is None or entry.name in _NOT_IN_PCRE or entry.kind == "gcb":
        return None
    prefix, _, value = name.replace(":", "=").rpartition("=")
    if entry.kind in ("gc", "bc") and value not in (entry.spellings[0].lower(), "l&"):
        return None
    if entry.kind == "gc" and prefix:
        return None
    return f"scx={entry.name}" if entry.kind == "sc" and not prefix else entry.name
