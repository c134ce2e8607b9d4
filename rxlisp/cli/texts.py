"""The TEXT argument, and a file or standard input in its place."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..grep.coding import MARKS, UTF8, Decoder
from ..grep.sniffing import likely_misreading
from .arguments import as_text
from .console import CommandError, warn


def add_text(parser: ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT", nargs="?", help="the text to search; none is standard input")
    parser.add_argument("-f", "--file", metavar="FILE", help="search all of this file; - is standard input")


def read_text(args: Namespace) -> str:
    """A file is UTF-8 unless it has a byte-order mark. Its line ends stay as they are."""
    if args.text is not None:
        if args.file is not None:
            raise CommandError("give TEXT or --file, not both")
        return as_text(args.text)
    is_piped = args.file in (None, "-")
    if is_piped and (not sys.stdin or (args.file is None and sys.stdin.isatty())):
        raise CommandError("there is no text to search; give TEXT or --file FILE, or pipe it in")
    name = "standard input" if is_piped else args.file
    data = sys.stdin.buffer.read() if is_piped else Path(name).read_bytes()
    mark = next((mark for mark in MARKS if data.startswith(mark)), b"")
    decoder = Decoder(codec := MARKS.get(mark, UTF8))
    text = decoder.decode(data[len(mark) :], final=True)
    if not mark and (doubt := likely_misreading(data, codec)):
        warn(f"{name}: {doubt.partition('; try --encoding')[0]}")
    elif decoder.has_escaped:
        warn(f"{name}: it is not valid {codec.upper()}, so each undecodable byte counts as a character")
    return text
