"""PCRE2's named classes: `\\d` and its kin, `[:alpha:]` and `\\p{…}`."""

from __future__ import annotations

from ...chars import properties
from ...chars.charset import BYTES
from ...tree.nodes import CharClass, Complement, Difference, Members, Named, Property, Range, Union
from ..reading.byte_engines import doubt_bytes
from ..reading.foreign import ForeignParser
from ..reading.newer_properties import unknown_property
from ..reading.posix import ascii_posix_class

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


def unicode_classes(parser: ForeignParser, family: str) -> bool:
    """Whether the classes that `(?aD)`, `(?aS)` and so on can restrict reach beyond ASCII."""
    return "UCP" in parser.flags and f"a{family}" not in parser.flags


def shorthand(parser: ForeignParser, letter: str) -> CharClass:
    """The class of `\\d`, `\\s`, `\\w`, `\\h` or `\\v`; a capital is the complement."""
    if letter.isupper():
        return Complement((shorthand(parser, letter.lower()),), parser.span())
    if letter == "h":
        return _set(parser, "\t \xa0\u1680\u180e\u202f\u205f\u3000", "\u2000\u200a")
    if letter == "v":
        return _set(parser, "\n\v\f\r\x85\u2028\u2029")
    if not unicode_classes(parser, letter.upper()):
        return parser.ascii_class(_SHORTHANDS[letter])
    # Of the three, only `digit` is the same class here as there.
    if letter == "d":
        return Named("digit", parser.span())
    return _property(parser, "Xsp" if letter == "s" else "Xwd")


def _set(parser: ForeignParser, chars: str, *ranges: str) -> CharClass:
    where = parser.span()
    if parser.binary:
        return Members("".join(char for char in chars if char <= "\xff"), where)
    items = [Range(pair[0], pair[1], where) for pair in ranges]
    return Union((Members(chars, where), *items), where) if items else Members(chars, where)


def posix_class(parser: ForeignParser, name: str) -> CharClass:
    restricted = name == "ascii" or (name in ("digit", "xdigit") and not unicode_classes(parser, "T"))
    if unicode_classes(parser, "P") and not restricted:
        return _unicode_posix_class(parser, name)
    return ascii_posix_class(parser, "alpha" if "i" in parser.flags and name in ("lower", "upper") else name)


def _unicode_posix_class(parser: ForeignParser, name: str) -> CharClass:
    where = parser.span()
    if name in _UNICODE_POSIX:
        return _property(parser, _UNICODE_POSIX[name])
    if name == "blank":
        return shorthand(parser, "h")
    if name == "xdigit":
        return parser.union_of(Named("%x", where), *(Range(*pair, where) for pair in _FULL_WIDTH_HEX))
    if name == "punct":
        return parser.union_of("P", Named("%p", where))
    visible = ("L", "M", "N", "P", "S", "Cf")
    unmarked = "\u061c\u2066\u2067\u2068\u2069"
    if name == "print":
        return Difference((parser.union_of(*visible, "Zs"), _set(parser, unmarked)), where)
    return Difference((parser.union_of(*visible), _set(parser, unmarked + "\u180e")), where)


def take_property(parser: ForeignParser, start: int, *, negated: bool) -> CharClass:
    """Reads what follows `\\p` or `\\P`."""
    written = parser.take_until("}") if parser.skip("{") else parser.take()
    if not written or not written.isascii():
        raise parser.error("expected a property, as in \\pL or \\p{Greek}", start)
    name = properties.loosely(written)
    if name.startswith("^"):
        name, negated = name[1:], not negated
    known = name.capitalize() if name in _OWN_PROPERTIES else _property_name(name)
    if known is None:
        raise unknown_property(parser, written, start)
    if "UTF" not in parser.flags:
        doubt_bytes(parser, "it tests this property on each byte of a character", start)
    chars = _property(parser, "LC" if "i" in parser.flags and known in ("Lu", "Ll", "Lt") else known)
    if parser.binary:  # a byte has the properties of the code point with its number
        chars = parser.union_of(parser.spelled_out(parser.members_of(chars) & BYTES))
    return Complement((chars,), parser.span(start)) if negated else chars


def _property(parser: ForeignParser, name: str) -> CharClass:
    where = parser.span()
    if name == "Xan":
        return parser.union_of("L", "N")
    if name in ("Xsp", "Xps"):
        return parser.union_of("White_Space", _set(parser, "\u180e"))
    if name == "Xwd":
        letters = ("L", "N") if parser.modes.alphabet == "ascii" else (Named("word", where),)
        return parser.union_of(*letters, "Mn", "Pc")
    if name == "Xuc":
        below = Complement((Range("\0", "\x9f", where), Property("Cs", where)), where)
        return parser.union_of(_set(parser, "$@`"), below)
    if name.startswith("scx="):  # PCRE2 counts a character's own script among its extensions
        script = name.removeprefix("scx=")
        if not parser.members_of(Property(script)) <= parser.members_of(Property(name)):
            return parser.union_of(script, name)
    return Property(name, where)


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
