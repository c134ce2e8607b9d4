"""Python's flags, given with the regex or written in it."""

from __future__ import annotations

import sys

from ...tree.modes import Modes, enter
from ..reading.groups import Flags
from . import FLAGS
from .escapes import EscapeReader

_ALPHABETS = frozenset("aLu")


class LateFlags(Exception):
    """Python 3.10 lets global flags stand anywhere, so the regex has to be read again with them."""

    def __init__(self, flags: Flags) -> None:
        self.flags = flags


class FlagReader(EscapeReader):
    FLAGS = FLAGS

    @property
    def global_flags(self) -> Flags:
        return (self.outer_groups[0] if self.outer_groups else self.group).outer_flags

    def modes_for(self, flags: Flags) -> Modes:
        modes = super().modes_for(flags)
        if "L" in flags:
            return enter(modes, "alphabet", "locale")
        return enter(modes, "alphabet", "ascii") if "a" in flags else modes

    def deprecated(self, message: str) -> None:
        """Hears of what `re` accepts with a `DeprecationWarning`."""

    def refusal(self, kind: type[Exception], message: str, start: int) -> Exception:
        """An error that `re` raises as `kind`, with no position."""
        return self.error(message, start)

    def check_global_flags(self) -> None:
        flags = self.global_flags
        if "L" in flags and not self.binary:
            raise self.refusal(ValueError, "cannot use LOCALE flag with a str pattern", 0)
        if "u" in flags and self.binary:
            raise self.refusal(ValueError, "cannot use UNICODE flag with a bytes pattern", 0)
        if "a" in flags and ("L" in flags or "u" in flags):
            other = "LOCALE" if self.binary else "UNICODE"
            raise self.refusal(ValueError, f"ASCII and {other} flags are incompatible", 0)

    def read_flags(self) -> None:
        """Reads the rest of `(?on)`, or the opening of `(?on-off:…)`."""
        on = self._take_flags_on()
        ending = self._take_one_of("-:)", "missing -, : or )")
        if ending == ")":
            self._set_global_flags(on)
            return
        if "t" in on:
            raise self.error("bad inline flags: cannot turn on global flag", self.at - 1)
        off = self._take_flags_off() if ending == "-" else frozenset()
        if "t" in off:
            raise self.error("bad inline flags: cannot turn off global flag", self.at - 1)
        if on & off:
            raise self.error("bad inline flags: flag turned on and off", self.at - 1)
        kept = self.flags - _ALPHABETS if on & _ALPHABETS else self.flags
        self.open_group(flags=(kept | on) - off)

    def _take_flags_on(self) -> Flags:
        flags: set[str] = set()
        while letter := self.take_run(self.FLAGS, 1):
            flags.add(letter)
            if letter == ("u" if self.binary else "L"):
                kind = "bytes" if self.binary else "str"
                raise self.error(
                    f"bad inline flags: cannot use '{letter}' flag with a {kind} pattern", self.at
                )
            if len(flags & _ALPHABETS) > 1:
                raise self.error("bad inline flags: flags 'a', 'u' and 'L' are incompatible", self.at)
        return frozenset(flags)

    def _take_flags_off(self) -> Flags:
        flags: set[str] = set()
        letter = self._take_one_of(self.FLAGS, "missing flag")
        while letter != ":":
            if letter in _ALPHABETS:
                raise self.error("bad inline flags: cannot turn off flags 'a', 'u' and 'L'", self.at)
            flags.add(letter)
            letter = self._take_one_of(self.FLAGS + ":", "missing :")
        return frozenset(flags)

    def _take_one_of(self, expected: str, complaint: str) -> str:
        start = self.at
        token = self.take_token()
        if not token or token not in expected:
            raise self.error("unknown flag" if token.isalpha() else complaint, start)
        return token

    def _set_global_flags(self, on: Flags) -> None:
        if self.at_outset:
            self.use_flags(self.flags | on)
            self.group.outer_flags, self.group.modes = self.flags, self.modes
        elif sys.version_info >= (3, 11):
            raise self.error("global flags not at the start of the expression")
        else:
            shown = self.text[:20].encode("latin-1") if self.binary else self.text[:20]
            cut = " (truncated)" if len(self.text) > 20 else ""
            self.deprecated(
                f"Flags not at the start of the expression {shown!r}{cut} but at position {self.start}"
            )
            if not on <= self.global_flags:
                raise LateFlags(self.global_flags | on)
