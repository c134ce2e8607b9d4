"""The flags that are written in a Python regex: `(?i)` and `(?i-s:…)`."""

from __future__ import annotations

import sys

from ..reading.open_groups import Flags
from . import FLAGS
from .escapes import take_token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .parser import PythonParser

_ALPHABETS = frozenset("aLu")


class LateFlags(Exception):
    """Python 3.10 lets global flags stand anywhere, so the regex has to be read again with them."""

    def __init__(self, flags: Flags) -> None:
        self.flags = flags


def read_flags(parser: PythonParser) -> None:
    """Reads the rest of `(?on)`, or the opening of `(?on-off:…)`."""
    on = _take_flags_on(parser)
    ending = _take_one_of(parser, "-:)", "missing -, : or )")
    if ending == ")":
        _set_global_flags(parser, on)
        return
    if "t" in on:
        raise parser.error("bad inline flags: cannot turn on global flag", parser.at - 1)
    off = _take_flags_off(parser) if ending == "-" else frozenset()
    if "t" in off:
        raise parser.error("bad inline flags: cannot turn off global flag", parser.at - 1)
    if on & off:
        raise parser.error("bad inline flags: flag turned on and off", parser.at - 1)
    kept = parser.flags - _ALPHABETS if on & _ALPHABETS else parser.flags
    parser.open_group(flags=(kept | on) - off)


def _take_flags_on(parser: PythonParser) -> Flags:
    flags: set[str] = set()
    while letter := parser.take_run(FLAGS, 1):
        flags.add(letter)
        if letter == ("u" if parser.binary else "L"):
            kind = "bytes" if parser.binary else "str"
            raise parser.error(
                f"bad inline flags: cannot use '{letter}' flag with a {kind} pattern", parser.at
            )
        if len(flags & _ALPHABETS) > 1:
            raise parser.error("bad inline flags: flags 'a', 'u' and 'L' are incompatible", parser.at)
    return frozenset(flags)


def _take_flags_off(parser: PythonParser) -> Flags:
    flags: set[str] = set()
    letter = _take_one_of(parser, FLAGS, "missing flag")
    while letter != ":":
        if letter in _ALPHABETS:
            raise parser.error("bad inline flags: cannot turn off flags 'a', 'u' and 'L'", parser.at)
        flags.add(letter)
        letter = _take_one_of(parser, FLAGS + ":", "missing :")
    return frozenset(flags)


def _take_one_of(parser: PythonParser, expected: str, complaint: str) -> str:
    start = parser.at
    token = take_token(parser)
    if not token or token not in expected:
        raise parser.error("unknown flag" if token.isalpha() else complaint, start)
    return token


def _set_global_flags(parser: PythonParser, on: Flags) -> None:
    if parser.at_outset:
        parser.use_flags(parser.flags | on)
        parser.group.outer_flags, parser.group.modes = parser.flags, parser.modes
    elif sys.version_info >= (3, 11):
        raise parser.error("global flags not at the start of the expression")
    else:
        shown = parser.text[:20].encode("latin-1") if parser.binary else parser.text[:20]
        cut = " (truncated)" if len(parser.text) > 20 else ""
        parser.deprecated(
            f"Flags not at the start of the expression {shown!r}{cut} but at position {parser.start}"
        )
        if not on <= parser.global_flags:
            raise LateFlags(parser.global_flags | on)
