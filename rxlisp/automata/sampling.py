"""Texts that a pattern matches in full, and near misses."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from random import Random

from ..engine.compile.lowering import lower
from ..tree.nodes import Tree
from .alphabet import PLAIN
from .drafts import Drafter
from .walks import walks

Judge = Callable[[str], bool]

_SPARE_TRIES = 300
_TRIES_FOR_EACH = 30
_WALKS_FOR_EACH = 5
_MOST_WORK = 500_000  # and as much again for each hundred texts


def matching(tree: Tree, count: int, random: Random, matches: Judge) -> list[str]:
    """Up to `count` distinct texts that `matches` accepts. Those that take a new alternative come first."""
    pattern = lower(tree)
    drafter = Drafter(pattern, random)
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
    found = list(novel | others)[:count]
    if not all(verdicts.values()):  # assertions were in the way
        _top_up(found, count, walks(pattern, random, matching=True), matches)
    return found


def near_misses(tree: Tree, count: int, random: Random, matches: Judge, rejects: Judge) -> list[str]:
    """Up to `count` distinct texts that `rejects` accepts, each one edit from a match if it can be."""
    origins = matching(tree, count, random, matches) or [""]
    found: dict[str, None] = {}
    for tries in range(_SPARE_TRIES + _TRIES_FOR_EACH * count):
        if len(found) == count:
            break
        text = _edited(origins[tries % len(origins)], random, PLAIN if tries < _SPARE_TRIES else "\n\t\0é")
        if text not in found and (not tree.binary or max(text, default="") <= "\xff") and rejects(text):
            found[text] = None
    texts = list(found)
    if not texts:
        _top_up(texts, count, walks(lower(tree), random, matching=False), rejects)
    return texts


def _top_up(found: list[str], count: int, texts: Iterator[str], judge: Judge) -> None:
    if len(found) < count:
        known = set(found)
        fresh = dict.fromkeys(text for text in islice(texts, _WALKS_FOR_EACH * count) if text not in known)
        found += islice(filter(judge, fresh), count - len(found))


def _edited(text: str, random: Random, strangers: str) -> str:
    at = random.randint(0, len(text))
    head, char, tail = text[:at], text[at : at + 1], text[at + 1 :]
    other = random.choice(strangers)
    middles = ("", other, other + char, char * 2, char.swapcase())
    return random.choice([head, *(head + middle + tail for middle in middles)])
