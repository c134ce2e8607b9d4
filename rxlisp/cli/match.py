"""`rxlisp match`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from itertools import accumulate

from ..tree.places import display_width, printable
from . import patterns
from .arguments import as_text
from .console import FOUND, NOT_FOUND, report


def configure(parser: ArgumentParser) -> None:
    patterns.add_pattern(parser)
    parser.add_argument("text", metavar="TEXT", help="the text to search")


def run(args: Namespace) -> int:
    pattern, text = patterns.read_pattern(args), as_text(args.text)
    match = pattern.search(text)
    if match is None:
        report("no match")
        return NOT_FOUND
    names = ["match", *(name or str(number) for number, name in enumerate(pattern._tree.names, 1))]
    print(*_underline(text, names, match.regs), sep="\n")
    return FOUND


def _underline(text: str, names: list[str], spans: Sequence[tuple[int, int]]) -> list[str]:
    """The text, then a row for each span: carets under it (a bar if it is empty), its name and its text."""
    shown = [printable(char) for char in text]
    columns = [0, *accumulate(map(display_width, shown))]
    name_width = max(map(display_width, names))
    offsets_width = max(len(f"{start}-{end}") for start, end in spans if start >= 0)
    rows = ["".join(shown)]
    for name, (start, end) in zip(names, spans, strict=True):
        marks, detail = "", "unset"
        if start >= 0:
            marks = " " * columns[start] + ("^" * (columns[end] - columns[start]) or "|")
            detail = f"{start}-{end}".ljust(offsets_width) + '  "' + "".join(shown[start:end]) + '"'
        rows.append(f"{marks:<{columns[-1] + 1}} {name}{' ' * (name_width - display_width(name))}  {detail}")
    return rows
