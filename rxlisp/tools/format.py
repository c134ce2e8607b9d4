"""Formats `.rx` files."""

from __future__ import annotations

from ..language.table import header_size
from ..syntax.files import decode, encode_like, read_bytes
from ..syntax.layout import lay_out
from ..syntax.reader import read
from ..tree.places import Source
from .files import replace_atomically


def format_source(source: Source) -> str:
    """Changes only the white space between forms and comments, so never the meaning."""
    return lay_out(read(source), header_size)


def format_bytes(content: bytes, name: str) -> bytes:
    """A file's content, formatted, in the same encoding and with the same line ends."""
    return encode_like(content, format_source(decode(content, name)))


def format_file(path: str, *, write: bool = True) -> bool:
    """Whether the file needed formatting. One that does not read raises PatternError, and is untouched."""
    content = read_bytes(path)
    formatted = format_bytes(content, path)
    if write and formatted != content:
        replace_atomically(path, formatted)
    return formatted != content
