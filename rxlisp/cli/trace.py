"""`rxlisp trace`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..tools.trace.page import as_page
from ..tools.trace.recording import record
from ..tools.trace.table import as_table
from .arguments import count
from .console import ERROR, FOUND, NOT_FOUND, report
from .output_file import write_document
from .patterns import add_pattern, read_tree
from .texts import add_text, read_text

_TABLE_LIMIT = 100_000
_PAGE_LIMIT = 10_000


def configure(parser: ArgumentParser) -> None:
    add_pattern(parser)
    add_text(parser)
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
    trace = record(read_tree(args), read_text(args), limit)
    if args.html is None:
        print(as_table(trace, fold=not args.all), flush=True)
    else:
        write_document(as_page(trace), args.html, "HTML")
    if trace.mismatch:
        report(f"no match: {trace.mismatch}")
    return FOUND if trace.span else NOT_FOUND if trace.finished else ERROR
