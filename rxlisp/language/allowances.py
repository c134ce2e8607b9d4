"""`; rxlisp: allow CODE` silences one finding: on its own line if code comes before it, else on the next."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import takewhile

from ..syntax.reader import comments, read
from ..tree.errors import Doubt
from ..tree.places import Source, Span

# Users write these in comments and in editor settings, so none is ever renamed.
GROWTH_CODES = ("exponential-time", "polynomial-time", "unknown-time")  # looked for only on request
CODES = (
    "error",
    "duplicate-alternative",
    "unreachable-alternative",
    "nested-repeat",
    "repeated-position",
    "empty-repeat",
    "needless-repeat",
    "overlapping-set",
    "odd-range",
    "after-end",
    "before-start",
    "unset-capture",
    "bare-dot",
    "regex-in-string",
    "stray-percent",
    "text-as-set",
    "name-as-text",
    "empty-body",
    "posix-class",
    "word-edge",
    "set-operator",
    "spaced-count",
    "miscounted-width",
    "bytes-engine",
    "unused-definition",
    "unused-import",
    "not-linear",
    *GROWTH_CODES,
    "unused-allow",
)
_MARK = ["rxlisp:", "allow"]
_MOST_WARNINGS = 20


def notes_in(source: Source) -> list[tuple[Span, str]]:
    """The comments of a text that reads, if any of them may be an allowance."""
    found = comments(read(source, lambda error: None)) if _MARK[0] in source.text else []
    return [(each.where, each.text) for each in found if isinstance(each.where, Span)]


def silence(
    findings: Iterable[tuple[str, Span]], notes: Iterable[tuple[Span, str]]
) -> tuple[set[int], list[tuple[str, Span]]]:
    """The indexes of the findings that `notes` allow, and each allowance that silenced nothing."""
    starts = sorted((where.start, index, code, where.source) for index, (code, where) in enumerate(findings))
    silenced: set[int] = set()
    unused = []
    for where, comment in notes:
        for allowed in _codes(comment):
            start, end = _reach(where)
            for _, index, code, source in starts[bisect_left(starts, (start,)) : bisect_left(starts, (end,))]:
                if code == allowed != "error" and source is where.source and index not in silenced:
                    silenced.add(index)
                    break
            else:
                unused.append((allowed, where))
    return silenced, [each for each in unused if each[0] not in GROWTH_CODES]


def warn_of(doubts: Iterable[Doubt]) -> None:
    """Warns once of each doubt that no comment allows. A definition's doubts arise again at every use."""
    distinct = list({_identity(doubt): doubt for doubt in doubts}.values())
    placed = [(doubt, doubt.where) for doubt in distinct if isinstance(doubt.where, Span)]
    notes = [note for source in {where.source for _, where in placed} for note in notes_in(source)]
    silenced, _ = silence([(doubt.code, where) for doubt, where in placed], notes)
    allowed = {placed[index][0] for index in silenced}
    for doubt in [each for each in distinct if each not in allowed][:_MOST_WARNINGS]:
        doubt.warn()


def _identity(doubt: Doubt) -> tuple[object, ...]:
    where = doubt.where
    return (doubt.code, where.source, where.start) if isinstance(where, Span) else (doubt.message, where)


def _codes(comment: str) -> Iterator[str]:
    """The words after the mark, for as long as they are codes. What follows is a reason."""
    words = [word.rstrip(",;.") for word in comment.strip(";#| ").split()]
    if words[:2] == _MARK and words[2:]:
        yield words[2].rstrip(":")
        yield from takewhile(CODES.__contains__, (word.rstrip(":") for word in words[3:]))


def _reach(comment: Span) -> tuple[int, int]:
    """The offsets of the line that a comment speaks of."""
    text = comment.source.text
    start = text.rfind("\n", 0, comment.start) + 1
    end = _line_end(text, comment.end)
    if (text[start : comment.start] + text[comment.end : end]).strip():
        return start, end
    while end < len(text):
        start, end = end + 1, _line_end(text, end + 1)
        if text[start:end].lstrip()[:1] not in ("", ";", "#"):
            break
    return start, end


def _line_end(text: str, at: int) -> int:
    end = text.find("\n", at)
    return len(text) if end < 0 else end
