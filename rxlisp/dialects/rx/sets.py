"""The sets of `rx`: `any`, and the `not`, `or` and `intersection` that Emacs works out before it matches."""

from __future__ import annotations

import re

from ...chars.charset import CODE_POINTS, CharSet
from ...tree.errors import PatternError, Untranslatable
from ...tree.walking import deeper
from ..emacs.sets import Bracket
from .lisp import LAST_CHARACTER, Datum
from .names import CLASSES, FORMS

_BEYOND_UNICODE = 0x3FFEFF  # a set that holds this is written as the negation of the rest


def starts_with_caret(bracket: Bracket) -> bool:
    """Emacs 28 writes the lone range from `^` to `a` as `[^-a]`, which is another set."""
    edges = bracket.chars.edges
    is_one_range = len(edges) == 2 and len(bracket.chars) > 1 and not (bracket.classes or bracket.negated)
    return is_one_range and edges[0] == ord("^")


def form_name(datum: Datum) -> str | None:
    return FORMS.get(datum.head or "")


def text_of(datum: Datum) -> str | None:
    """The text of a string or a character."""
    if not isinstance(datum.value, int):
        return datum.string
    if not 0 <= datum.value < CODE_POINTS:
        raise PatternError(f"{datum.value} is not a character of Unicode", datum.where)
    return chr(datum.value)


def listed(arguments: list[Datum]) -> Bracket:
    """The arguments of `any`."""
    ranges, classes = [], []
    for datum in arguments:
        if datum.name in CLASSES:
            classes.append(CLASSES[datum.name])
        elif (text := text_of(datum)) is not None:
            ranges += [(ord(run[0]), ord(run[-1]), datum) for run in re.findall("(?s).-.|.", text)]
        else:
            ranges.append((*_pair(datum), datum))
    for first, last, datum in ranges:
        if first > last:
            raise PatternError("this range runs backwards", datum.where)
    pairs = [(first, min(last, CODE_POINTS - 1)) for first, last, _ in ranges if first < CODE_POINTS]
    return Bracket(CharSet.from_ranges(pairs), tuple(dict.fromkeys(classes)))


def _pair(datum: Datum) -> tuple[int, int]:
    match datum.items:
        case [Datum(int(first)), dot, Datum(int(last))] if dot.name == "." and 0 <= first <= LAST_CHARACTER:
            if 0 <= last <= LAST_CHARACTER:
                return first, last
    raise PatternError("any takes characters, strings, classes and ranges such as (?a . ?z)", datum.where)


def is_plain_set(root: Datum) -> bool:
    """Whether `combined` can take it."""
    pending = [root]
    while pending:
        name = form_name(datum := pending.pop())
        if name in ("not", "or", "intersection"):
            pending += datum.items[1:]
        elif any(each.name for each in datum.items[1:]) if name == "any" else len(text_of(datum) or "") != 1:
            return False
    return True


async def combined(datum: Datum) -> Bracket:
    name, arguments = form_name(datum), datum.items[1:]
    if name in ("or", "intersection") or (name == "not" and len(arguments) == 1):
        parts = [await deeper(combined(each)) for each in arguments]
        if name == "intersection":
            return _union([part.inverse() for part in parts]).inverse()
        return _union(parts) if name == "or" else parts[0].inverse()
    if not is_plain_set(datum) or name == "not":
        raise PatternError("a set operation takes only characters, and sets that name no class", datum.where)
    for first, last in [_pair(each) for each in arguments if each.items]:
        if first <= _BEYOND_UNICODE <= last:
            raise Untranslatable("cannot read a set operation on a range that runs past Unicode", datum.where)
    return listed(arguments if name else [datum])


def _union(parts: list[Bracket]) -> Bracket:
    chars = CharSet.union([~part.chars if part.negated else part.chars for part in parts])
    return Bracket(~chars, negated=True) if any(part.negated for part in parts) else Bracket(chars)
