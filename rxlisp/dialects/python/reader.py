"""Reads the python dialect, and doubts the syntax of other tools that Python takes for something else."""

from __future__ import annotations

import re

from ...tree.errors import Doubt
from ...tree.nodes import CharClass, Tree
from ..reading.parser import Counts, Member
from .inline_flags import LateFlags
from .parser import PythonParser

_POSIX_CLASSES = {
    "alnum": "A-Za-z0-9",
    "alpha": "A-Za-z",
    "ascii": r"\x00-\x7f",
    "blank": r" \t",
    "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": r"!-/:-@\[-`{-~",
    "space": r"\s",
    "upper": "A-Z",
    "word": r"\w",
    "xdigit": "0-9A-Fa-f",
}


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    letters = frozenset(flags)
    while True:
        parser = _DoubtingParser(regex, letters)
        try:
            return parser.parse(), parser.doubts
        except LateFlags as late:
            letters = late.flags


class _DoubtingParser(PythonParser):
    _angles_are_text: bool | None = None

    def take_set(self) -> CharClass:
        self._doubt_posix_class(self.start)
        return super().take_set()

    def take_member(self) -> Member:
        if self.peek() == "[":
            self._doubt_posix_class(self.at)
        elif self.text.startswith(("&&[", "--["), self.at) and self.peek(3) != "]":
            message = f"Python has no operators in sets, so {self.peek() * 2}[ is just characters"
            self.doubt("set-operator", f"{message}; use a lookahead, as in (?![aeiou])[a-z]", self.at)
        return super().take_member()

    def _doubt_posix_class(self, at: int) -> None:
        written, closed, _ = self.text[at : at + 11].partition(":]")
        if not (closed and written.startswith("[:")):
            return
        name = written[2:].removeprefix("^")
        if name in ("<", ">") and at != self.start:
            fix = r"write \b in place of the whole set"
        elif name in _POSIX_CLASSES:
            fix = f"write [{'^' * ('^' in written)}{_POSIX_CLASSES[name]}]"
            if at != self.start and not self.text.startswith(f"[{written}:]]", self.start):
                fix = f"write {_POSIX_CLASSES[name]} in its place" if "^" not in written else fix
        else:
            return
        message = (
            f"Python has no POSIX classes, so {written}:] is just those characters, and its ] ends the set"
        )
        self.doubt("posix-class", f"{message}; {fix}, or use the pcre dialect", at)

    def read_escape(self) -> None:
        if (angle := self.peek()) in ("<", ">") and self._may_be_word_edge(angle):
            message = f"Python reads \\{angle} as the character {angle}, not as the edge of a word"
            self.doubt("word-edge", f"{message}; write \\b for the edge, or {angle} alone for the character")
        super().read_escape()

    def _may_be_word_edge(self, angle: str) -> bool:
        if self._angles_are_text is None:
            # Its author escapes other plain punctuation too, or has an angle where no word can be beside it.
            signs = r"""\\[=!"':;,@%&~`]|\\<(?![\w(\[.]|\\[wdS])|(?<![\w)\]}*+?.])\\>|(?:\w|\\<)\\<|\\>\w"""
            self._angles_are_text = bool(re.search(signs, self.text))
        return not self._angles_are_text

    def take_counts(self) -> Counts | None:
        counts = super().take_counts()
        if counts is None and (
            found := re.match(r"\{ *\d+ *, *\d* *\}", self.text[self.start : self.start + 30])
        ):
            message = f"with a space in it, Python reads {found[0]} as text, not as a count"
            self.doubt("spaced-count", f"{message}; write {found[0].replace(' ', '')}, or \\{{ for the brace")
        return counts
