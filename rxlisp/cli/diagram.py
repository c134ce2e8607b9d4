"""`rxlisp diagram`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..tools.diagram import draw
from .console import FOUND
from .output_file import add_output, write_document
from .patterns import add_pattern, read_tree


def configure(parser: ArgumentParser) -> None:
    add_pattern(parser)
    add_output(parser, "FILE.svg")
    parser.add_argument(
        "--expand-std", action="store_true", help="give definitions from std their tracks too"
    )


def run(args: Namespace) -> int:
    write_document(draw(read_tree(args), expand_std=args.expand_std), args.output, "SVG")
    return FOUND
