"""`rxlisp from-regex`: prints a regex as a `.rx` file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from .. import dialects
from ..language.unparse import to_text
from .console import FOUND
from .patterns import split_literal


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("regex", metavar="REGEX", help="the regex; for js it may be a literal, /…/flags")
    parser.add_argument(
        "--dialect",
        "--from",
        choices=dialects.DIALECTS,
        default="python",
        metavar="D",
        help="its dialect: python (the default), pcre, js, lua or ulisp",
    )
    parser.add_argument("--flags", metavar="F", default="", help="its flags, such as im")
    parser.add_argument("--short", action="store_true", help="write (+ x) in place of (repeat 1 nil t x)")


def run(args: Namespace) -> int:
    regex, flags = split_literal(args.regex, args.dialect, args.flags)
    print(to_text(dialects.read(regex, args.dialect, flags), args.short).rstrip("\n"))
    return FOUND
