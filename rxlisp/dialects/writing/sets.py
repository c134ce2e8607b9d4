"""Spells a set of characters as one class, as briefly as a dialect allows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...tree import folding
from ...tree.charset import CharSet
from ...tree.classes import resolve
from ...tree.modes import Modes
from ...tree.nodes import CharClass, Members, Range
from .leaves import parts_of

# A class that has a name in the dialect, such as `\d`, and the characters that it matches.
Shorthand = tuple[str, CharSet]


class Spelling(NamedTuple):
    """How classes are written at one place in a regex."""

    universe: CharSet  # the characters that a text can hold
    fold: str | None  # the rule by which the engine ignores case here
    shorthands: list[Shorthand]
    alone: Callable[[str], str]  # a character outside brackets
    inside: Callable[[str], str]
    escapes_end_ranges: bool = True  # an escaped character can be the first or last of a range


def both_ways(name: str, chars: CharSet) -> list[Shorthand]:
    r"""`\d` and `\D`, or `\p{L}` and `\P{L}`."""
    return [(name, chars), (name[0] + name[1].upper() + name[2:], ~chars)]


def listed_in(written: CharClass) -> CharSet:
    """The characters that a class lists itself, in the case that it gives them."""
    lists = [resolve(part, Modes()) for part in parts_of(written) if isinstance(part, Members | Range)]
    return CharSet.union(chars for chars in lists if chars)


def classes(wanted: CharSet, listed: CharSet, how: Spelling) -> Iterator[str]:
    """Ways to write `wanted`, which is neither empty nor everything. Ignoring case may leave none."""
    for caret, members in (("", wanted), ("^", how.universe - wanted)):
        names, rest = _cover(members, how)
        for used, left in ((names, rest), ([], members)) if names else ((names, rest),):
            chars = _to_list(left, members, listed, how.fold)
            if chars is None:
                continue
            if caret or len(used) + len(chars) > 1:
                yield f"[{caret}{''.join(used)}{_ranges(chars, how)}]"
            else:
                yield used[0] if used else how.alone(chr(chars.edges[0]))
            if len(members.edges) > 100 + len(chars.edges):
                break  # listing it all is sure to be longer


def _cover(members: CharSet, how: Spelling) -> tuple[list[str], CharSet]:
    """The shorthands that lie within `members`, largest first, and the members that they leave."""
    allowed, rest = members | ~how.universe, members
    names = []
    for name, chars in sorted([each for each in how.shorthands if each[1] <= allowed], key=_largest_first):
        if not chars.isdisjoint(rest):
            names.append(name)
            rest -= chars
    return names, rest


def _largest_first(shorthand: Shorthand) -> int:
    return -len(shorthand[1])


def _to_list(rest: CharSet, members: CharSet, listed: CharSet, fold: str | None) -> CharSet | None:
    """Characters that match all of `rest` and nothing outside `members`, close to what the user listed."""
    ranges = (listed & members).ranges() if rest else []
    kept = CharSet.from_ranges(
        pair for pair in ranges if not rest.isdisjoint(CharSet((pair[0], pair[1] + 1)))
    )
    if fold is None:
        return kept | rest
    chars = kept | (rest - folding.close(kept, fold))
    return chars if folding.close(chars, fold) <= members else None


def _ranges(chars: CharSet, how: Spelling) -> str:
    singles, parts = [], []
    for first, last in chars.ranges():
        while not how.escapes_end_ranges and first <= last and len(how.inside(chr(first))) > 1:
            singles.append(first)
            first += 1
        while not how.escapes_end_ranges and first <= last and len(how.inside(chr(last))) > 1:
            singles.append(last)
            last -= 1
        if last - first > 1:
            parts.append((first, f"{how.inside(chr(first))}-{how.inside(chr(last))}"))
        else:
            singles += range(first, last + 1)
    hyphen = "-" if how.escapes_end_ranges and ord("-") in singles else ""  # it needs no escape at the end
    parts += [(code, how.inside(chr(code))) for code in singles if chr(code) != hyphen]
    return "".join([text for _, text in sorted(parts)]) + hyphen
