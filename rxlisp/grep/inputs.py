"""The files that `grep` and `sub` read: their failures, and progress through them."""

from __future__ import annotations

import errno
import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from typing import IO, Any, cast

from . import coding
from .blocks import Block, Reader
from .sniffing import likely_misreading

STDIN = "-"
_PROGRESS_DELAY, _PROGRESS_INTERVAL = 0.5, 0.1


def name_of(path: str) -> str:
    return "(standard input)" if path == STDIN else path


class FileProblem(Exception):
    """One file failed, and the others can go on. A failure of standard output is never this."""


class Inputs:
    """A `with` block in which to read files and write results, keeping the progress line out of the way."""

    def __init__(self, encoding: str, report: Callable[[str], None], *, keep_cr: bool, text: bool) -> None:
        self.has_failed = False
        self._codec = coding.codec_named(encoding)
        self.keep_cr = keep_cr
        self.takes_binary = text
        self._report = report
        self._name = ""  # of the open file
        self._warned: set[str] = set()
        self._progress = _Progress()

    def __enter__(self) -> Inputs:
        return self

    def __exit__(self, *exception: object) -> None:
        self._progress.hide()

    @contextmanager
    def open(self, path: str, *, is_echoed: bool = False) -> Iterator[Reader]:
        """Where lines are echoed, reading the file that they go to would never end."""
        stream = _open(path)
        status = _status(stream)
        is_file = status is not None and stat.S_ISREG(status.st_mode)

        def read(size: int) -> bytes:
            try:
                chunk = stream.read1(size)
            except OSError as error:
                raise FileProblem(f"{name_of(path)}: {error.strerror or error}") from error
            if is_file:  # a pipe may be endless
                self._progress.advance(len(chunk))
            return chunk

        try:
            output = _status(sys.stdout) if is_echoed and is_file else None
            if status and output and os.path.samestat(status, output):
                raise FileProblem(f"{name_of(path)}: input file is also the output")
            self._progress.files += 1
            self._name = name_of(path)
            yield Reader(read, self._codec)
        finally:
            if path != STDIN:
                stream.close()

    def blocks(self, reader: Reader, *, whole: bool) -> Iterator[Block]:
        """The open file's blocks, with a warning if it is probably being misread."""
        if not reader.mark and (misreading := likely_misreading(reader.head, reader.codec)):
            self.warn(misreading)
        is_binary = reader.codec == coding.UTF8 and b"\0" in reader.head  # then bad bytes are no surprise
        for number, block in enumerate(reader.blocks(keep_cr=self.keep_cr, whole=whole)):
            if reader.has_undecodable and (
                self.takes_binary or not (is_binary := is_binary or block.is_binary)
            ):
                advice = "" if reader.mark else "; name its encoding, as in --encoding cp1252"
                self.warn(f"some bytes are not valid {reader.codec}, so matches may be missed or cut{advice}")
            if not (number or self.keep_cr or "\n" in block.text or block.is_binary) and "\r" in block.text:
                self.warn(
                    "its lines end with CR alone, so it is read as one line; tr '\\r' '\\n' converts it"
                )
            yield block

    def warn(self, problem: str) -> None:
        """A file gets one warning, since its later troubles tend to follow from the first."""
        if self._name not in self._warned:
            self._warned.add(self._name)
            self.tell(f"warning: {self._name}: {problem}")

    def write(self, output: bytes) -> None:
        if output:
            if self._progress.is_in_the_way:
                self._progress.hide()
            sys.stdout.buffer.write(output)
            sys.stdout.buffer.flush()

    def tell(self, message: str) -> None:
        self._progress.hide()
        self._report(message)

    def fail(self, error: OSError | FileProblem) -> None:
        self.has_failed = True
        self.tell(f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else str(error))


def _open(path: str) -> BufferedReader:
    try:
        if path != STDIN:
            return open(path, "rb")
        if sys.stdin is None:  # the shell closed it
            raise OSError(errno.EBADF, os.strerror(errno.EBADF))
        return cast(BufferedReader, sys.stdin.buffer)
    except OSError as error:
        raise FileProblem(f"{name_of(path)}: {error.strerror or error}") from error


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
        self._due = time.monotonic() + _PROGRESS_DELAY if sys.stderr.isatty() else None

    def advance(self, size: int) -> None:
        self._bytes += size
        if self._due is not None and (now := time.monotonic()) >= self._due:
            self._due = now + _PROGRESS_INTERVAL
            line = f"rxlisp: read {self._bytes / 1e6:,.1f} MB, in file {self.files:,}"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def hide(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
            self._width = 0
