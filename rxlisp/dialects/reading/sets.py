"""Reads `[…]`."""

from __future__ import annotations

from ...tree.nodes import CharClass, Complement, Members, Range, Union
from .builder import Builder

Member = str | CharClass


class SetReader(Builder):
    ESCAPE = "\\"
    EMPTY_SETS = False  # whether `[]` is a whole set; if not, a `]` that comes first is a member

    def read_set(self) -> None:
        self.add(self.take_set())

    def take_set(self) -> CharClass:
        """Reads a set whose `[`, at `self.start`, has been read."""
        text = self.text
        negated = self.skip("^")
        members: list[Member] = []
        coming = text[self.at : self.at + 2]
        while coming[:1] != "]" or not (members or self.EMPTY_SETS):
            start = self.at
            first = self.take_member()
            coming = text[self.at : self.at + 2]
            if coming[:1] == "-" and coming != "-]":
                members += self.take_range(first, start)
                coming = text[self.at : self.at + 2]
            elif first:
                members.append(first)
        self.at += 1
        return self.set_of(members, negated)

    def take_member(self) -> Member:
        """Reads a character or a class. An escape that stands for nothing gives ""."""
        char = self.text[self.at : self.at + 1]
        if not char:
            raise self.error("unterminated character set")
        self.at += 1
        return self.take_set_escape() if char == self.ESCAPE else char

    def take_set_escape(self) -> Member:
        """Reads the rest of an escape inside a set."""
        raise NotImplementedError

    def take_range(self, first: Member, start: int) -> list[Member]:
        """Reads the `-` that follows `first`, and the other end."""
        self.at += 1
        last = self.take_member()
        if isinstance(first, str) and isinstance(last, str) and "" < first <= last:
            return [Range(first, last, self.span(start))]
        return self.bad_range(first, last, start)

    def bad_range(self, first: Member, last: Member, start: int) -> list[Member]:
        """What a range means if it runs backwards or has a class at one end."""
        raise self.error(f"bad character range {self.text[start : self.at]}", start)

    def set_of(self, members: list[Member], negated: bool) -> CharClass:
        if len(members) == 1 and not negated and not isinstance(members[0], str):
            return members[0]
        where = self.span()
        items: list[CharClass] = []
        chars: list[str] = []
        for member in members:
            if isinstance(member, str):
                chars.append(member)
                continue
            if chars:
                items.append(Members("".join(chars), where))
                chars = []
            items.append(member)
        if chars:
            items.append(Members("".join(chars), where))
        if negated:
            return Complement(items, where)
        return items[0] if len(items) == 1 else Union(items, where)
