"""From forms to indented text.

The author's line breaks are kept, and more are added where a line would be too long. Every choice
depends only on the column and on the breaks already there, so laying out the result changes nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from ..tree.places import Place, Span, display_width
from ..tree.walking import deeper, run
from .forms import Comment, Form, List, Quoted, Symbol, keyword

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
    previous = None
    for piece in document.pieces:
        if previous:
            gap = _gap(previous, piece)
            if gap == _SAME_LINE and isinstance(piece, Comment):
                page.write(" ")
            else:
                page.new_line(0, gap)
        run(page.place(piece, 0))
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
    line = ""
    pending: list[Form | str] = [form]
    while pending:
        part = pending.pop()
        if isinstance(part, Quoted):
            pending += [part.items[1], "'"]
        elif isinstance(part, List):
            if 2 * len(part.pieces) > room or any(_gap(*pair) for pair in pairwise(part.pieces)):
                return None
            spaced = [each for piece in reversed(part.pieces) for each in (" ", piece)]
            pending += [")", *spaced[1:], "("]
        else:
            text = part if isinstance(part, str) else "\n" if _ends_line(part) else _spelling(part)
            room -= display_width(text)
            if room < 0 or "\n" in text:
                return None
            line += text
    return line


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

    async def place(self, form: Form, closers: int) -> bool:
        """Writes a form that `closers` parentheses will follow. True if it fitted on the line."""
        if (text := _one_line(form, WIDTH - self.column - closers)) is not None:
            self.write(text)
        elif isinstance(form, Quoted):
            self.write("'")
            await deeper(self.place(form.items[1], closers))
        elif isinstance(form, List):
            await deeper(self.place_broken(form, closers))
        elif not _ends_line(form):
            self.write(_spelling(form))
        elif any(part.strip() for part in self.lines[-1]):
            self.remarks[len(self.lines) - 1] = _spelling(form).rstrip()
        else:
            self.write(_spelling(form).rstrip())
        return text is not None

    async def place_broken(self, form: List, closers: int) -> None:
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
            fitted = await self.place(piece, after)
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
        for block in _runs(list(self.remarks)):
            widths = [display_width(lines[number].rstrip().rpartition("\n")[2]) for number in block]
            column = max(widths)
            for number, width in zip(block, widths, strict=True):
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
