"""A command's one result, written to a file or to standard output."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser

from ..tools.files import replace_atomically
from .console import CommandError, warn

_SUFFIXES = {"SVG": (".svg", ".xml"), "HTML": (".html", ".htm"), "Python": (".py", ".pyw")}


def add_output(parser: ArgumentParser, metavar: str) -> None:
    parser.add_argument(
        "-o", "--output", metavar=metavar, default="-", help="write here, not to standard output"
    )


def write_document(text: str, path: str, kind: str) -> None:
    """`kind` is a key of `_SUFFIXES`."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix == ".rx" and os.path.exists(path):
        raise CommandError(f"{path} is a pattern file, which this {kind} would replace")
    if suffix and suffix not in _SUFFIXES[kind]:
        warn(f"{path} will hold {kind}, whatever its name says; name it *{_SUFFIXES[kind][0]}")
    if path == "-":
        sys.stdout.write(text)
    elif os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
        with open(path, "wb") as file:
            file.write(text.encode())
    else:
        replace_atomically(path, text.encode())
