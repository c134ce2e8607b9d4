"""Where a piece of a pattern was written."""

from __future__ import annotations

_EXCERPT_WIDTH = 100


class Source:
    """A text that patterns are read from. Lines end with a line feed."""

    __slots__ = ("name", "text")

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text


class Place:
    """Something that can tell a user where to look."""

    __slots__ = ()

    def annotate(self, message: str) -> str:
        """The message together with this place, as an error shows it."""
        raise NotImplementedError


class Span(Place):
    """A stretch of a source, by character offsets."""

    __slots__ = ("source", "start", "end")

    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source = source
        self.start = start
        self.end = end

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    def annotate(self, message: str) -> str:
        return f"{self}: {message}\n{self.excerpt()}"

    def excerpt(self) -> str:
        """The source line, cut to fit a terminal, above a caret."""
        text = self.source.text
        before = text[self.start - self.column + 1 : self.start]
        after = text[self.start : self.start + _EXCERPT_WIDTH + 1].partition("\n")[0]
        if len(before) > _EXCERPT_WIDTH:
            before = "..." + before[-_EXCERPT_WIDTH // 2 :]
        if len(after) > _EXCERPT_WIDTH:
            after = after[: _EXCERPT_WIDTH // 2] + "..."
        before, after = (printable(part.replace("\t", "    ")) for part in (before, after))
        return f"  {before}{after}\n  {' ' * display_width(before)}^"


def printable(text: str) -> str:
    """The text with an escape for each character that a terminal would not show."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def display_width(text: str) -> int:
    """The number of terminal columns that printable text takes."""
    if text.isascii():
        return len(text)
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(char) else 2 if east_asian_width(char) in "WF" else 1 for char in text)
