"""Unified diffs of edits that are already known. `difflib` would search for them, in quadratic time."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from io import BytesIO

_CONTEXT = 3


def unified_diff(name: str, pieces: Iterable[tuple[bytes, bytes]]) -> Iterator[bytes]:
    """`pieces` are the stretches of a file, each as it was and as it is. Lines are `patch`'s: of bytes."""
    label = _label(os.fsencode(name))
    header = b"--- %s\n+++ %s\n" % (label, label)
    for hunk in _hunks(_whole_lines(pieces)):
        yield header + hunk
        header = b""


def _label(name: bytes) -> bytes:
    """`patch` ends a name at a space unless it is quoted, as in C."""
    if all(byte > 32 and byte not in b'"\\' for byte in name):
        return name
    escaped = (b"\\%03o" % byte if byte < 32 or byte in b'"\\' else bytes([byte]) for byte in name)
    return b'"%s"' % b"".join(escaped)


def _whole_lines(pieces: Iterable[tuple[bytes, bytes]]) -> Iterator[tuple[bytes, bytes]]:
    """The same bytes, cut only where both sides are at the start of a line."""
    old, new = bytearray(), bytearray()
    for before, after in pieces:
        parts = [(before, after)]
        if before == after and (first := before.find(b"\n") + 1):
            last = before.rfind(b"\n") + 1
            parts = [(part, part) for part in (before[:first], before[first:last], before[last:])]
        for removed, added in parts:
            old += removed
            new += added
            if old[-1:] in b"\n" and new[-1:] in b"\n":
                yield bytes(old), bytes(new)
                old, new = bytearray(), bytearray()
    yield bytes(old), bytes(new)


def _hunks(pieces: Iterable[tuple[bytes, bytes]]) -> Iterator[bytes]:
    hunk: _Hunk | None = None
    same: list[bytes] = []  # the unchanged lines since the last change
    old_count = new_count = 0
    for before, after in pieces:
        removed, added = BytesIO(before).readlines(), BytesIO(after).readlines()
        if before == after:
            same += removed
            if hunk and len(same) > 2 * _CONTEXT:
                yield hunk.finish(same[:_CONTEXT])
                hunk = None
            if not hunk:
                del same[:-_CONTEXT]
        else:
            hunk = hunk or _Hunk(old_count - len(same), new_count - len(same))
            hunk.add(same, removed, added)
            same = []
        old_count += len(removed)
        new_count += len(added)
    if hunk:
        yield hunk.finish(same[:_CONTEXT])


class _Hunk:
    def __init__(self, old_lines_before: int, new_lines_before: int) -> None:
        self._starts = old_lines_before, new_lines_before
        self._old_count = self._new_count = 0
        self._body = bytearray()
        self._added = bytearray()  # held back, so that a run of changed lines shows all its old ones first

    def add(self, same: list[bytes], removed: list[bytes], added: list[bytes]) -> None:
        if same:
            self._body += self._added + _marked(b" ", same)
            self._added.clear()
        self._body += _marked(b"-", removed)
        self._added += _marked(b"+", added)
        self._old_count += len(same) + len(removed)
        self._new_count += len(same) + len(added)

    def finish(self, same: list[bytes]) -> bytes:
        self.add(same, [], [])
        old, new = map(_range, self._starts, (self._old_count, self._new_count))
        return b"@@ -%s +%s @@\n%s%s" % (old, new, self._body, self._added)


def _marked(mark: bytes, lines: list[bytes]) -> bytes:
    text = b"".join([mark + line for line in lines])
    return text if text[-1:] in b"\n" else text + b"\n\\ No newline at end of file\n"


def _range(lines_before: int, count: int) -> bytes:
    return b"%d" % (lines_before + 1) if count == 1 else b"%d,%d" % (lines_before + bool(count), count)
