"""The PATTERN argument, and `-E REGEX` in its place."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from ..tree.nodes import Tree
from .arguments import as_text
from .console import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..api.pattern import Pattern

_JS_FLAGS = frozenset("dgimsuvy")


def add_pattern(parser: ArgumentParser, *, dialect_is_free: bool = True) -> None:
    """Adds PATTERN as the first operand. A command with its own `--dialect` leaves only `--from` for -E."""
    parser.add_argument(
        "pattern", metavar="PATTERN", help="S-expression text, FILE.rx, FILE.rx:NAME or std:NAME"
    )
    group = parser.add_argument_group("a regex in place of PATTERN")
    group.add_argument("-E", "--regex", dest="is_regex", action="store_true", help="PATTERN is a regex")
    group.add_argument(
        *(("--dialect", "--from") if dialect_is_free else ("--from",)),
        dest="regex_dialect",
        metavar="D",
        help="its dialect: python (the default), pcre, js, lua or ulisp",
    )
    group.add_argument("--flags", dest="regex_flags", metavar="F", default="", help="its flags, such as im")


def read_tree(args: Namespace) -> Tree:
    """The pattern that the arguments of `add_pattern` name."""
    if args.is_regex:
        return _read_regex(as_text(args.pattern), args.regex_dialect or "python", args.regex_flags)
    if args.regex_dialect or args.regex_flags:
        raise CommandError("a dialect and flags describe a regex; put -E before it")
    return _read_forms(args.pattern)


def read_pattern(args: Namespace) -> Pattern:
    from ..api.environment import pattern_of

    return pattern_of(read_tree(args))


def _read_regex(text: str, dialect: str, flags: str) -> Tree:
    from .. import dialects

    regex, flags = split_literal(text, dialect, flags)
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
    """The regex and its flags. Only JavaScript's may be pasted as a literal, `/…/flags`."""
    if dialect == "js" and text.startswith("/"):
        end = _closing_slash(text)
        if end > 1 and _JS_FLAGS.issuperset(pasted := text[end + 1 :]):
            return text[1:end], pasted + "".join(flag for flag in flags if flag not in pasted)
    return text, flags


def _closing_slash(literal: str) -> int:
    """Where JavaScript ends the literal: at the first slash outside a class and not escaped. Else -1."""
    escaped = in_class = False
    for at, char in enumerate(literal[1:], 1):
        if escaped or char == "\\":
            escaped = not escaped
        elif char in "[]":
            in_class = char == "["
        elif char == "/" and not in_class:
            return at
    return -1
