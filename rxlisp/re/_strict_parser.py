"""The reader of the python dialect, with the errors and warnings of `re` in place of ours."""

from __future__ import annotations

import re
import sys

from ..dialects.python import FLAGS, ends_with_lone_backslash
from ..dialects.python.inline_flags import LateFlags
from ..dialects.python.parser import PythonParser
from ..dialects.reading.open_groups import Flags
from ..dialects.reading.parser import Member
from ..tree.errors import warn
from ..tree.limits import MAX_DEPTH
from ..tree.nodes import CharClass, Tree

_BITS = {"i": re.I, "L": re.L, "m": re.M, "s": re.S, "u": re.U, "x": re.X, "a": re.A, "t": 1}
_LETTERS = {letter: int(_BITS[letter]) for letter in FLAGS}
_SET_OPERATORS = {"--": "difference", "&&": "intersection", "~~": "symmetric difference", "||": "union"}

# In Python 3.10 each call takes room on the C stack, which a raised recursion limit does not enlarge.
_DEEPEST_SAFE = 1000 if sys.version_info < (3, 11) else sys.maxsize


def parse(regex: str | bytes, flags: int) -> tuple[Tree, int]:
    """The tree, and `flags` with those that the regex sets."""
    letters = frozenset([letter for letter, bit in _LETTERS.items() if flags & bit] if flags else ())
    kind = _SetWarningParser if _SetWarningParser.is_needed(regex) else _Parser
    while True:
        parser = kind(regex, letters)
        try:
            tree = parser.parse()
        except LateFlags as late:
            if "x" not in late.flags - parser.global_flags:  # for `x`, `re` starts again too, and warns twice
                parser.warnings.clear()
            letters = late.flags
        else:
            return tree, flags | sum([_LETTERS[letter] for letter in parser.global_flags])
        finally:
            for warning in parser.warnings:
                warn(warning)


class _Parser(PythonParser):
    # The dialect reads these on every Python, but here a regex is valid only if `re` would take it.
    POSSESSIVE_REPEATS = ATOMIC_GROUPS = sys.version_info >= (3, 11)
    if sys.version_info < (3, 14):
        POSITIONS = PythonParser.POSITIONS.copy()
        del POSITIONS["z"]

    def __init__(self, regex: str | bytes, flags: Flags) -> None:
        self._regex = regex
        self.warnings: list[Warning] = []
        # `re` needs a frame or more for each level, so it accepts nothing deeper than the recursion limit.
        self.max_depth = max(MAX_DEPTH, min(sys.getrecursionlimit(), _DEEPEST_SAFE))
        super().__init__(regex, flags)

    def error(self, message: str, start: int | None = None) -> Exception:
        start = self.start if start is None else start
        # `re` stops before a stray `)` or `|`, and after any other piece that it complains of.
        stray = self.at == start + 1 and start == self.start and self.text[start] in ")|"
        if stray and self.text[start] == ")":
            self.check_global_flags()
        if self._sees_lone_backslash(start if stray else self.at):
            message, start = "bad escape (end of pattern)", len(self.text) - 1
        if self.binary and sys.version_info >= (3, 11):
            message = message.encode("ascii", "backslashreplace").decode()
        return re.error(message, self._regex, start)

    def _sees_lone_backslash(self, at: int) -> bool:
        """`re` reads one token ahead, so a backslash at the end hides a fault just before it."""
        return at >= len(self.text) - 1 and ends_with_lone_backslash(self.text)

    def refusal(self, kind: type[Exception], message: str, start: int) -> Exception:
        hidden = kind is OverflowError and self._sees_lone_backslash(self.at)
        return self.error(message) if hidden else kind(message)

    def deprecated(self, message: str) -> None:
        self._warn(DeprecationWarning(message))

    def _warn(self, warning: Warning) -> None:
        if not self._sees_lone_backslash(self.at):
            self.warnings.append(warning)

    def bad_range(self, first: Member, last: Member, start: int) -> list[Member]:
        # `re` shows only the first token of each end, and counts back by what it shows.
        end, self.at = self.at, start
        PythonParser.take_member(self)
        starts, self.at = (start, self.at + 1), end
        shown = "-".join([self.text[at : at + 1 + (self.text[at] == "\\")] for at in starts])
        raise self.error(f"bad character range {shown}", end - len(shown))


class _SetWarningParser(_Parser):
    """Also warns, as `re` does, of what a later Python may read as a set operation."""

    _dash = -1  # of the range read last

    @staticmethod
    def is_needed(regex: str | bytes) -> bool:
        text = str(regex, "latin-1") if isinstance(regex, bytes) else regex
        return "[[" in text or "--" in text or "&&" in text or "~~" in text or "||" in text

    def take_set(self) -> CharClass:
        if self.peek() == "[":
            self._warn(FutureWarning(f"Possible nested set at position {self.at}"))
        return super().take_set()

    def take_member(self) -> Member:
        at = self.at
        operator = _SET_OPERATORS.get(self.text[at : at + 2])
        if (
            operator
            and at != self._dash + 1
            and at != self.start + 1 + self.text.startswith("[^", self.start)
        ):
            self._warn(FutureWarning(f"Possible set {operator} at position {at}"))
        return super().take_member()

    def take_range(self, first: Member, start: int) -> list[Member]:
        self._dash = self.at
        if self.text.startswith("--", self.at):
            self.at += 2
            self._warn(FutureWarning(f"Possible set difference at position {self._dash}"))
            self.at = self._dash
        return super().take_range(first, start)
