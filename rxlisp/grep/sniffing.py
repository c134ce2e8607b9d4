"""What a file's first bytes suggest about it. A guess leads to a warning, never to another reading."""

import codecs
from contextlib import suppress

from .coding import UTF8

_SAMPLE_BYTES = 4096
_WIDE_CODECS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_CONTROLS = frozenset(map(chr, range(32))) - frozenset("\t\n\f\r\x1b")

# The signature of each format, its name, and a command that prints its content.
_COMPRESSED = {
    b"\x1f\x8b\x08": ("gzip", "gzip -dc"),
    b"\x1f\x9d": ("compress", "gzip -dc"),
    **{b"BZh%d1AY&SY" % level: ("bzip2", "bzip2 -dc") for level in range(1, 10)},
    b"\xfd7zXZ\0": ("xz", "xz -dc"),
    b"\x28\xb5\x2f\xfd": ("zstd", "zstd -dc"),
    b"\x04\x22\x4d\x18": ("lz4", "lz4 -dc"),
    b"PK\x03\x04": ("zip", "unzip -p"),
    b"7z\xbc\xaf\x27\x1c": ("7-Zip", "7z x -so"),
}
SIGNATURES = tuple(_COMPRESSED)


def likely_misreading(head: bytes, codec: str) -> str | None:
    """Why `codec` probably will not give the text of a file that starts with `head` and has no mark.

    `is_odd` in engine/native/lines/file.c says of which UTF-8 files this need not be asked.
    """
    if head.startswith(SIGNATURES):
        name, command = next(entry for start, entry in _COMPRESSED.items() if head.startswith(start))
        return f"it is compressed ({name}), so its text is not searched; pipe it through {command}"
    head = head[:_SAMPLE_BYTES]
    if b"\0" in head:
        fitting = [wide for wide in _WIDE_CODECS if _reads_as_wide_text(head, wide)]
        if fitting and codec not in fitting:
            return (
                f"it looks like {fitting[0][:6].upper()} with no byte-order mark; try --encoding {fitting[0]}"
            )
    elif codec != UTF8 and _decoded(head, UTF8):
        # Most codecs agree with UTF-8 on ASCII, and text in them is hardly ever valid UTF-8 beyond it.
        is_telling = b"\n" in head if codec in _WIDE_CODECS else not head.isascii()
        if is_telling:
            return f"it looks like UTF-8, not {codec}; leave out --encoding"
    return None


def _reads_as_wide_text(head: bytes, codec: str) -> bool:
    """Almost any bytes decode as UTF-16, so text must also be mostly Latin, or have spaces or lines."""
    text = _decoded(head, codec)
    if len(text) < 2 or not _CONTROLS.isdisjoint(text):
        return False
    if 2 * len(text.encode("latin-1", "ignore")) > len(text):
        return True
    is_utf8_with_nuls = _CONTROLS.isdisjoint(narrow := _decoded(head, UTF8).replace("\0", "")) and narrow
    return (" " in text or "\n" in text) and not is_utf8_with_nuls


def _decoded(head: bytes, codec: str) -> str:
    """Empty if it does not decode. Its last character may be cut short."""
    with suppress(UnicodeDecodeError):
        return codecs.getincrementaldecoder(codec)().decode(head)
    return ""
