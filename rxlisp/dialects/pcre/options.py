"""PCRE2's options: the flags, the settings at the start of a pattern, and `(?i)` and its kin.

Beside the flags' letters, `self.flags` holds the names of the other options in force.
"""

from __future__ import annotations

from ...tree.modes import Modes, enter
from ...tree.nodes import Tree
from ..reading.cursor import DIGITS
from ..reading.foreign import ForeignParser
from ..reading.groups import Flags
from . import FLAGS

_SETTINGS = ("UTF", "UCP", "BSR_ANYCRLF", "BSR_UNICODE", "LF")
_TUNING = ("NO_AUTO_POSSESS", "NO_DOTSTAR_ANCHOR", "NO_JIT", "NO_START_OPT")
_LIMITS = ("LIMIT_DEPTH=", "LIMIT_HEAP=", "LIMIT_MATCH=", "LIMIT_RECURSION=")
_REFUSED_SETTINGS = {
    **dict.fromkeys(("CR", "CRLF", "ANY", "ANYCRLF", "NUL"), "lines end with a line feed here"),
    **dict.fromkeys(("NOTEMPTY", "NOTEMPTY_ATSTART"), "a pattern cannot reject a match for being empty"),
    **dict.fromkeys(("CASELESS_RESTRICT", "TURKISH_CASING"), "there is no such rule for case here"),
}
_UNICODE = frozenset(("UTF", "UCP"))
_ALL_ASCII = frozenset(("aD", "aS", "aW", "aP", "aT"))
_RESET_BY_CARET = frozenset(("i", "m", "n", "r", "s", "x", "xx"))


class OptionReader(ForeignParser):
    FLAGS = FLAGS
    IMPLIED: Flags = frozenset()  # options that no single letter among the flags can give

    def parse(self) -> Tree:
        flags = self.flags | self.IMPLIED | (_UNICODE if "u" in self.flags else frozenset())
        while setting := self._take_setting():
            flags = flags - {"BSR_ANYCRLF"} if setting == "BSR_UNICODE" else flags | {setting}
        if "A" in flags:
            raise self.untranslatable("the flag A ties a match to where the search starts; call match()")
        if self.binary and flags & _UNICODE:
            raise self.untranslatable("a pattern for bytes cannot match Unicode; give it as a str")
        self.use_flags(flags)
        self.group.modes = self.modes
        return super().parse()

    def _take_setting(self) -> str | None:
        self.start = self.at
        name = (self.take_until(")") or "") if self.skip("(*") else ""
        if name in _REFUSED_SETTINGS:
            raise self.untranslatable(f"(*{name}) cannot be translated: {_REFUSED_SETTINGS[name]}")
        if name == "UTF8":  # the older spelling
            return "UTF"
        if name in _SETTINGS or name in _TUNING or (name.rstrip(DIGITS) in _LIMITS and name[-1] != "="):
            return name
        self.at = self.start
        return None

    def modes_for(self, flags: Flags) -> Modes:
        modes = super().modes_for(flags)
        return enter(modes, "folding", "simple") if flags & _UNICODE else enter(modes, "alphabet", "ascii")

    def use_flags(self, flags: Flags) -> None:
        if flags >= {"i", "r"} and flags & _UNICODE:
            raise self.untranslatable("(?r) cannot be translated: there is no such rule for case here")
        super().use_flags(flags)

    def unicode_classes(self, family: str) -> bool:
        """Whether the classes that `(?aD)`, `(?aS)` and so on can restrict reach beyond ASCII."""
        return "UCP" in self.flags and f"a{family}" not in self.flags

    def read_options(self) -> None:
        """Reads the rest of `(?i)`, `(?i-s:`, `(?^)` and the like."""
        reset = self.skip("^")
        flags = (self.flags - _RESET_BY_CARET if reset else self.flags) | (added := self._take_options())
        removed = self._take_options() if not reset and self.skip("-") else frozenset()
        if "x" in removed or ("x" in added and "xx" not in added):
            flags -= {"xx"}
        if self.skip(":"):
            self.open_group(flags=flags - removed)
        elif self.skip(")"):
            self.switch_flags(flags - removed)
        elif self.peek():
            raise self.error(f"unexpected {self.peek()!r} after (?", self.at)
        else:
            raise self.error("missing ), unterminated subpattern")

    def _take_options(self) -> Flags:
        options: set[str] = set()
        while letter := self.take_run("aimnrsxJU", 1):
            if letter == "a":
                family = self.take_run("DSWPT", 1)
                options |= {"aP", "aT"} if family == "P" else {f"a{family}"} if family else _ALL_ASCII
            else:
                options |= {"x", "xx"} if letter == "x" and self.skip("x") else {letter}
        return frozenset(options)
