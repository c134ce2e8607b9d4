"""Classes of characters that a pattern cannot tell apart, and which characters read best."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice, pairwise
from typing import Any
from unicodedata import bidirectional

from ..chars.charset import BYTES, EVERYTHING, CharSet
from ..tree.nodes import Tree
from .budget import Budget

LETTERS_AND_DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
PLAIN = LETTERS_AND_DIGITS + "!-_ .,:;/=+#@&*?%$~^|<>()[]{}'`\"\\"
_BEST_FIRST = PLAIN + "\n\t\r"
_NOT_SURROGATES = ~CharSet((0xD800, 0xE000))
_MOST_LOOKED_AT = 400
_STEPS_FOR_A_CLASS = 30


def universe(*, binary: bool) -> CharSet:
    return BYTES if binary else EVERYTHING


def as_subject(text: str, tree: Tree) -> Any:
    return text.encode("latin-1") if tree.binary else text


def readable(chars: CharSet) -> str:
    """Some members of a set, of the most readable kind that it has, best first."""
    if plain := "".join(char for char in _BEST_FIRST if ord(char) in chars):
        return plain.rstrip("\n\t\r") or plain
    some = [chr(code) for code in islice((chars & _NOT_SURROGATES) or chars, _MOST_LOOKED_AT)]
    return "".join([*filter(_is_plain_letter, some)] or [*filter(str.isprintable, some)] or some)


def _is_plain_letter(char: str) -> bool:
    """One that runs right to left would move the marks that are drawn under it."""
    return char.isalnum() and bidirectional(char) == "L"


def _rank(char: str) -> tuple[int, bool, str]:
    return _BEST_FIRST.index(char) if char in _BEST_FIRST else len(_BEST_FIRST), not char.isprintable(), char


class Alphabet:
    """A set of classes is a mask of bits. The lowest is the most readable; the highest is the text's end."""

    def __init__(self, sets: Iterable[CharSet], budget: Budget, *, binary: bool) -> None:
        distinct = list(dict.fromkeys([universe(binary=binary), *sets]))
        flips: dict[int, int] = defaultdict(int)
        for index, chars in enumerate(distinct):
            for edge in chars.edges:
                flips[edge] ^= 1 << index
        edges: dict[int, list[int]] = defaultdict(list)
        inside = 0
        for start, stop in pairwise(sorted(flips)):
            inside ^= flips[start]
            if inside & 1:
                edges[inside] += (start, stop)
        budget.spend(len(flips) + sum(_STEPS_FOR_A_CLASS + inside.bit_count() for inside in edges))
        members = {inside: readable(CharSet(each)) for inside, each in edges.items()}
        order = sorted(members, key=lambda inside: _rank(members[inside][0]))
        self._members = [members[inside] for inside in order]
        self.end = 1 << len(order)
        self.any = self.end - 1
        self.masks = dict.fromkeys(distinct, 0)
        for number, inside in enumerate(order):
            for bit in bits(inside):
                self.masks[distinct[bit.bit_length() - 1]] |= 1 << number

    def members(self, mask: int) -> str:
        """Readable characters of the best class in `mask`."""
        return self._members[lowest(mask).bit_length() - 1]

    def spell(self, masks: Iterable[int]) -> str:
        return "".join(self.members(mask)[0] for mask in masks)


def lowest(mask: int) -> int:
    return mask & -mask


def bits(mask: int) -> Iterable[int]:
    while mask:
        yield (bit := lowest(mask))
        mask ^= bit
