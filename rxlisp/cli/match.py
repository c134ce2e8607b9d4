"""`rxlisp match`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..api.environment import pattern_of
from ..tools.underline import underline
from . import patterns
from .arguments import as_text
from .console import FOUND, NOT_FOUND, report


def configure(parser: ArgumentParser) -> None:
    patterns.add_pattern(parser)
    parser.add_argument("text", metavar="TEXT", help="the text to search")


def run(args: Namespace) -> int:
    tree, text = patterns.read_tree(args), as_text(args.text)
    match = pattern_of(tree).search(text)
    if match is None:
        report("no match")
        return NOT_FOUND
    names = ["match", *(name or str(number) for number, name in enumerate(tree.names, 1))]
    print(*underline(text, names, match.regs), sep="\n")
    return FOUND
