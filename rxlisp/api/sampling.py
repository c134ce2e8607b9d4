"""`samples`"""

from __future__ import annotations

import operator
from random import Random
from typing import Any

from ..automata import sampling
from ..automata.alphabet import as_subject
from ..tree.errors import MatchTimeout
from ..tree.nodes import Tree
from .expanded import pattern_of
from .trees import to_tree

_SECONDS_FOR_A_TEXT = 2


def samples(
    pattern: Any, count: int = 10, seed: int = 0, *, rejected: bool = False, binary: bool = False
) -> list[Any]:
    """Up to `count` varied texts that `pattern` matches in full; with `rejected`, near misses.

    `pattern` is a `Pattern`, or anything that `compile` takes. The same `seed` gives the same texts.
    """
    if operator.index(count) < 0:
        raise ValueError(f"count must be 0 or more, not {count}")
    return samples_of(to_tree(pattern, binary=binary), count, seed, rejected=rejected)


def samples_of(tree: Tree, count: int = 10, seed: int = 0, *, rejected: bool = False) -> list[Any]:
    pattern = pattern_of(tree)
    is_too_slow = False

    def verdict(text: str) -> bool | None:
        nonlocal is_too_slow
        if is_too_slow:
            return None
        try:
            return pattern.fullmatch(as_subject(text, tree), timeout=_SECONDS_FOR_A_TEXT) is not None
        except MatchTimeout:
            is_too_slow = True
            return None

    def matches(text: str) -> bool:
        return verdict(text) is True

    if rejected:
        texts = sampling.near_misses(tree, count, Random(seed), matches, lambda text: verdict(text) is False)
    else:
        texts = sampling.matching(tree, count, Random(seed), matches)
    return [as_subject(text, tree) for text in texts]


samples.__module__ = "rxlisp"
