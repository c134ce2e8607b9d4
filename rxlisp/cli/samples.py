"""`rxlisp samples`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..api.sampling import samples_of
from ..syntax.strings import quote
from . import patterns
from .arguments import count
from .console import FOUND, NOT_FOUND, report


def configure(parser: ArgumentParser) -> None:
    patterns.add_pattern(parser)
    parser.add_argument("-n", "--count", metavar="N", type=count, default=10, help="at most this many (10)")
    parser.add_argument("--seed", metavar="N", type=count, default=0, help="another seed gives other texts")
    parser.add_argument("--rejected", action="store_true", help="print near misses instead")


def run(args: Namespace) -> int:
    texts = samples_of(patterns.read_tree(args), args.count, args.seed, rejected=args.rejected)
    for text in texts:
        print(quote(text))
    if args.count and not texts:
        report(f"found no text that the pattern {'rejects' if args.rejected else 'matches in full'}")
        return NOT_FOUND
    return FOUND
