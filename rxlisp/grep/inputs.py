"""The files that `grep` and `sub` read: their failures, and progress through them."""

from __future__ import annotations

import errno
import os
import stat
import sys
from contextlib import contextmanager
from functools import partial
from time import monotonic

from . import coding
from .blocks import Block, Reader
from .sniffing import likely_misreading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import IO, Any

    Source = int | Callable[[int], bytes]  # a file descriptor, or how to read a stream that has none

STDIN = "-"
_PROGRESS_DELAY, _PROGRESS_INTERVAL = 0.5, 0.1
_BYTES_IN_A_WRITE, _SECONDS_BETWEEN_WRITES = 32 * 1024, 0.05
_TO_READ = os.O_RDONLY | getattr(os, "O_BINARY", 0)


def name_of(path: str) -> str:
    return "(standard input)" if path == STDIN else path


class FileProblem(Exception):
    """One file failed, and the others can go on. A failure of standard output is never this."""


class Inputs:
    """A `with` block in which to read files and write results, keeping the progress line out of the way."""

    def __init__(
        self,
        encoding: str,
        report: Callable[[str], None],
        *,
        keep_cr: bool,
        text: bool,
        line_end: str = "\n",
        skips_binary: bool = False,
        is_silent: bool = False,
        is_line_buffered: bool = False,
    ) -> None:
        self.has_failed = False
        self.codec = coding.codec_named(encoding)
        self.keep_cr = keep_cr or line_end != "\n"
        self.takes_binary = text or line_end == "\0"
        self.skips_binary = skips_binary and not self.takes_binary
        self.is_silent = is_silent  # about files that cannot be read
        self.name = ""  # of the open file
        self.has_mark = False
        self.progress = _Progress()
        self._line_end = line_end
        self._report = report
        self._warned: set[str] = set()
        self._descriptor: int | None = None  # to close
        output = _status(sys.stdout)
        self._output_file = output if output and stat.S_ISREG(output.st_mode) else None
        self.output_descriptor = sys.stdout.fileno() if self._output_file else -1  # if it is a file
        self.is_line_buffered = is_line_buffered or sys.stdout.isatty()
        self._is_stream = False
        self._unwritten: list[bytes] = []
        self._unwritten_bytes = 0
        self._write_due = 0.0

    def __enter__(self) -> Inputs:
        return self

    def __exit__(self, kind: object, *details: object) -> None:
        self.progress.hide()
        if kind is not KeyboardInterrupt:
            self._flush()

    def begin(self, name: str) -> None:
        """Messages are about this file from now on."""
        self.name, self.has_mark = name, False

    def open(self, path: str, *, is_echoed: bool, is_regular: bool = False) -> Source:
        """Where lines are echoed, reading the file that they go to would never end."""
        self.begin(path if is_regular else name_of(path))
        if not is_regular and self._unwritten and (path == STDIN or not os.path.isfile(path)):
            self._flush()  # even opening a pipe may wait
        try:
            if path == STDIN and not is_regular:
                source = _standard_input()
            else:
                source = self._descriptor = os.open(path, _TO_READ)
            may_be_output = is_echoed and self._output_file
            status = (
                os.fstat(source) if (may_be_output or not is_regular) and isinstance(source, int) else None
            )
        except OSError as error:
            self.close()
            raise FileProblem(f"{self.name}: {error.strerror or error}") from error
        self._is_stream = self.progress.is_paused = not (
            is_regular or (status and stat.S_ISREG(status.st_mode))
        )
        if is_echoed and status and self._output_file and os.path.samestat(status, self._output_file):
            self.close()
            raise FileProblem(f"{self.name}: input file is also the output")
        return source

    def close(self) -> None:
        self._is_stream = self.progress.is_paused = False
        descriptor, self._descriptor = self._descriptor, None
        if descriptor is not None:
            os.close(descriptor)

    def reader(self, source: Source, head: bytes = b"") -> Reader:
        read_source = partial(os.read, source) if isinstance(source, int) else source

        def read(size: int) -> bytes:
            try:
                chunk = read_source(size)
            except OSError as error:
                raise FileProblem(f"{self.name}: {error.strerror or error}") from error
            self.progress.advance(len(chunk))
            return chunk

        return Reader(read, self.codec, head)

    @contextmanager
    def reading(self, path: str, *, is_echoed: bool = False) -> Iterator[Reader]:
        self.progress.files += 1
        source = self.open(path, is_echoed=is_echoed)
        descriptor, self._descriptor = self._descriptor, None  # a generator may hold it past the next file
        try:
            yield self.reader(source)
        finally:
            if descriptor is not None:
                os.close(descriptor)

    def blocks(self, reader: Reader, *, whole: bool) -> Iterator[Block]:
        """The open file's blocks, with a warning if it is probably being misread."""
        self.has_mark = bool(reader.mark)
        if not reader.mark:
            self.sniff(reader.head)
        blocks = reader.blocks(
            self._line_end, keep_cr=self.keep_cr, whole=whole, skips_binary=self.skips_binary
        )
        for number, block in enumerate(blocks):
            if reader.has_undecodable and (self.takes_binary or not reader.is_binary):
                self.warn_of_undecodable(reader.codec)
            if not (number or self.keep_cr or "\n" in block.text or reader.is_binary) and "\r" in block.text:
                self.warn_of_lone_cr()
            yield block

    def sniff(self, head: bytes) -> None:
        """Of a file with no mark."""
        if self.codec == coding.UTF8 and b"\0" in head:
            if self.skips_binary:
                return
            head = head.replace(self._line_end.encode(), b"\n")
        if misreading := likely_misreading(head, self.codec):
            self._warn(misreading)

    def warn_of_undecodable(self, codec: str = coding.UTF8) -> None:
        advice = "" if self.has_mark else "; name its encoding, as in --encoding cp1252"
        self._warn(f"some bytes are not valid {codec}, so matches may be missed or cut{advice}")

    def warn_of_lone_cr(self) -> None:
        self._warn("its lines end with CR alone, so it is read as one line; tr '\\r' '\\n' converts it")

    def warn_of_replacement(self) -> None:
        self._warn("undecodable bytes become U+FFFD in JSON; --encoding names another encoding")

    def _warn(self, problem: str) -> None:
        """A file gets one warning, since its later troubles tend to follow from the first."""
        if self.name not in self._warned:
            self._warned.add(self.name)
            self.tell(f"warning: {self.name}: {problem}")

    def report_binary_match(self, *, loses_records: bool) -> None:
        advice = (
            "; it has a NUL character, so records are left out; -a prints them all" if loses_records else ""
        )
        self.tell(f"{self.name}: binary file matches{advice}")

    def write(self, output: bytes) -> None:
        """Small pieces are gathered, unless a reader or a stream's writer may be waiting for them."""
        if output:
            self._unwritten.append(output)
            self._unwritten_bytes += len(output)
            is_awaited = self.is_line_buffered or self._is_stream or monotonic() >= self._write_due
            if is_awaited or self._unwritten_bytes >= _BYTES_IN_A_WRITE:
                self._flush()

    def _flush(self) -> None:
        if output := b"".join(self._unwritten):
            self._unwritten, self._unwritten_bytes = [], 0
            self._write_due = monotonic() + _SECONDS_BETWEEN_WRITES
            if self.progress.is_in_the_way:
                self.progress.hide()
            sys.stdout.buffer.write(output)
            sys.stdout.buffer.flush()

    def tell(self, message: str) -> None:
        self._flush()
        self.progress.hide()
        self._report(message)

    def fail(self, error: OSError | FileProblem | str) -> None:
        self.has_failed = True
        self.mention(error)

    def mention(self, error: OSError | FileProblem | str) -> None:
        """What is given as a text is told even in silence."""
        if isinstance(error, str) or not self.is_silent:
            self.tell(f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else str(error))


def _standard_input() -> Source:
    if sys.stdin is None:  # the shell closed it
        raise OSError(errno.EBADF, os.strerror(errno.EBADF))
    return sys.stdin.fileno() if _status(sys.stdin) else sys.stdin.buffer.read1  # type: ignore[attr-defined, union-attr, unused-ignore]


def _status(stream: IO[Any]) -> os.stat_result | None:
    try:
        return os.fstat(stream.fileno())
    except OSError:  # it is in memory
        return None


class _Progress:
    """A line on the terminal that counts files and bytes, once a run has proved long."""

    def __init__(self) -> None:
        self.files = 0
        self.is_in_the_way = sys.stdout.isatty()
        self._bytes = 0
        self._width = 0
        self.is_wanted = sys.stderr.isatty()
        self.is_paused = False  # for a pipe, which may be endless
        self._due = monotonic() + _PROGRESS_DELAY

    def advance(self, size: int) -> None:
        self._bytes += size
        if self.is_wanted and not self.is_paused and (now := monotonic()) >= self._due:
            self._due = now + _PROGRESS_INTERVAL
            line = f"rxlisp: read {self._bytes / 1e6:,.1f} MB, in file {self.files:,}"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def hide(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
            self._width = 0
