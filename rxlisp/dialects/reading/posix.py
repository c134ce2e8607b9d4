"""The POSIX classes, for ASCII alone."""

from __future__ import annotations

from ...tree.nodes import CharClass, Members, Named, Range, Union
from .foreign import ForeignParser

# Lua has each of these as `%` and its initial, save `alnum`.
_LUA_CLASSES = ("alpha", "cntrl", "digit", "graph", "lower", "punct", "space", "upper", "xdigit")
_LUA_NAMES = {"alnum": "%w"} | {name: f"%{name[0]}" for name in _LUA_CLASSES}
POSIX_NAMES = (*_LUA_NAMES, "ascii", "blank", "print", "word")


def ascii_posix_class(parser: ForeignParser, name: str) -> CharClass:
    if name == "word":
        return parser.ascii_class(name)
    where = parser.span()
    if name == "ascii":
        return Union((Range("\0", "\x7f", where),), where)
    if name == "blank":
        return Members(" \t", where)
    if name == "print":
        return Union((Named("%g", where), Members(" ", where)), where)
    return Named(_LUA_NAMES[name], where)
