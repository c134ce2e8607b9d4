"""From the bytes of a `.rx` file, however it was saved, to its text, and back."""

from __future__ import annotations

import codecs
import re

from ..tree.errors import PatternError
from ..tree.limits import MAX_FILE_BYTES
from ..tree.places import Source, Span
from .refusals import TOO_LONG

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
    b"": "utf-8",
}


def read_bytes(path: str) -> bytes:
    """A file's content, or enough of it for `decode` to refuse it as too long."""
    with open(path, "rb") as file:
        start = file.read(1 << 16)  # most files end here, and spare the large buffer
        return start + file.read(MAX_FILE_BYTES + 1 - len(start)) if len(start) == 1 << 16 else start


def decode(data: bytes, name: str) -> Source:
    if len(data) > MAX_FILE_BYTES:
        raise PatternError(f"{name}: {TOO_LONG}")
    mark = _mark_of(data)
    encoding, data = _MARKS[mark], data[len(mark) :]
    if not mark and b"\0" in data[:2]:
        message = "the file looks like UTF-16 or UTF-32 without a byte-order mark; save it as UTF-8"
        raise PatternError(message, Span(Source(name, ""), 0, 0))
    try:
        return Source(name, _with_line_feeds(data.decode(encoding)))
    except UnicodeDecodeError as error:
        at = len(_with_line_feeds(data[: error.start].decode(encoding)))
        source = Source(name, _with_line_feeds(data.decode(encoding, "replace")))
        cause = (
            "" if mark else "; if the file is in a legacy code page, such as Windows-1252, save it as UTF-8"
        )
        message = f"byte 0x{data[error.start]:02X} is not valid {encoding.upper()}{cause}"
        raise PatternError(message, Span(source, at, at + 1)) from None


def encode_like(original: bytes, text: str) -> bytes:
    """`text` with the encoding, mark and line ends of `original`, which must decode."""
    mark = _mark_of(original)
    line_end = re.search(r"\r\n?|\n", original.decode(_MARKS[mark]))
    return mark + text.replace("\n", line_end[0] if line_end else "\n").encode(_MARKS[mark])


def source_of(text: str, name: str = "<pattern>") -> Source:
    """Text that a program passed in.

    Carriage returns that are all inside strings stay: they come from a `\\r` in the program's own
    literal. One anywhere else shows that they are line ends.
    """
    if len(text) > MAX_FILE_BYTES:
        raise PatternError(TOO_LONG)
    text = text.removeprefix("\ufeff")
    if "\r" in text and "\r" in re.sub(r';[^\r\n]*|"[^"]*"', "", mask_escaped_quotes(text)):
        text = _with_line_feeds(text)
    return Source(name, text)


def mask_escaped_quotes(text: str) -> str:
    """A text of the same length in which a string ends at the next quote."""
    return text.replace("\\\\", "__").replace('\\"', "__")


def _mark_of(data: bytes) -> bytes:
    return next(mark for mark in _MARKS if data.startswith(mark))


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
