"""`rxlisp explain`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..tools.explain import STAGES, explain
from .console import FOUND
from .patterns import add_pattern, read_tree


def configure(parser: ArgumentParser) -> None:
    add_pattern(parser)
    parser.add_argument(
        "--stage", choices=list(STAGES), default="words", help="what to show; words by default"
    )


def run(args: Namespace) -> int:
    print(explain(read_tree(args), args.stage))
    return FOUND
