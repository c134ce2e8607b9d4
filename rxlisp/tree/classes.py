"""Which characters a class matches."""

from __future__ import annotations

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
from .walking import deeper, run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Test = Callable[[str], object]
    # A test, and where to go if it passes and if it fails; or the answer.
    _Branch = tuple[Test, "_Branch", "_Branch"] | bool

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


def find_row(name: str) -> str:
    """A row of the running Python's table in chars/tables, worked out afresh."""
    rule, _, part = name.partition("-")
    if part == "others":
        return " ".join(folding.find_classes(rule)[1])
    chars = folding.find_classes(rule)[0] if part == "pairs" else repertoire.select(*UNICODE_TESTS[name])
    return "".join(map(chr, chars.edges))


_named_sets: dict[tuple[str, bool], CharSet] = {}


def named_set(name: str, unicode: bool) -> CharSet:
    chars = _named_sets.get((name, unicode))
    return _named_sets.setdefault((name, unicode), _build(name, unicode)) if chars is None else chars


def _build(name: str, unicode: bool) -> CharSet:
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
    if isinstance(node, Named) and node.name in _NEVER_FOLDED:
        if modes.alphabet == "locale" and node.name == "word":
            return None
        return named_set(node.name, modes.alphabet == "unicode")
    if isinstance(node, SetOperation):
        if node.depth > 2:
            return run(_resolve_nested(node, modes))
        if modes.case == "case" and (chars := _plain_list(node)) is not None:
            return chars
        return _combine(node, [resolve(item, modes) for item in node.items])
    if isinstance(node, HostClass) or (rule := modes.fold) == "locale":
        return None
    chars = _leaf_set(node, modes)
    return chars if rule is None else folding.close(chars, rule)


def _plain_list(node: SetOperation) -> CharSet | None:
    """The commonest sets, like `[a-z0-9_]` and `[^,;]`, with no set made for each item."""
    if not isinstance(node, (Union, Complement)):
        return None
    ranges = []
    for item in node.items:
        if isinstance(item, Range):
            ranges.append((ord(item.first), ord(item.last)))
        elif isinstance(item, Members):
            ranges += [(code, code) for code in map(ord, item.chars)]
        else:
            return None
    chars = CharSet.from_ranges(ranges)
    return chars if isinstance(node, Union) else ~chars


async def _resolve_nested(node: CharClass, modes: Modes) -> CharSet | None:
    if isinstance(node, SetOperation) and node.depth > 2:
        return _combine(node, [await deeper(_resolve_nested(item, modes)) for item in node.items])
    return resolve(node, modes)


def _combine(node: SetOperation, found: list[CharSet | None]) -> CharSet | None:
    sets = [chars for chars in found if chars is not None]
    if len(sets) < len(found):
        return None
    if isinstance(node, Union):
        return CharSet.union(sets)
    if isinstance(node, Complement):
        return ~CharSet.union(sets)
    if isinstance(node, Intersection):
        return ~CharSet.union([~chars for chars in sets])
    assert isinstance(node, Difference)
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
    """A test of one character, for a class that depends on the host or the locale.

    The items of a set are asked from left to right, and only until the answer is known.
    """
    if not isinstance(node, SetOperation):
        return _leaf_test(node, modes)
    start = run(_branches(node, modes, yes=True, no=False))

    def test(char: str) -> bool:
        branch = start
        while isinstance(branch, tuple):
            branch = branch[1] if branch[0](char) else branch[2]
        return branch

    return test


async def _branches(node: CharClass, modes: Modes, yes: _Branch, no: _Branch) -> _Branch:
    if not isinstance(node, SetOperation) or resolve(node, modes) is not None:
        return _leaf_test(node, modes), yes, no
    following = no if isinstance(node, Union) else yes
    for at, item in reversed(list(enumerate(node.items))):
        if isinstance(node, Intersection) or (isinstance(node, Difference) and at == 0):
            following = await deeper(_branches(item, modes, following, no))
        else:
            following = await deeper(
                _branches(item, modes, yes if isinstance(node, Union) else no, following)
            )
    return following


def _leaf_test(node: CharClass, modes: Modes) -> Test:
    if (chars := resolve(node, modes)) is not None:
        return lambda char: ord(char) in chars
    if isinstance(node, HostClass):
        return node.test if modes.fold is None else _in_any_case(node.test, modes.fold)
    from ..chars import locales

    if node == Named("word"):
        return locales.is_word
    return _in_any_case(_leaf_test(node, modes._replace(case="case")), "locale")


def _in_any_case(test: Test, rule: str) -> Test:
    if rule == "locale":
        from ..chars.locales import cases

        return lambda char: any(test(chr(code)) for code in cases(char))
    return lambda char: any(test(chr(code)) for code in folding.close(CharSet.of(char), rule))
