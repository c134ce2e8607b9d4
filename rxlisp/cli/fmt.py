"""`rxlisp fmt`"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from ..tools.format import format_bytes, format_file
from ..tree.limits import MAX_FILE_BYTES
from .console import FOUND, NOT_FOUND
from .rx_files import for_each_file


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--check", action="store_true", help="only list the files that would change")
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="a file, a folder of .rx files, or - for standard input"
    )


def run(args: Namespace) -> int:
    return for_each_file(args.paths, lambda path: _format(path, check=args.check))


def _format(path: str, *, check: bool) -> int:
    if path == "-":
        content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        formatted = format_bytes(content, "<stdin>")
        sys.stdout.buffer.write(b"" if check else formatted)
        changed = formatted != content
    else:
        changed = format_file(path, write=not check)
    if changed and check:
        print(f"{path}: not formatted")
        return NOT_FOUND
    return FOUND
