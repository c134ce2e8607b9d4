"""`; rxlisp: allow CODE` silences one finding: on its own line if code comes before it, else on the next."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import takewhile

from ...language.hints import did_you_mean
from ...tree.places import Span
from .findings import CODES, Finding

_MARK = ["rxlisp:", "allow"]


def apply(findings: list[Finding], comments: Iterable[tuple[Span, str]]) -> list[Finding]:
    """The findings that are left, and one for each allowance that silenced nothing."""
    left = list(findings)
    for where, comment in comments:
        for code in _codes(comment):
            start, end = _reach(where)
            silenced = (
                each for each in left if each.code == code != "error" and start <= each.where.start < end
            )
            if finding := next(silenced, None):
                left.remove(finding)
            else:
                left.append(_unused(where, code))
    return left


def _codes(comment: str) -> Iterator[str]:
    """The words after the mark, for as long as they are codes. What follows is a reason."""
    words = [word.rstrip(",;.") for word in comment.strip(";#| ").split()]
    if words[:2] == _MARK and words[2:]:
        yield words[2].rstrip(":")
        yield from takewhile(CODES.__contains__, (word.rstrip(":") for word in words[3:]))


def _reach(comment: Span) -> tuple[int, int]:
    """The offsets of the line that a comment speaks of."""
    text = comment.source.text + "\n"
    start = text.rfind("\n", 0, comment.start) + 1
    end = text.index("\n", comment.end)
    if (text[start : comment.start] + text[comment.end : end]).strip():
        return start, end
    while end + 1 < len(text):
        start, end = end + 1, text.index("\n", end + 1)
        if text[start:end].lstrip()[:1] not in ("", ";", "#"):
            break
    return start, end


def _unused(where: Span, code: str) -> Finding:
    if code not in CODES:
        message = f"there is no code {code!r}{did_you_mean(code, CODES)}"
        return Finding(where, "unused-allow", message, "write the code that the finding shows")
    return Finding(where, "unused-allow", f"there is no {code} finding to allow here", "remove the comment")
