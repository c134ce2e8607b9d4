"""PCRE2's sets: `[…]`, and Perl's extended form `(?[…])`."""

from __future__ import annotations

from ...tree.limits import MAX_DEPTH
from ...tree.nodes import CharClass, Complement, Difference, Intersection, Mode, Node, Range, Union
from ..reading.sets import Member
from .classes import POSIX_NAMES
from .escapes import SPACES, EscapeReader

_MAX_EXTENDED_NESTING = 15


class PcreSetReader(EscapeReader):
    """Ignoring case folds the characters and ranges of a set, but never its named classes."""

    _quoting = False  # between `\Q` and `\E`

    def add_class(self, members: list[Member], negated: bool = False) -> None:
        classes = [member for member in members if not isinstance(member, (str, Range))]
        if self.modes.fold and any(
            self.members_of(each) != self.members_of(each, folded=True) for each in classes
        ):
            self.add(self.unfolded(self.set_of(self._with_partners(members), negated)))
        else:
            self.add(self.set_of(members, negated))

    def unfolded(self, node: Node) -> Node:
        return Mode("case", "case", node, node.where) if self.modes.fold else node

    def _with_partners(self, members: list[Member]) -> list[Member]:
        """The members, with the other cases of their characters spelled out."""
        literals = self.set_of([each for each in members if isinstance(each, (str, Range))], False)
        partners = self.members_of(literals, folded=True) - self.members_of(literals)
        return [*members, self.spelled_out(partners)] if partners else members

    # […]

    def read_set(self) -> None:
        if self._end_of_posix_name(self.start):
            raise self.error("a POSIX class belongs inside a set, as in [[:alpha:]]")
        self.add_class(*self._take_members(spaced="xx" in self.flags))

    def _take_members(self, spaced: bool) -> tuple[list[Member], bool]:
        """Reads past `]`. Gives the members, and whether the set is negated."""
        self._quoting = False
        negated = self._skip_syntax("^", spaced)
        members: list[Member] = []
        while not (members and self._skip_syntax("]", spaced)):
            self._skip_nothing(spaced)
            start, first = self.at, self.take_member()
            if not self._skip_syntax("-", spaced):
                members.append(first)
            elif self._skip_syntax("]", spaced):
                return [*members, first, "-"], negated
            elif isinstance(last := self.take_member(), str) and isinstance(first, str) and first <= last:
                members.append(Range(first, last, self.span(start)))
            else:
                members += self.bad_range(first, last, start)
        return members, negated

    def _skip_syntax(self, char: str, spaced: bool) -> bool:
        self._skip_nothing(spaced)
        return not self._quoting and self.skip(char)

    def _skip_nothing(self, spaced: bool) -> None:
        """Reads past whatever stands for no member."""
        while True:
            if self.skip("\\E"):
                self._quoting = False
            elif not self._quoting and self.skip("\\Q"):
                self._quoting = True
            elif self._quoting or not (spaced and self.take_run(SPACES)):
                return

    def take_member(self) -> Member:
        if self._quoting and self.peek():
            return self.take()
        return self._take_posix_class() or super().take_member()

    def take_set_escape(self) -> Member:
        return "\b" if self.skip("b") else self.take_run("89gk", 1) or self.take_escape()

    def _end_of_posix_name(self, start: int) -> int | None:
        """Where the closing `:]` is, if a POSIX class or collating element opens at `start`."""
        text, opener = self.text, self.text[start : start + 2]
        if opener not in ("[:", "[.", "[="):
            return None
        at = start + 2
        while at < len(text) and text[at] != "]" and not text.startswith(opener, at):
            if text.startswith(f"{opener[1]}]", at):
                return at
            at += 2 if text.startswith(("\\]", "\\\\"), at) else 1
        return None

    def _take_posix_class(self) -> CharClass | None:
        start, end = self.at, self._end_of_posix_name(self.at)
        if end is None:
            return None
        self.at = end + 2
        written = self.text[start + 2 : end]
        if self.text[end] != ":":
            raise self.error("PCRE2 has no POSIX collating elements", start)
        if written.removeprefix("^") not in POSIX_NAMES:
            raise self.error(f"unknown POSIX class {written!r}", start)
        chars = self.posix_class(written.removeprefix("^"))
        return Complement((chars,), self.span(start)) if written.startswith("^") else chars

    # (?[…])

    def read_extended_set(self) -> None:
        chars = self._take_expression(0)
        if not self.skip("])"):
            raise self.error("expected an operator or ])", self.at)
        self.add(self.unfolded(chars))

    def _take_operator(self, operators: str) -> str:
        self._skip_nothing(spaced=True)
        return "" if self._quoting else self.take_run(operators, 1)

    def _take_expression(self, nesting: int) -> CharClass:
        if nesting >= _MAX_EXTENDED_NESTING:
            raise self.error("the extended set is nested too deeply", self.at)
        left = self._take_intersection(nesting)
        while operator := self._take_operator("+|-^"):
            right = self._take_intersection(nesting)
            if operator == "^":  # spelled out, since a chain of them would double at every step
                one, other = self.members_of(left), self.members_of(right)
                left = self.spelled_out((one - other) | (other - one))
            else:
                left = (Difference if operator == "-" else Union)((left, right), self.span())
            if left.depth > MAX_DEPTH:
                raise self.error(f"the extended set is nested more than {MAX_DEPTH} deep")
        return left

    def _take_intersection(self, nesting: int) -> CharClass:
        items = [self._take_operand(nesting)]
        while self._take_operator("&"):
            items.append(self._take_operand(nesting))
        return items[0] if len(items) == 1 else Intersection(items, self.span())

    def _take_operand(self, nesting: int) -> CharClass:
        negated = False
        while self._take_operator("!"):
            negated = not negated
        if self._take_operator("("):
            chars = self._take_expression(nesting + 1)
            if not self.skip(")"):
                raise self.error("expected an operator or )", self.at)
        elif self._quoting or self.peek() not in ("[", "\\"):
            raise self.error("expected a set, a POSIX class or an escape", self.at)
        elif self._end_of_posix_name(self.at) or not self.skip("["):
            chars = self.set_of(self._with_partners([self.take_member()]), False)
        else:
            members, inverted = self._take_members(spaced=True)
            chars = self.set_of(self._with_partners(members), inverted)
        return Complement((chars,), self.span()) if negated else chars
