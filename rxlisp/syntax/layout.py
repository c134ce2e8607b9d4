"""From forms to indented text.

The author's line breaks are kept, and more are added where a line would be too long. Every choice
depends only on the column and on the breaks already there, so laying out the result changes nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from ..tree.limits import Headroom
from ..tree.places import Place, Span, display_width
from .forms import Comment, Form, List, Quoted, Symbol, keyword
from .refusals import STORED_DEPTH

WIDTH = 80
_INDENT = 2
_LAST_HANGING_COLUMN = 40

_SAME_LINE, _NEW_LINE, _BLANK_LINE = range(3)


class OwnLine(Place):
    """The place of a comment that was not read from text, and stands above a form rather than after one."""

    __slots__ = ()


def lay_out(document: List, header_size: Callable[[str], int]) -> str:
    """The text of a file. `header_size(name)` arguments of a form stay beside its name, above the rest."""
    page = _Page(header_size)
    with Headroom(STORED_DEPTH):
        previous = None
        for piece in document.pieces:
            if previous:
                gap = _gap(previous, piece)
                if gap == _SAME_LINE and isinstance(piece, Comment):
                    page.write(" ")
                else:
                    page.new_line(0, gap)
            page.place(piece, 0)
            previous = piece
    return page.text() if document.pieces else ""


def _gap(previous: Form, piece: Form) -> int:
    before, after = previous.where, piece.where
    if isinstance(before, Span) and isinstance(after, Span):
        return min(after.source.text.count("\n", before.end, after.start), _BLANK_LINE)
    return _NEW_LINE if _ends_line(previous) or isinstance(after, OwnLine) else _SAME_LINE


def _ends_line(piece: Form) -> bool:
    return isinstance(piece, Comment) and piece.text.startswith(";")


def _spelling(atom: Form) -> str:
    return atom.where.text if isinstance(atom.where, Span) else atom.spelling()


def _one_line(form: Form, room: int) -> str | None:
    """The form on one line, if it holds no line break and fits in `room` columns."""
    if room <= 0 or _ends_line(form):
        return None
    if isinstance(form, Quoted):
        inner = _one_line(form.items[1], room - 1)
        return inner and "'" + inner
    if not isinstance(form, List):
        text = _spelling(form)
        return text if "\n" not in text and display_width(text) <= room else None
    parts: list[str] = []
    room -= 1
    for index, piece in enumerate(form.pieces):
        part = None if index and _gap(form.pieces[index - 1], piece) else _one_line(piece, room - 1)
        if part is None:
            return None
        parts.append(part)
        room -= display_width(part) + 1
    return f"({' '.join(parts)})" if parts or room > 0 else None


class _Page:
    def __init__(self, header_size: Callable[[str], int]) -> None:
        self.header_size = header_size
        self.lines: list[list[str]] = [[]]
        self.remarks: dict[int, str] = {}  # by line, the comment that follows code
        self.column = 0

    def write(self, text: str) -> None:
        self.lines[-1].append(text)
        _, line_feed, last = text.rpartition("\n")
        self.column = display_width(last) + (0 if line_feed else self.column)

    def new_line(self, indent: int, gap: int = _NEW_LINE) -> None:
        if gap == _BLANK_LINE:
            self.lines.append([])
        self.lines.append([" " * indent])
        self.column = indent

    def place(self, form: Form, closers: int) -> bool:
        """Writes a form that `closers` parentheses will follow. True if it fitted on the line."""
        if (text := _one_line(form, WIDTH - self.column - closers)) is not None:
            self.write(text)
        elif isinstance(form, Quoted):
            self.write("'")
            self.place(form.items[1], closers)
        elif isinstance(form, List):
            self.place_broken(form, closers)
        elif not _ends_line(form):
            self.write(_spelling(form))
        elif any(part.strip() for part in self.lines[-1]):
            self.remarks[len(self.lines) - 1] = _spelling(form).rstrip()
        else:
            self.write(_spelling(form).rstrip())
        return text is not None

    def place_broken(self, form: List, closers: int) -> None:
        pieces = form.pieces
        gaps = [_gap(previous, piece) for previous, piece in pairwise(pieces)]
        beside, indent = self.shape(form, gaps)
        # Words are filled like prose, and the author's grouping is kept; other forms go one to a line.
        fills = (any(gaps) and isinstance(form.where, Span)) or not any(
            isinstance(piece, List) for piece in pieces[beside:]
        )
        self.write("(")
        fitted = True
        for index, piece in enumerate(pieces):
            after = closers + 1 if index == len(pieces) - 1 else 0
            if index:
                gap = gaps[index - 1]
                may_follow = fills and fitted and _one_line(piece, WIDTH - self.column - 1 - after)
                if not gap and (index < beside or _ends_line(piece) or may_follow):
                    self.write(" ")
                else:
                    self.new_line(indent, gap)
            fitted = self.place(piece, after)
        if pieces and _ends_line(pieces[-1]):
            self.new_line(indent)
        self.write(")")

    def shape(self, form: List, gaps: list[int]) -> tuple[int, int]:
        """How many pieces stay on the first line whatever their width, and the column of the others."""
        pieces = form.pieces
        if not pieces or not isinstance(pieces[0], Symbol):
            return 1, self.column + 1
        if header := self.header_size(keyword(form)):
            return 1 + header, self.column + _INDENT
        hanging = self.column + display_width(_spelling(pieces[0])) + 2
        if gaps and not gaps[0] and not _ends_line(pieces[1]) and hanging <= _LAST_HANGING_COLUMN:
            return 2, hanging
        return 1, self.column + _INDENT

    def text(self) -> str:
        lines = ["".join(parts) for parts in self.lines]
        for run in _runs(list(self.remarks)):
            widths = [display_width(lines[number].rstrip().rpartition("\n")[2]) for number in run]
            column = max(widths)
            for number, width in zip(run, widths, strict=True):
                lines[number] = lines[number].rstrip() + " " * (column - width + 2) + self.remarks[number]
        return "\n".join(lines) + "\n"


def _runs(numbers: list[int]) -> list[list[int]]:
    """Sorted numbers, grouped where they are consecutive."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return runs
