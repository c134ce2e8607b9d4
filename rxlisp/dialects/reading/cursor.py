"""A position in regex text, and the small steps that move it."""

from __future__ import annotations

from ...tree.errors import PatternError
from ...tree.limits import MAX_FILE_BYTES, MAX_NODES
from ...tree.places import Source, Span

DIGITS = "0123456789"
OCTAL_DIGITS = "01234567"
HEX_DIGITS = "0123456789abcdefABCDEF"

_LONGEST_NUMBER = 30


def number(digits: str) -> int:
    """The value of decimal digits, cut to a size that is beyond every limit but that `int` accepts."""
    return int(digits.lstrip("0")[:_LONGEST_NUMBER] or "0")


class Cursor:
    """`at` is the next character to read, and `start` is where the piece being read began."""

    def __init__(self, regex: str | bytes) -> None:
        self.binary = isinstance(regex, bytes)
        self.text = str(regex, "latin-1") if isinstance(regex, bytes) else str.__str__(regex)
        self.source = Source("<regex>", self.text)
        self.at = self.start = 0
        self._spans = 0
        if len(regex) > MAX_FILE_BYTES:
            raise self.error(f"the regex is larger than {MAX_FILE_BYTES >> 20} MB")

    def peek(self, ahead: int = 0) -> str:
        """A character yet to be read, or "" beyond the end."""
        at = self.at + ahead
        return self.text[at : at + 1]

    def take(self) -> str:
        """Reads a character, or gives "" at the end."""
        char = self.text[self.at : self.at + 1]
        self.at += len(char)
        return char

    def skip(self, expected: str) -> bool:
        """Reads `expected` if it comes next."""
        if self.text.startswith(expected, self.at):
            self.at += len(expected)
            return True
        return False

    def take_run(self, allowed: str, most: int | None = None) -> str:
        """Reads as many of the characters `allowed` as come next."""
        text = self.text
        start = at = self.at
        end = len(text) if most is None else min(len(text), start + most)
        while at < end and text[at] in allowed:
            at += 1
        self.at = at
        return text[start:at]

    def take_until(self, closer: str) -> str | None:
        """Reads past `closer` and gives what came before it. With no `closer` to come it reads nothing."""
        end = self.text.find(closer, self.at)
        if end < 0:
            return None
        found = self.text[self.at : end]
        self.at = end + len(closer)
        return found

    def take_rest(self, closer: str) -> str:
        """Like `take_until`, but the end of the text closes too."""
        found = self.take_until(closer)
        if found is None:
            found, self.at = self.text[self.at :], len(self.text)
        return found

    def span(self, start: int | None = None, end: int | None = None) -> Span:
        """The place of a new node: by default, from `self.start` to `self.at`."""
        self._spans += 1
        if self._spans > MAX_NODES:
            raise self.too_many_nodes()
        return Span(self.source, self.start if start is None else start, self.at if end is None else end)

    def too_many_nodes(self) -> Exception:
        return self.error(f"the regex has more than {MAX_NODES:,} nodes")

    def error(self, message: str, start: int | None = None) -> Exception:
        """An error to raise, with its caret at `start` or else at `self.start`."""
        start = self.start if start is None else start
        return PatternError(message, Span(self.source, start, max(start, self.at)))
