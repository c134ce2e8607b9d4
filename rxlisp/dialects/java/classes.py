"""Java's named classes: `\\d` and its kin, and `\\p{…}`."""

from __future__ import annotations

from ...chars import properties
from ...tree.nodes import CharClass, Difference, Members, Named, Property, Range
from ..reading.foreign import ForeignParser
from ..reading.nested_sets import negation
from ..reading.newer_properties import unknown_property
from ..reading.posix import ascii_posix_class

WORD_PROPERTIES = ("Alphabetic", "M", "Nd", "Pc", "Join_Control")
# Those that follow `Is` under their own names.
BINARY_PROPERTIES = (
    "Alphabetic", "Assigned", "Emoji", "Emoji_Component", "Emoji_Modifier", "Emoji_Modifier_Base",
    "Emoji_Presentation", "Extended_Pictographic", "Ideographic", "Join_Control", "Lowercase",
    "Noncharacter_Code_Point", "Uppercase", "White_Space",
)  # fmt: skip
VERTICAL_SPACE = "\n\v\f\r\x85\u2028\u2029"

_SHORTHANDS = {"d": "digit", "s": "space", "w": "word"}
_POSIX = (
    "Alnum",
    "Alpha",
    "Blank",
    "Cntrl",
    "Digit",
    "Graph",
    "Lower",
    "Print",
    "Punct",
    "Space",
    "Upper",
    "XDigit",
)
_UNICODE = {name.lower(): (name,) for name in BINARY_PROPERTIES} | {
    "alnum": ("Alphabetic", "Nd"),
    "alpha": ("Alphabetic",),
    "digit": ("Nd",),
    "joincontrol": ("Join_Control",),
    "letter": ("L",),
    "lower": ("Lowercase",),
    "noncharactercodepoint": ("Noncharacter_Code_Point",),
    "titlecase": ("Lt",),
    "upper": ("Uppercase",),
    "word": WORD_PROPERTIES,
    **dict.fromkeys(("cntrl", "control"), ("Cc",)),
    **dict.fromkeys(("punct", "punctuation"), ("P",)),
    **dict.fromkeys(("space", "whitespace"), ("White_Space",)),
    **dict.fromkeys(("xdigit", "hexdigit", "hex_digit"), ("Nd", "Hex_Digit")),
}
_METHODS = {
    "javaAlphabetic": "alphabetic",
    "javaDefined": "assigned",
    "javaDigit": "digit",
    "javaIdeographic": "ideographic",
    "javaISOControl": "control",
    "javaLetter": "letter",
    "javaLowerCase": "lowercase",
    "javaTitleCase": "titlecase",
    "javaUpperCase": "uppercase",
}
_OTHERS = {
    "all": ("Any",),
    "ASCII": ("ASCII",),
    "LD": ("L", "Nd"),
    "javaLetterOrDigit": ("L", "Nd"),
    "javaMirrored": ("Bidi_Mirrored",),
    "javaSpaceChar": ("Z",),
}
_IDENTIFIER_STARTS = ("L", "Nl", "Sc", "Pc")

# Our tables have no blocks. These are the ones that Java programs commonly name.
BLOCKS = {
    "BasicLatin": "\0\x7f",
    "Latin-1Supplement": "\x80\xff",
    "LatinExtended-A": "\u0100\u017f",
    "LatinExtended-B": "\u0180\u024f",
    "CombiningDiacriticalMarks": "\u0300\u036f",
    "Greek": "\u0370\u03ff",
    "Cyrillic": "\u0400\u04ff",
    "Hebrew": "\u0590\u05ff",
    "Arabic": "\u0600\u06ff",
    "Devanagari": "\u0900\u097f",
    "Thai": "\u0e00\u0e7f",
    "GeneralPunctuation": "\u2000\u206f",
    "CJKSymbolsAndPunctuation": "\u3000\u303f",
    "Hiragana": "\u3040\u309f",
    "Katakana": "\u30a0\u30ff",
    "CJKUnifiedIdeographs": "\u4e00\u9fff",
    "HangulSyllables": "\uac00\ud7af",
    "HalfwidthAndFullwidthForms": "\uff00\uffef",
}


