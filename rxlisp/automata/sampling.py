"""Texts that a pattern matches in full, and near misses."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from ..engine.compile.lowering import lower
from ..tree.nodes import Tree
from .alphabet import PLAIN
from .drafts import Drafter

Judge = Callable[[str], bool]

_SPARE_TRIES = 300
_TRIES_FOR_EACH = 30
_MOST_WORK = 500_000  # and as much again for each hundred texts


def matching(tree: Tree, count: int, random: Random, matches: Judge) -> list[str]:
    """Up to `count` distinct texts that `matches` accepts. Those that take a new alternative come first."""
    drafter = Drafter(lower(tree).root, random, binary=tree.binary)
    verdicts: dict[str, bool] = {}
    novel: dict[str, None] = {}
    others: dict[str, None] = {}
    for tries in range(_SPARE_TRIES + _TRIES_FOR_EACH * count):
        is_enough = len(novel if drafter.unreached else novel | others) >= count
        if is_enough or drafter.work > _MOST_WORK * (1 + count / 100):
            break
        # An alternative may be impossible, so not every draft goes after one.
        if draft := drafter.draft(steered=tries % 3 < 2):
            text, taken = draft
            if text not in verdicts:
                verdicts[text] = matches(text)
            if verdicts[text]:
                (novel if taken & drafter.unreached else others)[text] = None
                drafter.unreached &= ~taken
    return list(novel | others)[:count]


def near_misses(tree: Tree, count: int, random: Random, matches: Judge, rejects: Judge) -> list[str]:
    """Up to `count` distinct texts that `rejects` accepts, each one edit from a match if there is any."""
    origins = matching(tree, count, random, matches) or [""]
    found: dict[str, None] = {}
    for tries in range(_SPARE_TRIES + _TRIES_FOR_EACH * count):
        if len(found) == count:
            break
        text = _edited(origins[tries % len(origins)], random, PLAIN if tries < _SPARE_TRIES else "\n\t\0é")
        if text not in found and (not tree.binary or max(text, default="") <= "\xff") and rejects(text):
            found[text] = None
    return list(found)


def _edited(text: str, random: Random, strangers: str) -> str:
    at = random.randint(0, len(text))
    head, char, tail = text[:at], text[at : at + 1], text[at + 1 :]
    other = random.choice(strangers)
    middles = ("", other, other + char, char * 2, char.swapcase())
    return random.choice([head, *(head + middle + tail for middle in middles)])
