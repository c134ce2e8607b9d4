"""`rxlisp from-regex`: prints a regex as a `.rx` file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..language.named_pieces import to_named_text
from .arguments import as_text
from .console import FOUND
from .patterns import DEFAULT_DIALECT, DIALECT_LIST, read_regex, split_literal


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "regex", metavar="REGEX", help="the regex; for js and ruby it may be a literal, /…/flags"
    )
    parser.add_argument("--dialect", "--from", metavar="D", help=f"its dialect: {DIALECT_LIST}")
    parser.add_argument("--flags", metavar="F", default="", help="its flags, such as im")
    parser.add_argument("--short", action="store_true", help="write (+ x) in place of (repeat 1 nil t x)")
    parser.add_argument("--test", action="store_true", help="add a test that pins the pattern to the regex")


def run(args: Namespace) -> int:
    dialect = args.dialect or DEFAULT_DIALECT
    tree = read_regex(args.regex, dialect, args.flags)
    print(to_named_text(tree, dialect, args.short).rstrip("\n"))
    if args.test:
        from ..tools.pinning import pinning_test

        regex, flags = split_literal(as_text(args.regex), dialect, args.flags)
        print(f"\n{pinning_test(tree, regex, dialect, flags)}")
    return FOUND
