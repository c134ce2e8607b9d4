"""argparse, taught the habits of grep's users."""

from __future__ import annotations

import argparse
import os
import sys
from argparse import Action, ArgumentError, ArgumentParser, ArgumentTypeError, HelpFormatter, Namespace
from contextlib import suppress

from ..grep.coding import as_text as as_text

# Put before an operand, it hides a leading dash from argparse. No real argument can hold it.
_SHIELD = "\0"

# The options of this `dest` take the place of PATTERN.
PATTERN_OPTIONS = "pattern_options"

WHEN = ("auto", "always", "never")


class Parser(ArgumentParser):
    """Options may come between operands, and a word such as `-?\\d+` is an operand."""

    def __init__(self, command: str, job: str) -> None:
        # gettext would take 2 ms to find no translation of the two headings that are made here.
        names = vars(argparse)
        translate, names["_"] = names["_"], str
        try:
            super().__init__(
                command,
                description=f"{job[0].upper()}{job[1:]}.",
                formatter_class=_Formatter,
                add_help=False,
                allow_abbrev=False,
            )
        finally:
            names["_"] = translate
        self.add_argument("--help", action="help", help="show this help")
        self.register("type", None, lambda word: word.removeprefix(_SHIELD))

    def read(self, words: list[str]) -> Namespace:
        if "-h" in words:
            with suppress(ArgumentError):  # grep has its own use for it
                self.add_argument("-h", action="help", help="show this help")
        shielded: list[str] = []
        has_pattern = False
        rest = words[::-1]
        while rest and (word := rest.pop()) != "--":
            if _is_dashed_operand(word):
                shielded.append(_SHIELD + word)
            elif word in ("--color", "--colour") and not (rest and rest[-1] in WHEN):
                shielded.append(f"{word}=auto")  # it must not take the operand after it for its value
            elif isinstance(action := self._taker_of_value(word), InOrder):
                has_pattern |= action.dest == PATTERN_OPTIONS
                shielded += _with_shielded_value(word, action, rest)
            else:
                shielded.append(word)
        before = [_SHIELD, *shielded] if has_pattern else _regex_first(shielded)
        return self.parse_intermixed_args(before + [_SHIELD + word for word in reversed(rest)])

    def _taker_of_value(self, word: str) -> Action | None:
        """The first option in the word that takes a value."""
        if not word.startswith("-"):
            return None
        names = [word.partition("=")[0]] if word.startswith("--") else [f"-{letter}" for letter in word[1:]]
        actions = map(self._option_string_actions.get, names)
        return next((action for action in actions if not action or action.nargs != 0), None)


class InOrder(Action):
    """Gathers the values of several options as they were written, each after its `const`.

    As in GNU's programs, such a value may start with a dash.
    """

    def __call__(
        self, parser: ArgumentParser, args: Namespace, value: object, name: str | None = None
    ) -> None:
        setattr(args, self.dest, [*(getattr(args, self.dest) or ()), (self.const, value)])


def _with_shielded_value(word: str, action: Action, rest: list[str]) -> list[str]:
    """The value is the end of the word, or else is taken from the end of `rest`."""
    if word.startswith("--"):
        option, has_value, value = word.partition("=")
    else:
        end = word.index(action.option_strings[0][1], 1) + 1
        option, has_value, value = word[:end], word[end:], word[end:]
    if not (has_value or rest):
        return [option]
    return [option, _SHIELD + (value if has_value else rest.pop())]


def _is_dashed_operand(word: str) -> bool:
    return word.startswith("-") and not word.removeprefix("-").removeprefix("-")[:1].isalpha()


def _regex_first(words: list[str]) -> list[str]:
    """`-E REGEX` stands for PATTERN, the first operand, wherever it is written."""
    if "-E" in words[:-1]:
        at = words.index("-E") + 1
        if not words[at].startswith("-"):
            return [words[at], *words[:at], *words[at + 1 :]]
    return words


class _Formatter(HelpFormatter):
    """Spares every run the imports that argparse makes to find the width and, from 3.14, the colours."""

    def __init__(self, prog: str) -> None:
        try:
            columns = os.get_terminal_size().columns or 80
        except OSError:
            columns = 80
        super().__init__(prog, max_help_position=32, width=min(columns, 110) - 2)

    def _set_color(self, color: bool, **options: object) -> None:
        self._colour_settings = color, options

    def __getattr__(self, name: str) -> object:
        if name in ("_theme", "_decolor"):
            color, options = self._colour_settings
            super()._set_color(color, **options)  # type: ignore[misc]
        return object.__getattribute__(self, name)


def count(word: str) -> int:
    """The type of an option that takes a whole number."""
    if not word.isdecimal():
        raise ArgumentTypeError(f"expected a whole number, not {word.removeprefix(_SHIELD)!r}")
    return min(int(word), sys.maxsize)


def seconds(word: str) -> float:
    """The type of an option that takes a time."""
    with suppress(ValueError):
        if 0 <= (time := float(word)) < float("inf"):
            return time
    raise ArgumentTypeError(f"expected a number of seconds, not {word.removeprefix(_SHIELD)!r}")


def add_inputs(parser: ArgumentParser, *, can_skip_binary: bool = False) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="*", default=[], help="none, or -, is standard input")
    add = parser.add_argument_group("reading files").add_argument
    add("--multiline", action="store_true", help="match each file as one text, not line by line")
    add("--encoding", metavar="NAME", default="utf-8", help="for files with no byte-order mark (utf-8)")
    add("--keep-cr", action="store_true", help="let the pattern see the CR of each CRLF")
    add("-a", "--text", action="store_true", help="treat binary files as text")
    if can_skip_binary:  # the later of -a and -I counts
        add("-I", dest="text", action="store_const", const=None, help="take binary files to have no match")
