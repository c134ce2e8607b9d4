"""Where a parenthesis or a quote was lost. The reader finds out far from there, but the layout shows it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ..tree.errors import PatternError
from ..tree.places import Span
from .forms import Form, List

_WIDEST_INDENT = 400


def unclosed_list(outermost: List) -> PatternError | None:
    """Blames the first list that holds a line which is indented as if the list had ended."""
    found = [
        (after.start, opener, before)
        for form in _lists(outermost)
        for before, after in pairwise(_spans(form.items))
        if _starts_line(after) and _is_outside(after, opener := _span(form))
    ]
    if not found:
        return None
    _, opener, before = min(found, key=lambda each: each[0])
    last = Span(before.source, before.end, before.end)
    fix = f"going by the indentation, add a ')' at the end of line {last.line}"
    if opener.line == last.line:
        return PatternError(f"this '(' is never closed; {fix}", opener)
    return PatternError(f"the '(' on line {opener.line} is never closed; {fix}", last)


def closed_early(document: List) -> PatternError | None:
    """Blames the first list that is followed by a line which is indented as if the list went on."""
    forms = document.items
    first = max((index for index, form in enumerate(forms) if _indent(_span(form)) == 0), default=0)
    found = [
        (_span(before).end, _span(before), after)
        for form in _lists(List(forms[first:], document.where))
        for before, after in zip(form.items, _spans(form.items[1:]), strict=False)
        if isinstance(before, List) and _starts_line(after) and _indent(after) > _column(_span(before)) >= 0
    ]
    if not found:
        return None
    end, closed, after = min(found, key=lambda each: each[0])
    message = (
        f"this ')' ends the list from line {closed.line}, though line {after.line} is indented as its part"
    )
    return PatternError(f"{message}; remove it, or add a '(' before it", Span(closed.source, end - 1, end))


def is_runaway(string: Span) -> bool:
    """Whether a string runs over a line end to a quote that looks like the start of another."""
    text, end = string.source.text, string.end
    return "\n" in string.text and (text[end - 2] in " \t\n(" or text[end : end + 1] not in " \t\n)")


def _lists(root: List) -> Iterator[List]:
    pending = [root]
    while pending:
        yield (form := pending.pop())
        pending += [item for item in form.items if isinstance(item, List)]


def _span(form: Form) -> Span:
    assert isinstance(form.where, Span)
    return form.where


def _spans(forms: list[Form]) -> list[Span]:
    return [_span(form) for form in forms]


def _before(where: Span) -> str | None:
    """The text to the left of a place, unless its line is too long to have been laid out."""
    text = where.source.text[max(0, where.start - _WIDEST_INDENT) : where.start]
    line = text.rpartition("\n")[2]
    return line.expandtabs() if len(line) < _WIDEST_INDENT else None


def _column(where: Span) -> int:
    return -1 if (line := _before(where)) is None else len(line)


def _indent(where: Span) -> int:
    """The column of a place that starts its line, and otherwise -1."""
    return -1 if (line := _before(where)) is None or line.strip() else len(line)


def _starts_line(where: Span) -> bool:
    return _indent(where) >= 0


def _is_outside(item: Span, opener: Span) -> bool:
    """An item may hang to the left of a list that opens late in its line, but not as far as the line."""
    line = _before(opener)
    return line is not None and (
        _indent(item) == len(line) or _indent(item) <= len(line) - len(line.lstrip())
    )
