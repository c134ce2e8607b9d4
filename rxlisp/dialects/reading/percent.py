"""The `%` escapes of Lua, which uLisp shares."""

from __future__ import annotations

from ...tree.classes import LUA_NAMES
from ...tree.nodes import Backref, Balanced, CharClass, Complement, Frontier, Members, Named, Node
from .cursor import DIGITS
from .parser import Member, Parser


class PercentParser(Parser):
    ESCAPE = "%"
    REPEATS_RUNS = True  # whether a quantifier may follow what can match several characters

    def read_dot(self) -> None:
        self.add(Named("any", self.span()))

    def read_escape(self) -> None:
        char = self.take()
        if not char:
            raise self.error("the pattern ends with %; write %% for a percent sign")
        if char == "b":
            self.add(self._take_balanced(), repeatable=self.REPEATS_RUNS)
        elif char == "f":
            self.add(self._take_frontier(), repeatable=False)
        elif char in DIGITS:
            self.add(self.backref(int(char)), repeatable=self.REPEATS_RUNS)
        else:
            self.add_member(self.escaped(char))

    def escaped(self, char: str) -> Member:
        """What `%` and this character stand for."""
        name, where = f"%{char.lower()}", self.span()
        if not char.isascii() or name not in (*LUA_NAMES, "%z"):
            return char
        chars: CharClass = Members("\0", where) if name == "%z" else Named(name, where)
        return Complement((chars,), where) if char.isupper() else chars

    def take_set_escape(self) -> Member:
        return self.escaped(self.take())

    def backref(self, group: int) -> Node:
        if group not in self.captures.closed:
            raise self.error(f"no capture {group} has ended before %{group}")
        return Backref((group,), None, self.span())

    def _take_balanced(self) -> Node:
        opener, closer = self.take(), self.take()
        if not closer:
            raise self.error("%b needs two characters, as in %b()")
        return Balanced(opener, closer, self.span())

    def _take_frontier(self) -> Node:
        if not self.skip("["):
            raise self.error("%f needs a set, as in %f[%w]")
        return Frontier(self.take_set(), self.span())
