"""A command's one result, written to a file or to standard output."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser

from ..tools.files import replace_atomically


def add_output(parser: ArgumentParser, metavar: str) -> None:
    parser.add_argument(
        "-o", "--output", metavar=metavar, default="-", help="write here, not to standard output"
    )


def write_document(text: str, path: str) -> None:
    if path == "-":
        sys.stdout.write(text)
    elif os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
        with open(path, "wb") as file:
            file.write(text.encode())
    else:
        replace_atomically(path, text.encode())
