"""Emacs's character classes and syntax classes, under its standard tables."""

from __future__ import annotations

from ...chars.emacs import PREFIX
from ...tree.nodes import CharClass, Complement, Members, Named, Property, Range, Union
from ...tree.places import Span

# Those that hold others come first, as the writers try them in order.
CLASSES = (
    *("print", "graph", "word", "alnum", "alpha", "punct", "upper", "lower", "space", "blank"),
    *("digit", "xdigit", "cntrl", "ascii", "nonascii", "unibyte", "multibyte"),
)
# Each name in `rx`, and its code after \s.
SYNTAX_CODES = {
    "whitespace": "-",
    "punctuation": ".",
    "word": "w",
    "symbol": "_",
    "open-parenthesis": "(",
    "close-parenthesis": ")",
    "string-quote": '"',
    "escape": "\\",
    "expression-prefix": "'",
    "paired-delimiter": "$",
    "character-quote": "/",
    "comment-start": "<",
    "comment-end": ">",
    "string-delimiter": "|",
    "comment-delimiter": "!",
}
SYNTAX_NAMES = {code: name for name, code in SYNTAX_CODES.items()} | {" ": "whitespace"}
LARGE_SYNTAXES = tuple(SYNTAX_CODES)[:6]

_CATEGORIES = {"alpha": "L M Nl", "alnum": "L M Nl Nd", "graph": "Z Cc Cs Cn", "print": "Cc Cs Cn"}


def syntax_class(name: str, where: Span | None = None) -> CharClass:
    if name in LARGE_SYNTAXES:
        return Property(PREFIX + name, where)
    if name in ("string-quote", "escape"):
        return Members(SYNTAX_CODES[name], where)
    return Union((), where)  # only a major mode gives a character that syntax


def named_class(name: str, where: Span | None = None) -> CharClass:
    """`[:name:]`, for one of `CLASSES`."""
    match name:
        case "digit":
            return Named("%d", where)
        case "xdigit":
            return Named("hex", where)
        case "cntrl":
            return Range("\0", "\x1f", where)
        case "ascii" | "unibyte":
            return Range("\0", "\x7f", where)
        case "nonascii" | "multibyte":
            return Complement((named_class("ascii", where),), where)
        case "blank":
            return Union((Members("\t", where), Property("Zs", where)), where)
        case "upper" | "lower" | "word":
            return Property(PREFIX + name, where)
        case "space":
            return syntax_class("whitespace", where)
        case "punct":
            beyond = Complement((named_class("ascii", where), named_class("word", where)), where)
            return Union((Named("%p", where), beyond), where)
    categories = [Property(each, where) for each in _CATEGORIES[name].split()]
    return (Complement if name in ("graph", "print") else Union)(categories, where)
