"""The PATTERN argument, and `-E REGEX` in its place."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from .. import dialects
from ..tree.nodes import Tree
from .arguments import as_text
from .console import CommandError

DEFAULT_DIALECT = "python"
DIALECT_LIST = f"{', '.join(dialects.DIALECTS)}; {DEFAULT_DIALECT} by default"


def add_pattern(parser: ArgumentParser, *, dialect_is_free: bool = True) -> None:
    """Adds PATTERN as the first operand. A command with its own `--dialect` leaves only `--from` for -E."""
    parser.add_argument(
        "pattern", metavar="PATTERN", help="S-expression text, FILE.rx, FILE.rx:NAME or std:NAME"
    )
    group = parser.add_argument_group("a regex in place of PATTERN")
    group.add_argument("-E", "--regex", dest="is_regex", action="store_true", help="PATTERN is a regex")
    names = ("--dialect", "--from") if dialect_is_free else ("--from",)
    group.add_argument(*names, dest="regex_dialect", metavar="D", help=f"its dialect: {DIALECT_LIST}")
    group.add_argument("--flags", dest="regex_flags", metavar="F", default="", help="its flags, such as im")


def read_tree(args: Namespace) -> Tree:
    """The pattern that the arguments of `add_pattern` name."""
    if args.is_regex:
        return read_regex(args.pattern, args.regex_dialect, args.regex_flags)
    if args.regex_dialect or args.regex_flags:
        raise CommandError("a dialect and flags describe a regex; put -E before it")
    return _read_forms(args.pattern)


def read_regex(word: str, dialect: str | None, flags: str) -> Tree:
    dialect = dialect or DEFAULT_DIALECT
    regex, flags = split_literal(as_text(word), dialect, flags)
    return dialects.read(regex, dialect, flags)


def _read_forms(word: str) -> Tree:
    from ..api.trees import load_tree, to_tree

    if word.lstrip().startswith(("(", '"', ";", "#|")):
        return to_tree(as_text(word))
    path, _, name = word.rpartition(":")
    if word.lower().endswith(".rx") and path != "std":
        return load_tree(word)
    if path == "std" or path.lower().endswith(".rx"):
        return load_tree(path, as_text(name))
    if os.path.exists(word) and not os.path.isfile(word) and not os.path.isdir(word):
        return load_tree(word)  # a pipe, as from the shell's <(…)
    raise CommandError(
        f'{word!r} is not a pattern: write S-expression text, which starts with ( or ", or FILE.rx, '
        "FILE.rx:NAME or std:NAME. For a regex, put -E before it"
    )


def split_literal(text: str, dialect: str, flags: str = "") -> tuple[str, str]:
    return dialects.named(dialect).split_literal(text, flags)
