"""Bytes to text and back with nothing lost: an undecodable byte `b` becomes the surrogate U+DC00 + b."""

from __future__ import annotations

import codecs
import re
import sys

UTF8 = "utf-8"

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: UTF8,
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}

# These codecs would write a mark that the input did not have.
_WITHOUT_MARK = {"utf-8-sig": UTF8, "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
_ESCAPES = 0xDC00


def mark_of(head: bytes) -> bytes:
    return next((mark for mark in MARKS if head.startswith(mark)), b"")


def codec_named(name: str) -> str:
    try:
        "\n".encode(name).decode(name, "replace")
    except (LookupError, UnicodeError):
        raise ValueError(f"unknown encoding {name!r}; try utf-8, utf-16-le, cp1252 or latin-1") from None
    codec = codecs.lookup(name).name
    return _WITHOUT_MARK.get(codec, codec)


class Decoder:
    """Decodes a stream piece by piece, and notes whether any byte was undecodable."""

    def __init__(self, codec: str) -> None:
        self.has_escaped = False
        self._decoder = codecs.getincrementaldecoder(codec)()
        # Python's own handler is faster, but refuses bytes below 0x80, which only UTF-8 always decodes.
        self._handler = "surrogateescape" if codec == UTF8 else "rxlisp-escape"

    def decode(self, data: bytes, *, final: bool = False) -> str:
        state = self._decoder.getstate()
        try:
            return self._decoder.decode(data, final)
        except UnicodeDecodeError:
            self.has_escaped, self._decoder.errors = True, self._handler
            self._decoder.setstate(state)
            return self._decoder.decode(data, final)


def _escape(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return "".join(chr(_ESCAPES + byte) for byte in error.object[error.start : error.end]), error.end


codecs.register_error("rxlisp-escape", _escape)


def encode(text: str, codec: str) -> bytes:
    """The reverse of `Decoder`. Raises UnicodeEncodeError for a character that the codec lacks."""
    try:
        return text.encode(codec, "surrogateescape" if codec == UTF8 else "strict")
    except UnicodeEncodeError:
        # An error handler will not do: UTF-16 takes only whole code units from one.
        pieces = re.split("([\udc00-\udcff]+)", text)
        return b"".join(
            bytes(ord(char) - _ESCAPES for char in piece) if index % 2 else piece.encode(codec)
            for index, piece in enumerate(pieces)
        )


def as_text(word: str) -> str:
    """An argument or a file name as UTF-8, where the locale made Python read it as ASCII."""
    if sys.getfilesystemencoding() == "ascii":
        return word.encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")
    return word
