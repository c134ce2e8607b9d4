"""`rxlisp emit`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..tools.emit import emit
from .console import FOUND
from .output_file import add_output, write_document
from .patterns import add_pattern, read_tree


def configure(parser: ArgumentParser) -> None:
    add_pattern(parser)
    add_output(parser, "FILE.py")


def run(args: Namespace) -> int:
    write_document(emit(read_tree(args)), args.output, "Python")
    return FOUND
