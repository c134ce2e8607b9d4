"""JavaScript's escapes for characters and classes, with the flag `u` and in the legacy grammar without it."""

from __future__ import annotations

from string import ascii_letters

from ...chars import properties
from ...chars.folding import close
from ...tree.nodes import CharClass, Complement, Look, Members, Property, Union
from ...tree.places import Span
from ..reading.cursor import DIGITS, HEX_DIGITS, OCTAL_DIGITS
from ..reading.foreign import ForeignParser
from ..reading.newer_properties import unknown_property
from ..reading.parser import Member

LINE_ENDS = "\n\r\u2028\u2029"

_CONTROLS = {"f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_SYNTAX_CHARACTERS = "^$\\.*+?()[]{}|/"
_PREFIXED_KINDS = ("gc", "sc", "scx")
_PROPERTIES_OF_STRINGS = (
    "Basic_Emoji", "Emoji_Keycap_Sequence", "RGI_Emoji", "RGI_Emoji_Flag_Sequence",
    "RGI_Emoji_Modifier_Sequence", "RGI_Emoji_Tag_Sequence", "RGI_Emoji_ZWJ_Sequence",
)  # fmt: skip
_NOT_IN_JS = ("Grapheme_Link", "Prepended_Concatenation_Mark")


def within_line(where: Span | None) -> CharClass:
    return Complement((Members(LINE_ENDS, where),), where)


def line_edge(kind: str, where: Span | None) -> Look:
    """The "start" or "end" of a line."""
    return Look(behind=kind == "start", negated=True, body=within_line(where), where=where)


def take_escape(parser: ForeignParser, *, in_set: bool) -> Member:
    """Reads what follows a backslash, where that is a character or a class."""
    start = parser.at - 1
    char = parser.take()
    if not char:
        raise parser.error("the regex ends with a backslash", start)
    if char in "dDsSwW":
        chars = _shorthand(parser, char.lower())
        return Complement((chars,), parser.span(start)) if char.isupper() else chars
    if "u" in parser.flags and char in "pP":
        return _take_property(parser, start, negated=char == "P")
    found = _take_character(parser, char, in_set=in_set)
    if found is not None:
        return found
    if "u" in parser.flags:
        raise parser.error(f"invalid escape \\{char} with the flag u", start)
    parser.at = start + (1 if char == "c" else 2)  # a malformed escape is plain text
    return parser.text[parser.at - 1]


def _take_character(parser: ForeignParser, char: str, *, in_set: bool) -> str | None:
    if char in _CONTROLS:
        return _CONTROLS[char]
    if char in _SYNTAX_CHARACTERS or (in_set and char == "-"):
        return char
    if char == "c":
        letter = parser.take_run(
            ascii_letters + (DIGITS + "_" if in_set and "u" not in parser.flags else ""), 1
        )
        return chr(ord(letter) % 32) if letter else None
    if char == "x":
        return _take_hex(parser, 2)
    if char == "u":
        # Without `u` a set holds single code units, so two surrogates in it are not a pair.
        return take_unicode_escape(
            parser, braces="u" in parser.flags, pairs="u" in parser.flags or not in_set
        )
    if char in OCTAL_DIGITS and "u" not in parser.flags:
        return chr(int(char + parser.take_run(OCTAL_DIGITS, 2 if char < "4" else 1), 8))
    if char == "0" and not parser.take_run(DIGITS, 1):
        return "\0"
    return None


def _take_hex(parser: ForeignParser, length: int) -> str | None:
    digits = parser.take_run(HEX_DIGITS, length)
    return chr(int(digits, 16)) if len(digits) == length else None


def take_unicode_escape(parser: ForeignParser, *, braces: bool, pairs: bool) -> str | None:
    """Reads what follows `\\u`."""
    if braces and parser.skip("{"):
        digits = parser.take_run(HEX_DIGITS)
        return chr(int(digits, 16)) if digits and parser.skip("}") and int(digits, 16) < 0x110000 else None
    first, after = _take_hex(parser, 4), parser.at
    if pairs and first and "\ud800" <= first < "\udc00" and parser.skip("\\u"):
        second = _take_hex(parser, 4)
        if second and "\udc00" <= second < "\ue000":
            return (first + second).encode("utf-16", "surrogatepass").decode("utf-16")
        parser.at = after
    return first


def _shorthand(parser: ForeignParser, letter: str) -> CharClass:
    if letter != "s":
        return parser.ascii_class("digit" if letter == "d" else "word")
    where = parser.span()
    return Union((Members(f"\t\v\f\ufeff{LINE_ENDS}", parser.span()), Property("Zs", parser.span())), where)


def _take_property(parser: ForeignParser, start: int, *, negated: bool) -> CharClass:
    written = parser.take_until("}") if parser.skip("{") else None
    if written is None:
        raise parser.error("expected a property in braces, as in \\p{Lu}", start)
    if "v" in parser.flags and written in _PROPERTIES_OF_STRINGS:
        raise parser.untranslatable(f"we have no table for {written}, a property of strings", start)
    entry = properties.find(written)
    if entry is None:
        raise unknown_property(parser, written, start)
    if entry.name in _NOT_IN_JS or written not in _spellings(entry):
        usual = _spellings(entry)[:1] if entry.name not in _NOT_IN_JS else []
        fix = "".join(f"; write \\p{{{spelling}}}" for spelling in usual)
        raise parser.error(f"unknown property {written!r}{fix}", start)
    chars = Property(entry.name, parser.span(start))
    return _lacking(parser, chars) if negated else chars


def _lacking(parser: ForeignParser, chars: Property) -> CharClass:
    """Without `v`, `\\P` folds case after the complement, so it matches the partners of non-members."""
    complement = Complement((chars,), chars.where)
    if not parser.modes.fold or "v" in parser.flags:
        return complement
    partners = close(parser.members_of(complement), parser.modes.fold) & parser.members_of(chars, folded=True)
    return Union((complement, parser.spelled_out(partners)), chars.where) if partners else complement


def _spellings(entry: properties.Entry) -> list[str]:
    """Every way that JavaScript lets a property be written. It matches names exactly."""
    prefixes = [""] if entry.kind in ("gc", "binary") else []
    if entry.kind in _PREFIXED_KINDS:
        prefixes += [f"{properties.KINDS[entry.kind]}=", f"{entry.kind}="]
    values = (entry.spellings[1], *entry.spellings)
    return [prefix + value for prefix in prefixes for value in values]
