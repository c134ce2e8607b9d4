"""argparse, taught the habits of grep's users."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentError, ArgumentParser, ArgumentTypeError, HelpFormatter, Namespace
from contextlib import suppress
from itertools import zip_longest

from ..grep.coding import as_text as as_text

# Put before an operand, it hides a leading dash from argparse. No real argument can hold it.
_SHIELD = "\0"

WHEN = ("auto", "always", "never")


class Parser(ArgumentParser):
    """Options may come between operands, and a word such as `-?\\d+` is an operand."""

    def __init__(self, command: str, job: str) -> None:
        super().__init__(
            command,
            description=f"{job[0].upper()}{job[1:]}.",
            formatter_class=_Formatter,
            add_help=False,
            allow_abbrev=False,
        )
        self.add_argument("--help", action="help", help="show this help")
        self.register("type", None, lambda word: word.removeprefix(_SHIELD))

    def read(self, words: list[str]) -> Namespace:
        if "-h" in words:
            with suppress(ArgumentError):  # grep has its own use for it
                self.add_argument("-h", action="help", help="show this help")
        end = words.index("--") if "--" in words else len(words)
        before = [_SHIELD + word if _is_dashed_operand(word) else word for word in words[:end]]
        after = [_SHIELD + word for word in words[end + 1 :]]
        return self.parse_intermixed_args(_regex_first(_with_color_values(before)) + after)


def _is_dashed_operand(word: str) -> bool:
    return word.startswith("-") and not word.removeprefix("-").removeprefix("-")[:1].isalpha()


def _with_color_values(words: list[str]) -> list[str]:
    """A bare `--color` must not take the operand after it for its value."""
    return [
        f"{word}=auto" if word in ("--color", "--colour") and following not in WHEN else word
        for word, following in zip_longest(words, words[1:])
    ]


def _regex_first(words: list[str]) -> list[str]:
    """`-E REGEX` stands for PATTERN, the first operand, wherever it is written."""
    if "-E" in words[:-1]:
        at = words.index("-E") + 1
        if not words[at].startswith("-"):
            return [words[at], *words[:at], *words[at + 1 :]]
    return words


class _Formatter(HelpFormatter):
    """Finds the width itself: argparse would import shutil for it, on every run."""

    def __init__(self, prog: str) -> None:
        try:
            columns = os.get_terminal_size().columns or 80
        except OSError:
            columns = 80
        super().__init__(prog, max_help_position=32, width=min(columns, 110) - 2)


def count(word: str) -> int:
    """The type of an option that takes a whole number."""
    if not word.isdecimal():
        raise ArgumentTypeError(f"expected a whole number, not {word.removeprefix(_SHIELD)!r}")
    return min(int(word), sys.maxsize)


def add_inputs(parser: ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="*", default=[], help="none, or -, is standard input")
    add = parser.add_argument_group("reading files").add_argument
    add("--multiline", action="store_true", help="match each file as one text, not line by line")
    add("--encoding", metavar="NAME", default="utf-8", help="for files with no byte-order mark (utf-8)")
    add("--keep-cr", action="store_true", help="let the pattern see the CR of each CRLF")
    add("-a", "--text", action="store_true", help="treat binary files as text")
