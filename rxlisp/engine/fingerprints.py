"""The first few characters of whatever a node can match, reduced to the bytes that a vector search compares.

A mask stands for one character. Bit `c` is set if Latin-1 character `c` can stand there, and bit
`256 + key(c)` for any other character `c`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

from ..chars.charset import CharSet
from ..tree.nodes import Alt, Atomic, Capture, Node, Seq, Text
from .compile.core import Loop, OneOf, set_of_char
from .facts import ZERO_WIDTH

LONGEST = 16
LATIN_1 = (1 << 256) - 1
_MOST = 32


class Fingerprint(NamedTuple):
    masks: tuple[int, ...]
    whole: bool  # the masks cover the whole match, so what comes next can be added


_NOTHING = [Fingerprint((), True)]
_UNKNOWN = [Fingerprint((), False)]


def key(code: int) -> int:
    """One byte for a character, as in `native/scan.h`. The factor moves Greek and Cyrillic off ASCII."""
    return (code + 32 * (code >> 8)) % 256


@lru_cache(maxsize=4096)
def _mask(chars: CharSet) -> int:
    mask = 0
    for first, last in chars.ranges():
        if first < 256:
            mask |= (2 << min(last, 255)) - (1 << first)
        beyond = range(max(first, 256), last + 1)
        if len(beyond) >= 256 or mask >> 256 == LATIN_1:
            return mask | LATIN_1 << 256
        for code in beyond:
            mask |= 1 << 256 + key(code)
    return mask


def fingerprints(node: Node) -> list[Fingerprint]:
    """Every match of `node` begins with one of these."""
    match node:
        case Text(text):
            return [
                Fingerprint(tuple(_mask(set_of_char(char)) for char in text[:LONGEST]), len(text) < LONGEST)
            ]
        case OneOf(chars):
            return [Fingerprint((_mask(chars),), True)]
        case Seq(items):
            return in_turn(map(fingerprints, items))
        case Alt(items):
            return fewer([each for item in items for each in fingerprints(item)], _MOST)
        case Capture() | Atomic():
            return fingerprints(node.body)
        case Loop():
            return in_turn(_passes(node))
    return _NOTHING if isinstance(node, ZERO_WIDTH) else _UNKNOWN


def _passes(loop: Loop) -> Iterator[list[Fingerprint]]:
    body = fingerprints(loop.body)
    yield from [body] * min(loop.min, LONGEST)
    if loop.min > LONGEST:
        yield _UNKNOWN
    elif loop.max == loop.min + 1:
        yield _NOTHING + body
    elif loop.max != loop.min:
        yield _NOTHING + [Fingerprint(each.masks, False) for each in body]


def in_turn(parts: Iterable[list[Fingerprint]]) -> list[Fingerprint]:
    so_far = _NOTHING
    for part in parts:
        longer = [
            Fingerprint(
                (head.masks + tail.masks)[:LONGEST], tail.whole and len(head.masks + tail.masks) < LONGEST
            )
            for head in so_far
            if head.whole
            for tail in part
        ]
        so_far = fewer([head for head in so_far if not head.whole] + longer, _MOST)
        if not any(each.whole for each in so_far):
            break
    return so_far


def fewer(prints: list[Fingerprint], most: int) -> list[Fingerprint]:
    """At most `most` that cover the same texts and more. Sorting puts alike ones together before merging."""
    prints = sorted(set(prints))
    size = -(-len(prints) // most)
    return prints if size <= 1 else [_merged(prints[at : at + size]) for at in range(0, len(prints), size)]


def _merged(prints: list[Fingerprint]) -> Fingerprint:
    masks = tuple(reduce(or_, column) for column in zip(*(each.masks for each in prints), strict=False))
    return Fingerprint(masks, all(each.whole and len(each.masks) == len(masks) for each in prints))
