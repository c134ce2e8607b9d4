"""`rxlisp check`"""

from __future__ import annotations

import json
import os
import sys
from argparse import ArgumentParser, Namespace

from .. import dialects
from ..syntax.files import read_bytes, source_of
from ..tools import lint
from ..tools.lint.findings import Finding
from ..tree.limits import MAX_FILE_BYTES
from .arguments import as_text
from .console import FOUND, NOT_FOUND, CommandError
from .patterns import DEFAULT_DIALECT, DIALECT_LIST, split_literal
from .rx_files import for_each_file


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        metavar="PATH",
        nargs="+",
        help="a .rx file, a folder, S-expression text, or - for standard input",
    )
    parser.add_argument("--json", action="store_true", help="write one JSON object for each finding")
    parser.add_argument("-E", "--regex", action="store_true", help="each PATH is a regex")
    parser.add_argument("--from", dest="regex_dialect", metavar="D", help=f"its dialect: {DIALECT_LIST}")
    parser.add_argument("--flags", metavar="F", default="", help="its flags, such as im")
    described = "also report what can make that dialect's engine slow; with -E it implies --from D"
    parser.add_argument("--dialect", "--to", dest="target", metavar="D", help=described)


def run(args: Namespace) -> int:
    shown: set[str] = set()  # an error in an imported file turns up in each file that imports it

    # Scripts use `-E --dialect D` only to name a regex's dialect, and most regexes are quadratic somewhere.
    tolerated = ("polynomial-time", "unknown-time") if args.regex and not args.regex_dialect else ()

    def show(findings: list[Finding]) -> int:
        for finding in findings:
            text = json.dumps(finding.as_json()) if args.json else str(finding)
            if text not in shown:
                shown.add(text)
                print(text)
        return FOUND if all(finding.code in tolerated for finding in findings) else NOT_FOUND

    target = args.target and dialects.named(args.target).name
    if args.regex:
        dialect = args.regex_dialect or target or DEFAULT_DIALECT
        return max(show(_check_regex(as_text(word), dialect, args.flags, target)) for word in args.paths)
    if args.regex_dialect or args.flags:
        raise CommandError("--from and --flags describe a regex; put -E before it")
    return for_each_file(args.paths, lambda path: show(_check(path, target)))


def _check_regex(word: str, dialect: str, flags: str, target: str | None) -> list[Finding]:
    regex, flags = split_literal(word, dialect, flags)
    return lint.check_regex(regex, dialect, flags, target)


def _check(path: str, target: str | None) -> list[Finding]:
    if path == "-":
        return lint.check_file(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "<stdin>", target)
    if path.lstrip().startswith(("(", '"')) and not os.path.exists(path):
        return lint.check_source(source_of(as_text(path)), target)
    return lint.check_file(read_bytes(path), path, target)
