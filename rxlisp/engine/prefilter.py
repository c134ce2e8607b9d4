"""Choosing what to skip ahead to: the rarest stretch of characters that every match must contain."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache
from math import prod

from ..chars.charset import CharSet
from ..tree.nodes import Node, Text
from .compile.core import ForwardLookbehind, Lookaround
from .compile.instructions import UNBOUNDED
from .facts import alphabet, longest, steps_of
from .fingerprints import LATIN_1, LONGEST, Fingerprint, fewer, fingerprints, in_turn

_BUCKETS = 8
_MOST_PROBES = 4
_WIDEST_LOOKBEHIND = 1000
_MOST_STEPS = 24  # how far into the pattern to look

# Costs, as multiples of the time that the DFA takes over one character.
_PROBE_COST = 0.012
_HIT_COST = 12
_CANDIDATE_COST = 30
_WORTHWHILE = 6.0  # generous: the shares are guesses, and a filter that does not pay rests

# The rough share of each character in prose and source code. A wrong guess costs time, never an answer.
_SHARES = {
    " ": 0.16,
    "e": 0.09,
    "taoinsr": 0.055,
    "hldu\n": 0.03,
    "cmfpgwyb.,": 0.016,
    "vk012_-'\"()=:/TISAE": 0.006,
    "3456789CRNOLMPDWHB;#\t[]": 0.003,
    "xjqzFGUYKV<>{}*+!?\\": 0.0015,
}
_SHARE_OF_CODE = {ord(char): share for chars, share in _SHARES.items() for char in chars}
_RARE = 0.0004
_SHARE_IN_OWN_SCRIPT = 0.025
_CLUMPING = 1.5  # neighbours in real text agree more often than chance would have it


def _bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


@lru_cache(maxsize=4096)
def _share(mask: int) -> float:
    latin = sum(_SHARE_OF_CODE.get(code, _RARE) for code in _bits(mask & LATIN_1))
    # A pattern that spells out another script is probably run on text in that script.
    beyond = (mask >> 256).bit_count() * (_RARE if latin else _SHARE_IN_OWN_SCRIPT)
    return float(1 - (1 - min(1.0, latin + beyond)) ** _CLUMPING)


class Filter:
    """A vector search. It tests the characters at `offsets` first, then all `length` of them."""

    def __init__(self, prints: list[Fingerprint], wide: bool) -> None:
        self.length = min((len(each.masks) for each in prints), default=1)
        cut = [
            tuple(mask if wide else mask & LATIN_1 for mask in each.masks[: self.length]) for each in prints
        ]
        possible = [Fingerprint(masks, False) for masks in cut if all(masks)]
        self.buckets = [each.masks for each in fewer(possible, _BUCKETS)]
        self._shares = [[_share(mask) for mask in masks] for masks in self.buckets]
        self.offsets: list[int] = []
        while len(self.offsets) < min(self.length, _MOST_PROBES):
            best = min(self._unused_offsets(), key=lambda offset: self._passing([*self.offsets, offset]))
            if self.offsets and self._probing_cost([*self.offsets, best]) >= self._probing_cost(self.offsets):
                break
            self.offsets.append(best)
        self.candidates = self._passing(list(range(self.length)))
        self.cost = self._probing_cost(self.offsets) + _CANDIDATE_COST * self.candidates

    def _unused_offsets(self) -> list[int]:
        """The farthest from those in use first, since distant characters say more about each other."""
        unused = [offset for offset in range(self.length) if offset not in self.offsets]
        return sorted(
            unused, key=lambda offset: -min((abs(offset - used) for used in self.offsets), default=0)
        )

    def _passing(self, offsets: list[int]) -> float:
        return sum(prod(shares[offset] for offset in offsets) for shares in self._shares)

    def _probing_cost(self, offsets: list[int]) -> float:
        return _PROBE_COST * len(offsets) + _HIT_COST * self._passing(offsets)

    @cached_property
    def table(self) -> bytes:
        """For each offset and key, a bit for each bucket that allows it."""
        table = bytearray(256 * self.length)
        for bucket, masks in enumerate(self.buckets):
            for offset, mask in enumerate(masks):
                for key in _bits(mask & LATIN_1 | mask >> 256):
                    table[256 * offset + key] |= 1 << bucket
        return bytes(table)


class Prefilter:
    """A filter for each width of text, and the `lead` of the pattern that comes before what they find.

    `lead` gives the (characters, most) of each earlier step, last first. Going back as far as each allows
    bounds where a match can start, even one that uses a later find. What a lookbehind needs lies before the
    match, and then `shortest_lead` is negative.
    """

    def __init__(self, prints: list[Fingerprint], lead: list[Node], behind: int = 0) -> None:
        self._prints = prints
        self._steps = lead
        self.wide = Filter(prints, wide=True)
        self.shortest_lead = min(sum(step.shortest for step in lead), UNBOUNDED) - behind
        # A find inside the pattern leaves several starts to try, so it has to be clearly rarer.
        self.cost = self.wide.cost * (1.5 if lead else 1)

    @cached_property
    def narrow(self) -> Filter:
        return Filter(self._prints, wide=False)

    @cached_property
    def lead(self) -> list[tuple[CharSet, int]]:
        return [
            (alphabet(step), min(most or UNBOUNDED, UNBOUNDED))
            for step in reversed(self._steps)
            if (most := longest(step)) != 0
        ]


def choose_prefilter(root: Node) -> Prefilter | None:
    steps = [piece for step in steps_of(root) for piece in _pieces(step)][: _MOST_STEPS + LONGEST]
    of_steps = [fingerprints(step) for step in steps]
    options = [(in_turn(of_steps[index:]), steps[:index], 0) for index in range(min(len(steps), _MOST_STEPS))]
    match steps:
        case [Lookaround(False, True, ForwardLookbehind(width, most, body)), *_] if (
            most == width < _WIDEST_LOOKBEHIND
        ):
            options.append((in_turn([fingerprints(body), *of_steps]), [], width))
    prefilters = [Prefilter(*option) for option in options if all(each.masks for each in option[0])]
    best = min(prefilters, key=lambda prefilter: prefilter.cost, default=None)
    return best if best and best.cost < _WORTHWHILE else None


def _pieces(step: Node) -> list[Node]:
    """A long text in parts, so that its rarest part can be chosen."""
    if isinstance(step, Text) and len(step.text) > LONGEST:
        return [Text(step.text[at : at + LONGEST]) for at in range(0, len(step.text), LONGEST)]
    return [step]
