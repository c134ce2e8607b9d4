"""`rxlisp trace`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..tools.trace.page import as_page
from ..tools.trace.recording import record
from ..tools.trace.table import as_table
from .arguments import as_text, count
from .console import ERROR, FOUND, NOT_FOUND
from .output_file import write_document
from .patterns import add_pattern, read_tree

_TABLE_LIMIT = 100_000
_PAGE_LIMIT = 10_000


def configure(parser: ArgumentParser) -> None:
    add_pattern(parser)
    parser.add_argument("text", metavar="TEXT", help="the text to search")
    parser.add_argument("--html", metavar="FILE", help="write a page to step through, instead of a table")
    parser.add_argument("--all", action="store_true", help="do not fold steps that repeat")
    parser.add_argument(
        "--limit",
        metavar="N",
        type=count,
        help=f"stop after N steps: {_TABLE_LIMIT}, or {_PAGE_LIMIT} for a page",
    )


def run(args: Namespace) -> int:
    limit = args.limit or (_TABLE_LIMIT if args.html is None else _PAGE_LIMIT)
    trace = record(read_tree(args), as_text(args.text), limit)
    if args.html is None:
        print(as_table(trace, fold=not args.all))
    else:
        write_document(as_page(trace), args.html, "HTML")
    return FOUND if trace.span else NOT_FOUND if trace.finished else ERROR
