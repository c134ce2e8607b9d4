"""Spells a set of characters as one class, as briefly as a dialect allows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...chars import folding
from ...chars.charset import CharSet
from ...tree.classes import named_set, resolve
from ...tree.modes import Modes
from ...tree.nodes import CharClass, Members, Range
from .leaves import parts_of

# A class that has a name in the dialect, such as `\d`, and the characters that it matches.
Shorthand = tuple[str, CharSet]

SURROGATES = CharSet((0xD800, 0xE000))

_PUNCTUATION = named_set("punct", unicode=False)
_FEW_MARKS = 5
_SHORT_LIST, _SURELY_LONGER = 12, 60  # counting the ends of ranges
_HYPHEN = ord("-")


class Spelling(NamedTuple):
    """How classes are written at one place in a regex."""

    universe: CharSet  # the characters that a text can hold
    fold: str | None  # the rule by which the engine ignores case here
    shorthands: list[Shorthand]
    alone: Callable[[str], str]  # a character outside brackets
    inside: Callable[[str], str]
    escapes_end_ranges: bool = True  # an escaped character can be the first or last of a range
    can_list: Callable[[CharSet], bool] = lambda chars: True  # false where the engine has a fault
    surrogates_name: str | None = None


def both_ways(name: str, chars: CharSet) -> list[Shorthand]:
    r"""`\d` and `\D`, or `\p{L}` and `\P{L}`."""
    return [(name, chars), (name[0] + name[1].upper() + name[2:], ~chars)]


def listed_in(written: CharClass) -> CharSet:
    """The characters that a class lists itself, in the case that it gives them."""
    lists = [resolve(part, Modes()) for part in parts_of(written) if isinstance(part, Members | Range)]
    return CharSet.union(chars for chars in lists if chars)


def classes(wanted: CharSet, listed: CharSet, how: Spelling, surrogates: bool | None = None) -> Iterator[str]:
    """Ways to write `wanted`, which is neither empty nor everything. Ignoring case may leave none.

    An engine that never sees a surrogate may take them or not. Given whether the class has `surrogates`, a
    way that agrees is preferred, so that the regex reads back as the same pattern.
    """
    plans = [plan for plan in _plans(wanted, listed, how) if how.can_list(plan[2])]
    if surrogates is not None:
        agreeing = [each for plan in plans if (each := _agreeing(*plan, surrogates, how))]
        # A range across them comes last: an ASCII class must not name characters that need a flag.
        plans = [plan for plan in agreeing if plan in plans] or agreeing or plans
    # `[\dA-Za-z]` reads better than `[^\W_]`, so prefer a short list to a double negative.
    plain = [plan for plan in plans if not _is_double_negative(*plan) and len(plan[2].edges) <= _SHORT_LIST]
    plans = plain or plans
    fewest = min((len(chars.edges) for _, _, chars in plans), default=0)
    for caret, names, chars in plans:
        if len(chars.edges) > fewest + _SURELY_LONGER:
            continue
        if caret or len(names) + len(chars) > 1:
            yield f"[{caret}{''.join(names)}{_ranges(chars, how)}]"
        else:
            yield names[0] if names else how.alone(chr(chars.edges[0]))


def _agreeing(
    caret: str, names: list[str], chars: CharSet, surrogates: bool, how: Spelling
) -> tuple[str, list[str], CharSet] | None:
    """Surrogates cannot be listed, but a range can run across them, or a property can name them."""
    are_listed = any(members >= SURROGATES for name, members in how.shorthands if name in names)
    if are_listed == (surrogates != bool(caret)):
        return caret, names, chars
    can_cross = not are_listed and 0xD7FF in chars and 0xE000 in chars and how.can_list(chars | SURROGATES)
    if can_cross:
        return caret, names, chars | SURROGATES
    is_wide = any(0x100 <= edge < 0xD800 for edge in chars.edges)  # so the regex is read as Unicode anyway
    if how.surrogates_name and is_wide and not are_listed:
        return caret, [*names, how.surrogates_name], chars
    return None


def _is_double_negative(caret: str, names: list[str], chars: CharSet) -> bool:
    return any(name[1].isupper() for name in names) and bool(caret or chars or len(names) > 1)


def _plans(wanted: CharSet, listed: CharSet, how: Spelling) -> Iterator[tuple[str, list[str], CharSet]]:
    """A caret or none, the shorthands to use, and the characters to list."""
    for caret, members in (("", wanted), ("^", ~wanted & how.universe)):
        names, rest = _cover(members, how)
        if (chars := _to_list(rest, members, listed, how.fold)) is not None:
            yield caret, names, chars
        worth_listing = names and len(members.edges) <= len(rest.edges) + _SURELY_LONGER
        if worth_listing and (chars := _to_list(members, members, listed, how.fold)) is not None:
            yield caret, [], chars


def _cover(members: CharSet, how: Spelling) -> tuple[list[str], CharSet]:
    """The shorthands that lie within `members`, largest first, and the members that they leave."""
    allowed, rest = members | ~how.universe, members
    names = []
    for name, chars in sorted([each for each in how.shorthands if each[1] <= allowed], key=_largest_first):
        if not chars.isdisjoint(rest) and len(left := rest - chars) + 2 < len(rest):
            names.append(name)  # it saves listing more than a character or two
            rest = left
    return names, rest


def _largest_first(shorthand: Shorthand) -> int:
    return -len(shorthand[1])


def _to_list(rest: CharSet, members: CharSet, listed: CharSet, fold: str | None) -> CharSet | None:
    """Characters that match all of `rest` and nothing outside `members`, close to what the user listed."""
    ranges = (listed if listed <= members else listed & members).ranges() if rest else []
    kept = CharSet.from_ranges(
        pair for pair in ranges if not rest.isdisjoint(CharSet((pair[0], pair[1] + 1)))
    )
    if fold is None:
        return rest if kept <= rest else kept | rest
    chars = kept | (rest - folding.close(kept, fold))
    return chars if folding.close(chars, fold) <= members else None


def _ranges(chars: CharSet, how: Spelling) -> str:
    runs = [run for pair in chars.ranges() for part in _readable(*pair) for run in _writable(*part, how)]
    hyphen = "-" if how.escapes_end_ranges and (_HYPHEN, _HYPHEN) in runs else ""  # bare, if it comes last
    ends = [dict.fromkeys(map(chr, run)) for run in runs if not (hyphen and run == (_HYPHEN, _HYPHEN))]
    return "".join(["-".join(map(how.inside, pair)) for pair in ends]) + hyphen


def _readable(first: int, last: int) -> list[tuple[int, int]]:
    """Lists a few punctuation marks one by one: `[@A-Z]` is clearer than `[@-Z]`."""
    if first < ord(" ") or last > ord("~"):
        return [(first, last)]
    run = CharSet((first, last + 1))
    marks = run & _PUNCTUATION
    if not 0 < len(marks) <= _FEW_MARKS:
        return [(first, last)]
    return sorted((run - _PUNCTUATION).ranges() + [(code, code) for code in marks])


def _writable(first: int, last: int, how: Spelling) -> list[tuple[int, int]]:
    """Breaks up a range that is too short to be worth a hyphen, or whose ends the dialect cannot write."""
    if last - first < 2:
        return [(code, code) for code in range(first, last + 1)]
    if not how.escapes_end_ranges and len(how.inside(chr(first))) > 1:
        return [(first, first), *_writable(first + 1, last, how)]
    if not how.escapes_end_ranges and len(how.inside(chr(last))) > 1:
        return [*_writable(first, last - 1, how), (last, last)]
    return [(first, last)]
