"""Sets of characters as the running Python classifies them, so that we agree with its `re`."""

from __future__ import annotations

from functools import cache

from .charset import CharSet
from .tables import stored_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

# Outside planes 0 to 3 and the start of plane 14, every code point is unassigned or for private use.
ASSIGNED = (range(0x34000), range(0xE0000, 0xE0200))
_BLOCK = 256


@cache
def _characters(codes: range) -> str:
    # Filling in one byte of each code point at a time is many times faster than `map(chr, codes)`.
    units = bytearray(4 * len(codes))
    blocks = range(codes.start // _BLOCK, codes.stop // _BLOCK)
    units[0::4] = bytes(range(_BLOCK)) * len(blocks)
    units[1::4] = b"".join([bytes([block % 256]) * _BLOCK for block in blocks])
    units[2::4] = b"".join([bytes([block // 256]) * _BLOCK for block in blocks])
    return units.decode("utf-32-le", "surrogatepass")


def blocks() -> Iterator[str]:
    """Every assigned character, in short runs that can often be judged whole."""
    for codes in ASSIGNED:
        characters = _characters(codes)
        for start in range(0, len(characters), _BLOCK):
            yield characters[start : start + _BLOCK]


def select(test: Callable[[str], bool], of_letters: bool | None = None) -> CharSet:
    """The assigned characters that pass `test`. `of_letters` is its answer for all letters, if known."""
    ranges = []
    for block in blocks():
        base = ord(block[0])
        if of_letters is not None and block.isalpha():
            passed = bytes([of_letters]) * _BLOCK
        else:
            passed = bytes(map(test, block))
        stop = 0
        while (start := passed.find(1, stop)) >= 0:
            stop = (passed + b"\0").find(0, start)
            ranges.append((base + start, base + stop - 1))
    return CharSet.from_ranges(ranges)


def stored(name: str) -> CharSet | None:
    """What `select` finds for a named class, if this Python has a table."""
    edges = stored_text(name)
    return None if edges is None else CharSet(map(ord, edges))
