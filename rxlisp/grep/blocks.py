"""Reads a stream as blocks of whole lines."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import accumulate, count
from operator import add

from . import coding

# Larger blocks fall out of the cache, and make the allocator return and fetch pages for each one.
CHUNK_BYTES = 32 * 1024


class Block:
    """Whole lines. Patterns see `text`, where CRLF is a plain newline; output is cut from `original`."""

    __slots__ = ("original", "text", "_crlf_offsets")

    def __init__(self, original: str, *, keep_cr: bool) -> None:
        self.original = original
        self.text = original if keep_cr or "\r" not in original else original.replace("\r\n", "\n")
        self._crlf_offsets: list[int] = []

    @property
    def is_binary(self) -> bool:
        return "\0" in self.original

    def cut(self, start: int, end: int) -> str:
        """What `text[start:end]` was in the file."""
        if len(self.text) == len(self.original):
            return self.original[start:end]
        if not self._crlf_offsets:
            lengths = map(len, self.original.split("\r\n")[:-1])
            self._crlf_offsets = list(map(add, accumulate(lengths), count()))
        offsets = self._crlf_offsets
        return self.original[start + bisect_left(offsets, start) : end + bisect_left(offsets, end)]


class Reader:
    """`read(size)` gives what has arrived, and no bytes only at the end. A mark overrules `codec`."""

    def __init__(self, read: Callable[[int], bytes], codec: str = coding.UTF8) -> None:
        self._read = read
        head = chunk = read(CHUNK_BYTES)
        while chunk and any(mark.startswith(head) and mark != head for mark in coding.MARKS):
            chunk = read(CHUNK_BYTES)
            head += chunk
        self.mark = next((mark for mark in coding.MARKS if head.startswith(mark)), b"")
        self.codec = coding.MARKS.get(self.mark, codec)
        self.head = head[len(self.mark) :]
        self._decoder = coding.Decoder(self.codec)
        self._blocks_to_check = 0.0
        self._has_invalid_block = False
        self._has_ended = not chunk  # a terminal would wait for a second end

    @property
    def has_undecodable(self) -> bool:
        """In what has been read so far."""
        return self._decoder.has_escaped or self._has_invalid_block

    def skip_decoding(self, *, checks_all: bool) -> None:
        """Gives UTF-8 one byte to a character. Of blocks beyond ASCII, it validates all or just the first."""
        self._decoder = coding.Decoder(coding.UNDECODED)
        self._blocks_to_check = float("inf") if checks_all else 1

    def _block(self, lines: str, *, keep_cr: bool) -> Block:
        if self._blocks_to_check and not lines.isascii():
            self._blocks_to_check -= 1
            try:
                lines.encode(coding.UNDECODED).decode()
            except UnicodeDecodeError:
                self._has_invalid_block, self._blocks_to_check = True, 0
        return Block(lines, keep_cr=keep_cr)

    def _texts(self) -> Iterator[str]:
        decode = self._decoder.decode
        yield decode(self.head)
        while not self._has_ended and (chunk := self._read(CHUNK_BYTES)):
            yield decode(chunk)
        yield decode(b"", final=True)

    def blocks(self, *, keep_cr: bool = False, whole: bool = False) -> Iterator[Block]:
        """Each line comes as soon as it has arrived, unless the `whole` stream is wanted as one block."""
        pending: list[str] = []
        for text in self._texts():
            if not whole and (end := text.rfind("\n") + 1):
                lines = "".join([*pending, text[:end]])
                pending = [text[end:]]
                yield self._block(lines, keep_cr=keep_cr)
            else:
                pending.append(text)
        if rest := "".join(pending):
            pending.clear()
            yield self._block(rest, keep_cr=keep_cr)
