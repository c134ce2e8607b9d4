"""PCRE2's ways of naming a group: in backreferences, calls and conditions. Any of them may point forward."""

from __future__ import annotations

from ...tree.limits import MAX_DEPTH
from ...tree.nodes import Backref, If, IsSet, Node, Recurse, Recursing
from ..reading.cursor import DIGITS, number
from .escapes import SPACES
from .sets import PcreSetReader

CLOSERS = {"<": ">", "'": "'", "{": "}"}

_LONGEST_NAME = 128


class ReferenceReader(PcreSetReader):
    def take_name(self, closer: str) -> str:
        """Reads a name and `closer`."""
        spaces = SPACES if closer == "}" else ""
        self.take_run(spaces)
        start = self.at
        while self._is_in_name(self.peek()):
            self.at += 1
        name = self.text[start : self.at]
        self.take_run(spaces)
        if not name or name[0].isdecimal():
            raise self.error("expected a group name, which starts with a letter or _", start)
        if len(name.encode()) > _LONGEST_NAME:
            raise self.error(f"a group name may have {_LONGEST_NAME} bytes at most", start)
        if not self.skip(closer):
            raise self.error(f"expected {closer} after the group name", self.at)
        return name

    def _is_in_name(self, char: str) -> bool:
        return char == "_" or (
            (char.isalpha() or char.isdecimal()) and (char.isascii() or "UTF" in self.flags)
        )

    def take_group_number(self) -> int | None:
        """Reads `2`, `-1` or `+1`, if one comes next."""
        start = self.at
        sign, digits = self.take_run("+-", 1), self.take_run(DIGITS)
        if not digits:
            self.at = start
            return None
        if not sign:
            return number(digits)
        group = self.captures.last + (number(digits) if sign == "+" else 1 - number(digits))
        if number(digits) == 0 or group < 1:
            raise self.error(f"there is no group {sign}{digits}", start)
        return group

    def _groups(self, key: int | str) -> tuple[int, ...]:
        """The groups with a number or name. Until that can be told, none."""
        if isinstance(key, int) and 0 < key <= self.captures.count:
            return (key,)
        captures = self.all_captures()
        if captures is None:
            return ()
        if isinstance(key, str) and key in captures.numbers:
            return tuple(captures.numbers[key])
        if isinstance(key, int) and 0 < key <= captures.count:
            return (key,)
        raise self.error(f"there is no group {key!r}")

    def _take_key(self, closer: str) -> int | str:
        """Reads a group's number or name, and `closer`."""
        spaces = SPACES if closer == "}" else ""
        self.take_run(spaces)
        group = self.take_group_number()
        if group is None:
            return self.take_name(closer)
        self.take_run(spaces)
        if not self.skip(closer):
            raise self.error(f"expected {closer} after the group number", self.at)
        return group

    # Backreferences and calls

    def add_backref(self, key: int | str) -> None:
        groups, where = self._groups(key), self.span()
        if len(groups) <= 1:
            self.add(Backref(groups, key if isinstance(key, str) else None, where))
            return
        if len(groups) > MAX_DEPTH:
            raise self.error(f"a reference to more than {MAX_DEPTH} groups is nested too deeply")
        # Of several groups with one name, PCRE2 takes the first that is set, and we the latest.
        choice: Node = Backref(groups[-1:], None, where)
        for group in reversed(groups[:-1]):
            choice = If(IsSet((group,), None, where), Backref((group,), None, where), choice, self.span())
        self.add(choice)

    def add_call(self, key: int | str) -> None:
        groups = self._groups(key) if key else (0,)
        name = key if isinstance(key, str) and len(groups) == 1 else None
        self.add(Recurse(groups[0] if groups else 0, name, self.span()))

    def read_g_reference(self) -> None:
        """Reads what follows `\\g`: a call in angle brackets or quotes, else a backreference."""
        if opener := self.take_run("<'", 1):
            self.add_call(self._take_key(CLOSERS[opener]))
        elif self.skip("{"):
            self.add_backref(self._take_key("}"))
        elif (group := self.take_group_number()) is not None:
            self.add_backref(group)
        else:
            raise self.error("expected a group after \\g, as in \\g{1} or \\g<name>")

    def read_k_reference(self) -> None:
        opener = self.take_run("<'{", 1)
        if not opener:
            raise self.error("expected a name after \\k, as in \\k<year>")
        self.add_backref(self.take_name(CLOSERS[opener]))

    def read_numbered_backref(self) -> bool:
        """Reads the digits after a backslash, unless they are octal."""
        first = self.peek()
        if "1" <= first <= "9":
            group = number(self.take_run(DIGITS))
            if group < 10 or first in "89" or group <= self.captures.last:
                self.add_backref(group)
                return True
        self.at = self.start + 1
        return False

    # Conditions

    def take_condition(self) -> Node:
        """Reads a condition on a group or on recursion, and its `)`."""
        if self.skip("R&"):
            name = self.take_name(")")
            return Recursing(self._groups(name), name, self.span())
        if opener := self.take_run("<'", 1):
            key: int | str = self.take_name(CLOSERS[opener])
            if not self.skip(")"):
                raise self.error("missing ) after the condition", self.at)
        else:
            key = self._take_key(")")
            if isinstance(key, str) and key.rstrip(DIGITS) == "R" and not self._is_name(key):
                group = number(key[1:])
                return Recursing(self._groups(group) if group else (), None, self.span())
        return IsSet(self._groups(key), key if isinstance(key, str) else None, self.span())

    def _is_name(self, name: str) -> bool:
        captures = self.all_captures()
        return captures is None or name in captures.numbers
