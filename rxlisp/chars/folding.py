"""Which characters are the same when case is ignored, under each rule of `Modes.fold`."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from functools import cache, lru_cache

from . import repertoire
from .charset import ASCII, CharSet

# The only partners of ASCII letters beyond ASCII. Listing them spares most patterns the full tables.
_BEYOND_ASCII = {"python": {"i": "İı", "k": "\u212a", "s": "ſ"}, "simple": {"k": "\u212a", "s": "ſ"}}


def _lower(char: str) -> str:
    return char.lower()[0]


def _python_key(char: str) -> str:
    # `re` compares lower case, and also joins lower-case letters that share an upper case (s and ſ).
    return _lower(char).upper()


def _upper_key(char: str) -> str:
    upper = char.upper()
    crosses_ascii = upper.isascii() and not char.isascii()
    return char if len(upper) != 1 or crosses_ascii or char > "\uffff" else upper


def _ascii_key(char: str) -> str:
    return char.lower() if char.isascii() else char


_KEYS: dict[str, Callable[[str], str]] = {
    "python": _python_key,
    "simple": str.casefold,  # the full folding groups characters just as the simple one does
    "upper": _upper_key,
    "ascii": _ascii_key,
}


@cache
def _cased_characters() -> str:
    blocks = [block for block in repertoire.blocks() if not block.lower() == block == block.upper()]
    return "".join([char for char in "".join(blocks) if not char.lower() == char == char.upper()])


@cache
def _partners(rule: str, ascii_only: bool) -> tuple[list[int], dict[int, CharSet]]:
    """The sorted characters that have partners, and each one's whole class."""
    classes: dict[str, str] = {}
    if ascii_only:
        beyond = _BEYOND_ASCII.get(rule, {})
        classes = {char: char + char.upper() + beyond.get(char, "") for char in map(chr, range(0x61, 0x7B))}
    else:
        for char in _cased_characters():
            key = _KEYS[rule](char)
            classes[key] = classes.get(key, "") + char
    sets = [CharSet.of(chars) for chars in classes.values() if len(chars) > 1]
    table = {code: same for same in sets for code in same}
    return sorted(table), table


@lru_cache(maxsize=4096)
def close(chars: CharSet, rule: str) -> CharSet:
    """`chars` and every character that is the same as one of them."""
    codes, table = _partners(rule, rule == "ascii" or chars <= ASCII)
    found = [chars]
    for first, last in chars.ranges():
        found += [table[code] for code in codes[bisect_left(codes, first) : bisect_left(codes, last + 1)]]
    return CharSet.union(found)


@cache
def backref_table(rule: str) -> dict[int, int]:
    """A backreference takes two characters for the same if this maps them alike. Most map to themselves."""
    if rule == "python":  # here `re` compares lower case alone
        return {ord(char): ord(_lower(char)) for char in _cased_characters() if _lower(char) != char}
    return {code: same.edges[0] for code, same in _partners(rule, rule == "ascii")[1].items()}
