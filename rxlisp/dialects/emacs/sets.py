"""A set of characters in the terms that Emacs has for one."""

from __future__ import annotations

from functools import cache

from ...chars.charset import EMPTY, CharSet
from ...tree.classes import resolve
from ...tree.modes import Modes
from ...tree.nodes import CharClass
from .classes import CLASSES, LARGE_SYNTAXES, named_class, syntax_class

_LARGE_CLASSES, _SMALL_CLASSES = CLASSES[:8], CLASSES[8:15]
_MANY_EDGES = 100  # every large class has more, so a set with fewer need not load Unicode's tables
_CAPITALS = CharSet((ord("A"), ord("Z") + 1))


class Syntax(CharClass):
    __slots__ = __match_args__ = ("name", "negated")

    def __init__(self, name: str, negated: bool) -> None:
        self.name, self.negated, self.where = name, negated, None


class Bracket(CharClass):
    """What Emacs puts between brackets. It matters to `case-fold-search` which side is listed."""

    __slots__ = __match_args__ = ("chars", "classes", "negated")

    def __init__(self, chars: CharSet, classes: tuple[str, ...] = (), negated: bool = False) -> None:
        self.chars, self.classes, self.negated, self.where = chars, classes, negated, None

    def inverse(self) -> Bracket:
        return Bracket(self.chars, self.classes, not self.negated)

    def listing(self, apart: str) -> tuple[str, str]:
        """The ranges as text, and those characters of `apart` that would have stood alone or at an end."""
        texts: list[str] = []
        taken = ""
        for first, last in self.chars.ranges():
            while first <= last and chr(first) in apart:
                first, taken = first + 1, taken + chr(first)
            while first <= last and chr(last) in apart:
                last, taken = last - 1, taken + chr(last)
            few = last - first < 2
            texts += map(chr, range(first, last + 1)) if few else [f"{chr(first)}-{chr(last)}"]
        return "".join(texts), taken


def spelled(wanted: CharSet, modes: Modes) -> Syntax | Bracket:
    """The briefest way. If `modes` ignore case, `wanted` must hold every case of its members."""
    if len(wanted.edges) > _MANY_EDGES:
        for name in LARGE_SYNTAXES:
            if (chars := resolve(syntax_class(name), modes)) in (wanted, ~wanted):
                return Syntax(name, chars != wanted)
    options = (_bracket(wanted, modes), _bracket(~wanted, modes).inverse())
    return min(options, key=lambda each: (len(each.chars.edges) + len(each.classes), len(each.chars)))


def _bracket(members: CharSet, modes: Modes) -> Bracket:
    names: list[str] = []
    rest = members
    for name in _LARGE_CLASSES * (len(members.edges) > _MANY_EDGES) + _SMALL_CLASSES:
        if name == "blank" and 0x1680 not in rest:  # spares loading Unicode's tables
            continue
        chars = _members(name, modes)
        saves = len(rest.edges) - len((rest - chars).edges)
        if chars <= members and (saves > 6 or (rest == chars and not names)):
            names, rest = [*names, name], rest - chars
    if modes.fold and len((rest - _CAPITALS).edges) <= len(rest.edges):
        rest -= _CAPITALS
    return Bracket(rest, tuple(names))


@cache
def _members(name: str, modes: Modes) -> CharSet:
    return resolve(named_class(name), modes) or EMPTY
