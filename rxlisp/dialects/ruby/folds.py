"""Ruby ignores case by the full foldings, under which one character can equal several: `ß` and `ss`."""

from __future__ import annotations

from functools import cache

from ...chars.charset import CharSet
from ...tree.errors import Untranslatable
from ...tree.nodes import Alt, Node, Repeat, Text
from ...tree.places import Span
from ...tree.sequences import sequence, tidy

_BLOCKS = (range(0xDF, 0x600), range(0x1E00, 0x2000), range(0xFB00, 0xFB18))  # they hold all such characters
_LONGEST_FOLD = 3
_LONGEST_JOINED = 100
_LONGEST_OVERLAP = 8  # the ways to cut `ssss…` into `s` and `ss` grow exponentially


@cache
def long_folds() -> dict[str, str]:
    """Each folding of several characters, and a character that has it."""
    chars = [chr(code) for block in _BLOCKS for code in block]
    return {folded: char for char in reversed(chars) if len(folded := char.casefold()) > 1}


@cache
def folding_long() -> CharSet:
    """The characters that fold to several."""
    return CharSet.of(
        "".join(chr(code) for block in _BLOCKS for code in block if len(chr(code).casefold()) > 1)
    )


@cache
def _joints() -> set[str]:
    return {folded[at : at + 2] for folded in long_folds() for at in range(len(folded) - 1)}


def may_join(before: str, after: str) -> bool:
    """Whether one character could stand for both of these neighbours."""
    return (before + after).casefold() in _joints()


def with_long_folds(text: str, where: Span) -> Node:
    """What `text` matches, for use where case is ignored one character at a time."""
    folded = text.casefold()
    plain = text if len(folded) == len(text) else folded
    items: list[Node] = []
    start = 0
    for end in range(1, len(plain) + 1):
        if end == len(plain) or folded[end - 1 : end + 1] not in _joints():
            if end - start > _LONGEST_OVERLAP:
                reason = "in Ruby, too many runs of its letters can each match one character, as ss does ß"
                raise Untranslatable(f"this cannot be translated: {reason}", where)
            texts = [Text(way, where) for way in _spellings(plain[start:end])]
            items.append(texts[0] if len(texts) == 1 else Alt(texts, where=where))
            start = end
    return sequence(tidy(items))


def joined_copies(node: Node) -> Node | None:
    """Ruby makes one text of the required copies of a text, so `s{2}` matches `ß`."""
    match node:
        case Repeat(fewest, most, greedy, Text(text) as body, where=Span() as where):
            is_one_piece = text and "(?:" not in where.text.lstrip("(?:")  # unlike `(?:s(?:)){2}`
            if is_one_piece and len(text) * fewest <= _LONGEST_JOINED and may_join(text[-1], text[0]):
                rest = [] if most == fewest else [Repeat(0, most and most - fewest, greedy, body, where)]
                return sequence([with_long_folds(text * fewest, where), *rest])
    return None


def _spellings(text: str) -> list[str]:
    ways: list[list[str]] = [[""]]  # to spell the first 0, 1, 2… characters
    for end in range(1, len(text) + 1):
        ways.append([way + text[end - 1] for way in ways[-1]])
        for start in range(max(0, end - _LONGEST_FOLD), end - 1):
            if char := long_folds().get(text[start:end].casefold()):
                ways[-1] += [way + char for way in ways[start]]
    return ways[-1]


def are_all_spellings(texts: list[str]) -> bool:
    """Whether these are just what the first of them matches."""
    return len(texts[0]) <= _LONGEST_OVERLAP and texts[0].isascii() and texts == _spellings(texts[0])


def runs_matched_by(chars: CharSet, where: Span) -> list[Node]:
    """The runs of several characters that a set with these members matches too."""
    folds = sorted(
        {chr(code).casefold() for code in chars & folding_long()}, key=lambda fold: (len(fold), fold)
    )
    return [Text(way, where) for fold in folds for way in _spellings(fold) if len(way) > 1]
