"""Sets that name a character twice, or more characters than were meant."""

from __future__ import annotations

from collections.abc import Iterator
from string import ascii_lowercase, ascii_uppercase, digits

from ...chars.charset import EMPTY, CharSet
from ...syntax.strings import quote
from ...tree.classes import resolve
from ...tree.modes import Modes
from ...tree.nodes import CharClass, Complement, Frontier, Members, Range, SetOperation, Union
from ...tree.places import Span
from .. import phrases
from .findings import Flaw
from .sites import Site

_KINDS = (digits, ascii_uppercase, ascii_lowercase)
_ALPHANUMERIC = "".join(_KINDS)


def members(site: Site) -> Iterator[Flaw]:
    node = site.node.set if isinstance(site.node, Frontier) else site.node
    if isinstance(node, CharClass):
        # `[a-zA-Z]` is no slip, even where case is ignored.
        yield from _in_class(node, site.modes._replace(case="case"))


def _in_class(root: CharClass, modes: Modes) -> Iterator[Flaw]:
    pending = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, Range):
            yield from _odd_range(node)
        elif isinstance(node, Members) and node is root:
            yield from _overlaps((node,), modes)
        elif isinstance(node, SetOperation):
            if isinstance(node, Union | Complement):
                yield from (_at_set(flaw, node) for flaw in _overlaps(node.items, modes))
            pending += reversed(node.items)


def _odd_range(node: Range) -> Iterator[Flaw]:
    ends = node.first + node.last
    by_number = isinstance(node.where, Span) and "\\" in node.where.text
    if by_number or any(char not in _ALPHANUMERIC for char in ends):
        return
    inside = [chr(code) for code in range(ord(node.first), ord(node.last) + 1)]
    if strays := "".join(char for char in inside if char not in _ALPHANUMERIC):
        parts = [[char for char in kind if char in inside] for kind in _KINDS]
        meant = " and ".join(f"{part[0]}-{part[-1]}" for part in parts if part)
        message = f"{phrases.characters(node)} also holds {quote(strays)}"
        yield Flaw(node, "odd-range", message, f"write separate ranges: {meant}")


def _overlaps(items: tuple[CharClass, ...], modes: Modes) -> Iterator[Flaw]:
    """Larger members come first, so that the blame falls on the one that can go."""
    classes = [(item, resolve(item, modes) or EMPTY) for item in items if not isinstance(item, Members)]
    held = in_ranges = EMPTY
    for item, chars in sorted(classes, key=lambda pair: -len(pair[1])):
        if chars and chars <= held:
            yield Flaw(
                item, "overlapping-set", f"the set already holds {phrases.characters(item)}", "remove it"
            )
        elif isinstance(item, Range) and not chars.isdisjoint(in_ranges):
            message = f"{phrases.characters(item)} overlaps another range of the set"
            yield Flaw(item, "overlapping-set", message, "join the two ranges")
        held |= chars
        if isinstance(item, Range):
            in_ranges |= chars
    yield from _repeated_characters([item for item in items if isinstance(item, Members)], held)


def _repeated_characters(items: list[Members], held: CharSet) -> Iterator[Flaw]:
    seen: set[str] = set()
    for item in items:
        again: dict[str, None] = {}
        for char in item.chars:
            if char in seen or ord(char) in held:
                again[char] = None
            seen.add(char)
        if again:
            fix = "a set is single characters: for words, use alternatives" if "|" in again else "remove it"
            yield Flaw(item, "overlapping-set", f"the set already holds {quote(''.join(again))}", fix)


def _at_set(flaw: Flaw, whole: CharClass) -> Flaw:
    """A member that came from a definition is not at fault where it was defined."""
    inner, outer = flaw.node.where, whole.where
    if not (isinstance(inner, Span) and isinstance(outer, Span)):
        return flaw
    written_inside = inner.source is outer.source and outer.start <= inner.start < outer.end
    return flaw if written_inside else flaw._replace(node=whole)
