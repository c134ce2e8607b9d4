"""Reads uLisp regexes: the operators of Perl, with the `%` escapes and the `.` of Lua."""

from __future__ import annotations

from typing import ClassVar

from ..reading.parser import Member, Parser
from ..reading.percent import PercentParser


class UlispParser(PercentParser):
    SYNTAX: ClassVar[dict[str, str]] = {
        "%" if char == "\\" else char: method for char, method in Parser.SYNTAX.items()
    }

    def read_other_extension(self) -> None:
        if self.skip(">"):
            self.open_atomic()
        elif self.skip("<"):
            self._open_named_capture()
        else:
            super().read_other_extension()

    def _open_named_capture(self) -> None:
        start = self.at
        name = self.take_until(">")
        if name is None or not name.isidentifier():
            raise self.error("expected a name and >, as in (?<year>…)", start)
        self.open_capture(name)

    def take_range(self, first: Member, start: int) -> list[Member]:
        """As in Lua, a `-` after a class is itself: `[%w-.]`."""
        return super().take_range(first, start) if isinstance(first, str) else [first]


read = UlispParser.read
