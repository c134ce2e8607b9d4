"""PCRE2's options: the flags, the settings at the start of a pattern, and `(?i)` and its kin.

Beside the flags' letters, `parser.flags` holds the names of the other options in force.
"""

from __future__ import annotations

from ..reading.cursor import DIGITS
from ..reading.foreign import ForeignParser
from ..reading.open_groups import Flags

_SETTINGS = ("UTF", "UCP", "BSR_ANYCRLF", "BSR_UNICODE", "LF")
_TUNING = ("NO_AUTO_POSSESS", "NO_DOTSTAR_ANCHOR", "NO_JIT", "NO_START_OPT")
_LIMITS = ("LIMIT_DEPTH=", "LIMIT_HEAP=", "LIMIT_MATCH=", "LIMIT_RECURSION=")
_REFUSED_SETTINGS = {
    **dict.fromkeys(("CR", "CRLF", "ANY", "ANYCRLF", "NUL"), "lines end with a line feed here"),
    **dict.fromkeys(("NOTEMPTY", "NOTEMPTY_ATSTART"), "a pattern cannot reject a match for being empty"),
    **dict.fromkeys(("CASELESS_RESTRICT", "TURKISH_CASING"), "there is no such rule for case here"),
}
UNICODE = frozenset(("UTF", "UCP"))
_ALL_ASCII = frozenset(("aD", "aS", "aW", "aP", "aT"))
_RESET_BY_CARET = frozenset(("i", "m", "n", "r", "s", "x", "xx"))


def take_settings(parser: ForeignParser) -> Flags:
    """Reads the settings at the start, and gives all the options that the regex begins with."""
    flags = parser.flags | UNICODE if "u" in parser.flags else parser.flags
    while setting := _take_setting(parser):
        flags = flags - {"BSR_ANYCRLF"} if setting == "BSR_UNICODE" else flags | {setting}
    if parser.binary and flags & UNICODE:
        raise parser.untranslatable("a pattern for bytes cannot match Unicode; give it as a str")
    return flags


def _take_setting(parser: ForeignParser) -> str | None:
    parser.start = parser.at
    name = (parser.take_until(")") or "") if parser.skip("(*") else ""
    if name in _REFUSED_SETTINGS:
        raise parser.untranslatable(f"(*{name}) cannot be translated: {_REFUSED_SETTINGS[name]}")
    if name == "UTF8":  # the older spelling
        return "UTF"
    if name in _SETTINGS or name in _TUNING or (name.rstrip(DIGITS) in _LIMITS and name[-1] != "="):
        return name
    parser.at = parser.start
    return None


def read_options(parser: ForeignParser) -> None:
    """Reads the rest of `(?i)`, `(?i-s:`, `(?^)` and the like."""
    reset = parser.skip("^")
    flags = (parser.flags - _RESET_BY_CARET if reset else parser.flags) | (added := _take_options(parser))
    removed = _take_options(parser) if not reset and parser.skip("-") else frozenset()
    if "x" in removed or ("x" in added and "xx" not in added):
        flags -= {"xx"}
    if parser.skip(":"):
        parser.open_group(flags=flags - removed)
    elif parser.skip(")"):
        parser.switch_flags(flags - removed)
    elif parser.peek():
        raise parser.error(f"unexpected {parser.peek()!r} after (?", parser.at)
    else:
        raise parser.error("missing ), unterminated subpattern")


def _take_options(parser: ForeignParser) -> Flags:
    options: set[str] = set()
    while letter := parser.take_run("aimnrsxJU", 1):
        if letter == "a":
            family = parser.take_run("DSWPT", 1)
            options |= {"aP", "aT"} if family == "P" else {f"a{family}"} if family else _ALL_ASCII
        else:
            options |= {"x", "xx"} if letter == "x" and parser.skip("x") else {letter}
    return frozenset(options)
