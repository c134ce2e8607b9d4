"""`rxlisp check`"""

from __future__ import annotations

import json
import os
import sys
from argparse import ArgumentParser, Namespace

from ..syntax.files import read_bytes, source_of
from ..tools import lint
from ..tools.lint.findings import Finding
from ..tree.limits import MAX_FILE_BYTES
from .arguments import as_text
from .console import FOUND, NOT_FOUND, CommandError
from .patterns import split_literal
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
    parser.add_argument(
        "--dialect", "--from", metavar="D", help="its dialect: python (the default), pcre, js, lua or ulisp"
    )
    parser.add_argument("--flags", metavar="F", default="", help="its flags, such as im")


def run(args: Namespace) -> int:
    shown: set[str] = set()  # an error in an imported file turns up in each file that imports it

    def show(findings: list[Finding]) -> int:
        for finding in findings:
            text = json.dumps(finding.as_json()) if args.json else str(finding)
            if text not in shown:
                shown.add(text)
                print(text)
        return NOT_FOUND if findings else FOUND

    if args.regex:
        return max(
            show(_check_regex(as_text(word), args.dialect or "python", args.flags)) for word in args.paths
        )
    if args.dialect or args.flags:
        raise CommandError("a dialect and flags describe a regex; put -E before it")
    return for_each_file(args.paths, lambda path: show(_check(path)))


def _check_regex(word: str, dialect: str, flags: str) -> list[Finding]:
    regex, flags = split_literal(word, dialect, flags)
    return lint.check_regex(regex, dialect, flags)


def _check(path: str) -> list[Finding]:
    if path == "-":
        return lint.check_file(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "<stdin>")
    if path.lstrip().startswith(("(", '"')) and not os.path.exists(path):
        return lint.check_source(source_of(as_text(path)))
    return lint.check_file(read_bytes(path), path)