def shorthand(parser: ForeignParser, letter: str) -> CharClass:
    if letter.isupper():
        return negation(shorthand(parser, letter.lower()))
    where = parser.span()
    if letter == "h":
        return parser.union_of("Zs", Members("\t\u180e", where))
    if letter == "v":
        return Members(VERTICAL_SPACE, where)
    name = _SHORTHANDS[letter]
    return parser.union_of(*_UNICODE[name]) if "U" in parser.flags else parser.ascii_class(name)


def take_property(parser: ForeignParser, start: int) -> CharClass:
    """Reads what follows `\\p`."""
    written = parser.take_until("}") if parser.skip("{") else parser.take()
    if not written:
        raise parser.error("expected a property, as in \\pL or \\p{IsGreek}", start)
    kind, equals, name = written.partition("=")
    kind, short = kind.lower() if equals else "", written[2:]
    if kind in ("blk", "block") or (not equals and written.startswith("In")):
        return _block(parser, name if equals else short, start)
    if equals:
        is_script, is_category = kind in ("sc", "script"), kind in ("gc", "general_category")
        chars = _script(parser, name) if is_script else _plain(parser, name) if is_category else None
    elif written.startswith("Is"):
        chars = _unicode(parser, short.lower()) or _plain(parser, short) or _script(parser, short)
    else:
        is_unicode = "U" in parser.flags and written.lower() in map(str.lower, _POSIX)
        chars = _unicode(parser, written.lower()) if is_unicode else _plain(parser, written)
    if chars is not None:
        return chars
    if written.startswith("java"):
        raise parser.untranslatable(f"we have no table for {written}; write its ranges in a set", start)
    if _unicode(parser, written.lower()) or _script(parser, written):
        raise parser.error(f"unknown property {written!r}; write \\p{{Is{written}}}", start)
    raise unknown_property(parser, written.removeprefix("Is"), start)


def _block(parser: ForeignParser, name: str, start: int) -> CharClass:
    for known, ends in BLOCKS.items():
        if properties.loosely(known) == properties.loosely(name):
            return Range(ends[0], ends[1], parser.span(start))
    raise parser.untranslatable(f"we have no table for the block {name!r}; write its range in a set", start)


def _script(parser: ForeignParser, name: str) -> CharClass | None:
    entry = properties.find(f"sc={name}")
    is_exact = entry and name.lower() in map(str.lower, entry.spellings[:2])
    return Property(entry.name, parser.span()) if entry and is_exact else None


def _unicode(parser: ForeignParser, name: str) -> CharClass | None:
    if name == "blank":
        return parser.union_of("Zs", Members("\t", parser.span()))
    if name in ("graph", "print"):
        return negation(parser.union_of(*(("Z",) if name == "graph" else ("Zl", "Zp")), "Cc", "Cs", "Cn"))
    if "i" in parser.flags and name in ("lower", "lowercase", "upper", "uppercase", "titlecase"):
        return parser.union_of("Cased")
    return parser.union_of(*_UNICODE[name]) if name in _UNICODE else None


def _plain(parser: ForeignParser, name: str) -> CharClass | None:
    """The names that need no prefix, in which case matters."""
    where, caseless = parser.span(), "i" in parser.flags
    if name in _POSIX:
        return (
            Named("%a", where)
            if caseless and name in ("Lower", "Upper")
            else ascii_posix_class(parser, name.lower())
        )
    if name in _METHODS:
        return _unicode(parser, _METHODS[name])
    if name in _OTHERS:
        return parser.union_of(*_OTHERS[name])
    if name == "L1":
        return Range("\0", "\xff", where)
    if name == "javaWhitespace":
        spaces = parser.union_of("Z", Range("\t", "\r", where), Range("\x1c", "\x1f", where))
        return Difference((spaces, Members("\xa0\u2007\u202f", where)), where)
    if name == "javaJavaIdentifierStart":
        return parser.union_of(*_IDENTIFIER_STARTS)
    if name == "javaJavaIdentifierPart":
        ignored = [
            Range(first, last, where) for first, last in (("\0", "\b"), ("\x0e", "\x1b"), ("\x7f", "\x9f"))
        ]
        return parser.union_of(*_IDENTIFIER_STARTS, "Nd", "Mc", "Mn", "Cf", *ignored)
    entry = properties.find(name)
    if entry is None or entry.kind != "gc" or entry.name != name:
        return None
    return Property("LC" if caseless and name in ("Lu", "Ll", "Lt") else name, where)
