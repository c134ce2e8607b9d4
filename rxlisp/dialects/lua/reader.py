"""Reads the patterns of Lua 5.4, as `string.match` does."""

from __future__ import annotations

from typing import ClassVar

from ...tree.nodes import Alt, CharClass, Node, Range, Seq
from ..reading.builder import CHARACTER, ITEM, NOTHING
from ..reading.byte_engines import doubt_wide_characters
from ..reading.parser import Member
from ..reading.percent import PercentParser

_MAX_CAPTURES = 32
_REPEATS = {"*": (0, None), "+": (1, None), "-": (0, None), "?": (0, 1)}


class LuaParser(PercentParser):
    """Only one character can be repeated. Anywhere else a quantifier is literal, as is an inner anchor."""

    BYTE_ENGINE = "Lua", "write whole characters as plain text, or give the pattern and the text as bytes"
    REPEATS_RUNS = False
    SYNTAX: ClassVar[dict[str, str]] = {
        "%": "read_escape",
        **{char: PercentParser.SYNTAX[char] for char in "[().^$"},
        **dict.fromkeys(_REPEATS, "read_quantifier"),
    }

    def read_group(self) -> None:
        if self.captures.count == _MAX_CAPTURES:
            raise self.error(f"Lua allows no more than {_MAX_CAPTURES} captures")
        self.open_capture()

    def close_group(self) -> None:
        super().close_group()
        self.tail = NOTHING

    def backref(self, group: int) -> Node:
        reference = super().backref(group)
        capture = self.captures.closed[group][0]
        # `()` captures a position, which no text is equal to.
        return Alt((), where=self.span()) if capture.body == Seq(()) else reference

    def read_caret(self) -> None:
        if self.start == 0:
            self.add_position("start")
        else:
            self.add_text("^")

    def read_dollar(self) -> None:
        if self.at == len(self.text):
            self.add_position("end")
        else:
            self.add_text("$")

    def read_quantifier(self) -> None:
        char = self.text[self.start]
        if self.tail in (CHARACTER, ITEM):
            self.add_repeat(*_REPEATS[char], greedy=char != "-")
        else:
            self.add_text(char)

    def take_set(self) -> CharClass:
        """Lua finds the end of a set before it looks for ranges, and a range may end in a bare `%`."""
        negated = self.skip("^")
        end = self._end_of_set()
        members: list[Member] = []
        while self.at < end:
            start, char = self.at, self.take()
            if char == "%":
                members.append(self.take_set_escape())
            elif self.peek() == "-" and self.at + 1 < end:
                last = self.peek(1)
                self.at += 2
                members += [Range(char, last, self.span(start))] if char <= last else []
            else:
                members.append(char)
        self.at = end + 1
        return self.set_of(members, negated=negated)

    def _end_of_set(self) -> int:
        at = self.at
        while at < len(self.text):
            at += 2 if self.text[at] == "%" else 1
            if self.text.startswith("]", at):
                return at
        raise self.error("missing ], unterminated character set")

    def finish(self) -> Node:
        doubt_wide_characters(self, root := super().finish())
        return root


read = LuaParser.read
