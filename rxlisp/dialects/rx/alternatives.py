"""An `or` of nothing but strings takes the longest that matches, whatever their order."""

from __future__ import annotations

from collections.abc import Iterator

from ...chars.folding import backref_table


def prefix_pairs(words: list[str], *, folded: bool) -> Iterator[tuple[int, int]]:
    """The places of each word and of each longer one that starts with it."""
    keys = [word.translate(backref_table("emacs")) for word in words] if folded else words
    shorter: list[int] = []
    for at in sorted(
        {word: at for at, word in reversed(list(enumerate(words)))}.values(), key=keys.__getitem__
    ):
        while shorter and not keys[at].startswith(keys[shorter[-1]]):
            shorter.pop()
        yield from ((each, at) for each in shorter if len(keys[each]) < len(keys[at]))
        shorter.append(at)


def is_longest_first(words: list[str], *, folded: bool) -> bool:
    """Whether trying them in this order gives what Emacs does."""
    pairs = prefix_pairs(words, folded=folded)
    return all(short > long and words[long].startswith(words[short]) for short, long in pairs)
