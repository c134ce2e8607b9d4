"""Which characters a class matches."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from ..chars import folding, repertoire
from ..chars.charset import EVERYTHING, NEWLINE, CharSet
from .modes import Modes
from .nodes import (
    CharClass,
    Complement,
    Difference,
    HostClass,
    Intersection,
    Members,
    Named,
    Property,
    Range,
    SetOperation,
    Union,
)

Test = Callable[[str], object]

NAMES = ("any", "nonl", "digit", "word", "space", "alpha", "upper", "lower", "hex", "punct")
LUA_NAMES = ("%a", "%c", "%d", "%g", "%l", "%p", "%s", "%u", "%w", "%x")

# Pairs of characters, each the first and last of a range.
_ASCII_RANGES = {
    name: pairs
    for names, pairs in {
        ("alpha", "%a"): "AZaz",
        ("%c",): "\0\x1f\x7f\x7f",
        ("digit", "%d"): "09",
        ("%g",): "!~",
        ("lower", "%l"): "az",
        ("punct", "%p"): "!/:@[`{~",
        ("space", "%s"): "\t\r  ",
        ("upper", "%u"): "AZ",
        ("%w",): "09AZaz",
        ("word",): "09AZ__az",
        ("hex", "%x"): "09AFaf",
    }.items()
    for name in names
}

# As in `re`, ignoring case leaves these as they are.
_NEVER_FOLDED = frozenset(("any", "nonl", "digit", "word", "space"))


def _is_punctuation(char: str) -> bool:
    from unicodedata import category

    return category(char)[0] == "P"


# Each name's test, and its answer for every letter if it has one.
UNICODE_TESTS: dict[str, tuple[Callable[[str], bool], bool | None]] = {
    "digit": (str.isdecimal, False),
    "word": (str.isalnum, True),
    "space": (str.isspace, False),
    "alpha": (str.isalpha, True),
    "upper": (str.isupper, None),
    "lower": (str.islower, None),
    "punct": (_is_punctuation, False),
}


@cache
def named_set(name: str, unicode: bool) -> CharSet:
    if name in ("any", "nonl"):
        return EVERYTHING if name == "any" else ~NEWLINE
    codes = list(map(ord, _ASCII_RANGES[name]))
    in_ascii = CharSet.from_ranges(zip(codes[::2], codes[1::2], strict=True))
    if unicode and name in UNICODE_TESTS:
        return in_ascii | (repertoire.stored(name) or repertoire.select(*UNICODE_TESTS[name]))
    return in_ascii


def resolve(node: CharClass, modes: Modes) -> CharSet | None:
    """The characters that `node` matches, or None if only a match can tell: see `tester`.

    Case is folded in the leaves, so `(nocase (not "a"))` matches neither `a` nor `A`.
    """
    if isinstance(node, SetOperation):
        sets = []
        for item in node.items:
            if (chars := resolve(item, modes)) is None:
                return None
            sets.append(chars)
        return _combine(node, sets)
    if isinstance(node, HostClass):
        return None
    if isinstance(node, Named) and node.name in _NEVER_FOLDED:
        if node.name == "word" and modes.alphabet == "locale":
            return None
        return named_set(node.name, modes.alphabet == "unicode")
    rule = modes.fold
    if rule == "locale":
        return None
    chars = _leaf_set(node, modes)
    return chars if rule is None else folding.close(chars, rule)


def _combine(node: SetOperation, sets: list[CharSet]) -> CharSet:
    if isinstance(node, Union):
        return CharSet.union(sets)
    if isinstance(node, Complement):
        return ~CharSet.union(sets)
    if isinstance(node, Intersection):
        return ~CharSet.union([~chars for chars in sets])
    return sets[0] - CharSet.union(sets[1:])


def _leaf_set(node: CharClass, modes: Modes) -> CharSet:
    if isinstance(node, Members):
        return CharSet.of(node.chars)
    if isinstance(node, Range):
        return CharSet((ord(node.first), ord(node.last) + 1))
    if isinstance(node, Named):
        return named_set(node.name, modes.alphabet == "unicode")
    assert isinstance(node, Property)
    from ..chars.properties import lookup

    chars = lookup(node.name)
    assert chars is not None, "readers check the name"
    return chars


def tester(node: CharClass, modes: Modes) -> Test:
    """A test of one character, for a class that depends on the host or the locale."""
    if (chars := resolve(node, modes)) is not None:
        return lambda char: ord(char) in chars
    if isinstance(node, HostClass):
        return node.test if modes.fold is None else _in_any_case(node.test, modes.fold)
    if not isinstance(node, SetOperation):
        from ..chars import locales

        if node == Named("word"):
            return locales.is_word
        return _in_any_case(tester(node, modes._replace(case="case")), "locale")
    tests = [tester(item, modes) for item in node.items]
    if isinstance(node, Intersection):
        return lambda char: all(test(char) for test in tests)
    if isinstance(node, Difference):
        return lambda char: tests[0](char) and not any(test(char) for test in tests[1:])
    negated = isinstance(node, Complement)
    return lambda char: any(test(char) for test in tests) != negated


def _in_any_case(test: Test, rule: str) -> Test:
    if rule == "locale":
        from ..chars.locales import cases

        return lambda char: any(test(chr(code)) for code in cases(char))
    return lambda char: any(test(chr(code)) for code in folding.close(CharSet.of(char), rule))
