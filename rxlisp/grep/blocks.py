"""Reads a stream as blocks of whole lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import accumulate, count
from operator import add

from . import coding

try:
    from _bisect import bisect_left  # the engine has loaded it, and not `bisect`
except ImportError:
    from bisect import bisect_left

# As in GNU grep, so that a NUL far into a file hides the same lines.
CHUNK_BYTES = 96 * 1024


class Block:
    """Whole lines. Patterns see `text`, where CRLF is a plain newline; output is cut from `original`."""

    __slots__ = ("original", "text", "_crlf_offsets")

    def __init__(self, original: str, *, keep_cr: bool) -> None:
        self.original = original
        self.text = original if keep_cr or "\r" not in original else original.replace("\r\n", "\n")
        self._crlf_offsets: list[int] = []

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
    """`read(size)` gives what has arrived after `head`; none only at the end. A mark overrules `codec`."""

    def __init__(self, read: Callable[[int], bytes], codec: str = coding.UTF8, head: bytes = b"") -> None:
        self._read = read
        head = chunk = head or read(CHUNK_BYTES)
        while chunk and any(mark.startswith(head) and mark != head for mark in coding.MARKS):
            chunk = read(CHUNK_BYTES)
            head += chunk
        self.mark = coding.mark_of(head)
        self.codec = coding.MARKS.get(self.mark, codec)
        self.head = head[len(self.mark) :]
        self.is_binary = False  # by what has been read so far, as is `has_undecodable`
        self._decoder = coding.Decoder(self.codec)
        self._has_ended = not chunk  # a terminal would wait for a second end

    @property
    def has_undecodable(self) -> bool:
        return self._decoder.has_escaped

    def _texts(self) -> Iterator[str]:
        decode = self._decoder.decode
        yield decode(self.head)
        while not self._has_ended and (chunk := self._read(CHUNK_BYTES)):
            yield decode(chunk)
        yield decode(b"", final=True)

    def blocks(self, line_end: str, *, keep_cr: bool, whole: bool, skips_binary: bool) -> Iterator[Block]:
        """Each line comes as soon as it has arrived, unless the `whole` stream is wanted as one block."""
        pending: list[str] = []
        for text in self._texts():
            self.is_binary = self.is_binary or "\0" in text
            if self.is_binary and skips_binary:
                return
            if not whole and (end := text.rfind(line_end) + 1):
                lines = "".join([*pending, text[:end]])
                pending = [text[end:]]
                yield Block(lines, keep_cr=keep_cr)
            else:
                pending.append(text)
        if rest := "".join(pending):
            pending.clear()
            yield Block(rest, keep_cr=keep_cr)
