"""Which characters are the same when case is ignored, under each rule of `Modes.fold`."""

from __future__ import annotations

from functools import cache, lru_cache

from . import repertoire
from .charset import CharSet
from .tables import stored_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

UNICODE_RULES = ("python", "simple", "upper")
_ASCII_LETTERS = CharSet((0x41, 0x5B, 0x61, 0x7B))

# The only partners of ASCII letters beyond ASCII. Listing them spares most patterns the full tables.
_BEYOND_ASCII = {"python": {"i": "İı", "k": "\u212a", "s": "ſ"}, "simple": {"k": "\u212a", "s": "ſ"}}
_BEYOND_ASCII["java"] = _BEYOND_ASCII["python"]


def _lower(char: str) -> str:
    return char.lower()[0]


def _python_key(char: str) -> str:
    # `re` compares lower case, and also joins lower-case letters that share an upper case (s and ſ).
    return _lower(char).upper()


def _upper_key(char: str) -> str:
    upper = char.upper()
    crosses_ascii = upper.isascii() and not char.isascii()
    return char if len(upper) != 1 or crosses_ascii or char > "\uffff" else upper


_KEYS: dict[str, Callable[[str], str]] = {
    "python": _python_key,
    "simple": str.casefold,  # the full folding groups characters just as the simple one does
    "upper": _upper_key,
}


@cache
def find_classes(rule: str) -> tuple[CharSet, list[str]]:
    """The characters whose one partner `str.swapcase` gives, and each other class. This asks every character.

    The case of a sigma depends on its neighbours, but it has two partners, so a text of the first kind of
    character can be swapped whole.
    """
    blocks = [block for block in repertoire.blocks() if not block.lower() == block == block.upper()]
    classes: dict[str, str] = {}
    for char in "".join(blocks):
        if not char.lower() == char == char.upper():
            key = _KEYS[rule](char)
            classes[key] = classes.get(key, "") + char
    pairs = {chars for chars in classes.values() if [*map(str.swapcase, chars)] == [chars[1:], chars[0]]}
    others = [chars for chars in classes.values() if len(chars) > 1 and chars not in pairs]
    return CharSet.of("".join(pairs)), others


@cache
def _classes(rule: str) -> tuple[CharSet, list[str]]:
    if rule == "ascii":
        return _ASCII_LETTERS, []
    if rule == "emacs":  # as "simple", but never across the edge of ASCII, nor among lower-case letters alone
        pairs, larger = _classes("simple")
        kept = [chars for chars in larger if chars != chars.lower()]
        return pairs, [chars[:2] if chars[0].isascii() else chars for chars in kept]
    if rule == "java":  # as "python", but never among lower-case letters alone
        pairs, larger = _classes("python")
        return pairs, [chars for chars in larger if chars != chars.lower()]
    paired, others = repertoire.stored(f"{rule}-pairs"), stored_text(f"{rule}-others")
    if paired is None or others is None:
        return find_classes(rule)
    return paired, others.split()


def _text_of(chars: CharSet) -> str:
    return "".join([chr(code) for first, last in chars.ranges() for code in range(first, last + 1)])


@lru_cache(maxsize=4096)
def close(chars: CharSet, rule: str) -> CharSet:
    """`chars` and every character that is the same as one of them."""
    if rule == "ascii" or not chars or chars.edges[-1] <= 0x80:
        partners = _text_of(chars & _ASCII_LETTERS).swapcase()
        for letter, beyond in _BEYOND_ASCII.get(rule, {}).items():
            if letter in partners.lower():
                partners += beyond
    else:
        paired, class_of, irregular = _look_ups(rule)
        partners = _text_of(chars & paired).swapcase()
        partners += "".join([class_of[char] for char in _text_of(chars & irregular)])
    return chars | CharSet.of(partners) if partners else chars


@cache
def _look_ups(rule: str) -> tuple[CharSet, dict[str, str], CharSet]:
    paired, others = _classes(rule)
    return paired, {char: chars for chars in others for char in chars}, CharSet.of("".join(others))


@cache
def backref_table(rule: str) -> dict[int, int]:
    """A backreference takes two characters for the same if this maps them alike. Most map to themselves."""
    paired, others = _classes(rule)
    text = _text_of(paired)
    if rule == "python":  # here `re` compares lower case alone
        table = {ord(char): ord(lower) for char in text + "".join(others) if (lower := _lower(char)) != char}
    else:
        table = {ord(char): ord(min(char, other)) for char, other in zip(text, text.swapcase(), strict=True)}
        table |= {ord(char): ord(chars[0]) for chars in others for char in chars}
    return dict(sorted(table.items()))
