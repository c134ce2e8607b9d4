"""PCRE2's sets: `[…]`, and Perl's extended form `(?[…])`."""

from __future__ import annotations

from ...tree.limits import MAX_DEPTH
from ...tree.nodes import CharClass, Complement, Difference, Intersection, Range, Union
from ...tree.walking import deeper, run
from ..reading.foreign import ForeignParser
from ..reading.parser import Member
from ..reading.posix import POSIX_NAMES
from .escapes import SPACES
from .named_classes import posix_class

_MAX_EXTENDED_NESTING = 15


def add_class(parser: ForeignParser, members: list[Member], *, negated: bool = False) -> None:
    """Ignoring case folds the characters and ranges of a set, but never its named classes."""
    classes = [member for member in members if not isinstance(member, (str, Range))]
    if parser.modes.fold and any(
        parser.members_of(each) != parser.members_of(each, folded=True) for each in classes
    ):
        parser.add(parser.unfolded(parser.set_of(_with_partners(parser, members), negated=negated)))
    else:
        parser.add(parser.set_of(members, negated=negated))


def _with_partners(parser: ForeignParser, members: list[Member]) -> list[Member]:
    """The members, with the other cases of their characters spelled out."""
    literals = parser.set_of([each for each in members if isinstance(each, (str, Range))])
    partners = parser.members_of(literals, folded=True) - parser.members_of(literals)
    return [*members, parser.spelled_out(partners)] if partners else members


def _end_of_posix_name(parser: ForeignParser, start: int) -> int | None:
    """Where the closing `:]` is, if a POSIX class or collating element opens at `start`."""
    text, opener = parser.text, parser.text[start : start + 2]
    if opener not in ("[:", "[.", "[="):
        return None
    at = start + 2
    while at < len(text) and text[at] != "]" and not text.startswith(opener, at):
        if text.startswith(f"{opener[1]}]", at):
            return at
        at += 2 if text.startswith(("\\]", "\\\\"), at) else 1
    return None


def _take_posix_class(parser: ForeignParser) -> CharClass | None:
    start, end = parser.at, _end_of_posix_name(parser, parser.at)
    if end is None:
        return None
    parser.at = end + 2
    written = parser.text[start + 2 : end]
    if parser.text[end] != ":":
        raise parser.error("PCRE2 has no POSIX collating elements", start)
    if written.removeprefix("^") not in POSIX_NAMES:
        raise parser.error(f"unknown POSIX class {written!r}", start)
    chars = posix_class(parser, written.removeprefix("^"))
    return Complement((chars,), parser.span(start)) if written.startswith("^") else chars


class SetReader:
    """Reads one set. In a `spaced` one, blanks are no members."""

    def __init__(self, parser: ForeignParser, *, spaced: bool) -> None:
        self.parser = parser
        self._spaced = spaced
        self._quoting = False  # between `\Q` and `\E`

    def read_set(self) -> None:
        if _end_of_posix_name(self.parser, self.parser.start):
            raise self.parser.error("a POSIX class belongs inside a set, as in [[:alpha:]]")
        members, negated = self._take_members()
        add_class(self.parser, members, negated=negated)

    def _take_members(self) -> tuple[list[Member], bool]:
        """Reads past `]`. Gives the members, and whether the set is negated."""
        self._quoting = False
        negated = self._skip_syntax("^")
        members: list[Member] = []
        while not (members and self._skip_syntax("]")):
            self._skip_nothing()
            start, first = self.parser.at, self._take_member()
            if not self._skip_syntax("-"):
                members.append(first)
            elif self._skip_syntax("]"):
                return [*members, first, "-"], negated
            elif isinstance(last := self._take_member(), str) and isinstance(first, str) and first <= last:
                members.append(Range(first, last, self.parser.span(start)))
            else:
                members += self.parser.bad_range(first, last, start)
        return members, negated

    def _skip_syntax(self, char: str) -> bool:
        self._skip_nothing()
        return not self._quoting and self.parser.skip(char)

    def _skip_nothing(self) -> None:
        """Reads past whatever stands for no member."""
        while True:
            if self.parser.skip("\\E"):
                self._quoting = False
            elif not self._quoting and self.parser.skip("\\Q"):
                self._quoting = True
            elif self._quoting or not (self._spaced and self.parser.take_run(SPACES)):
                return

    def _take_member(self) -> Member:
        if self._quoting and self.parser.peek():
            return self.parser.take()
        return _take_posix_class(self.parser) or self.parser.take_member()

    # (?[…])

    def read_extended_set(self) -> None:
        chars = run(self._take_expression(0))
        if not self.parser.skip("])"):
            raise self.parser.error("expected an operator or ])", self.parser.at)
        self.parser.add(self.parser.unfolded(chars))

    def _take_operator(self, operators: str) -> str:
        self._skip_nothing()
        return "" if self._quoting else self.parser.take_run(operators, 1)

    async def _take_expression(self, nesting: int) -> CharClass:
        if nesting >= _MAX_EXTENDED_NESTING:
            raise self.parser.error("the extended set is nested too deeply", self.parser.at)
        left = await self._take_intersection(nesting)
        while operator := self._take_operator("+|-^"):
            right = await self._take_intersection(nesting)
            if operator == "^":  # spelled out, since a chain of them would double at every step
                one, other = self.parser.members_of(left), self.parser.members_of(right)
                left = self.parser.spelled_out((one - other) | (other - one))
            else:
                left = (Difference if operator == "-" else Union)((left, right), self.parser.span())
            if left.depth > MAX_DEPTH:
                raise self.parser.error(f"the extended set is nested more than {MAX_DEPTH} deep")
        return left

    async def _take_intersection(self, nesting: int) -> CharClass:
        items = [await self._take_operand(nesting)]
        while self._take_operator("&"):
            items.append(await self._take_operand(nesting))
        return items[0] if len(items) == 1 else Intersection(items, self.parser.span())

    async def _take_operand(self, nesting: int) -> CharClass:
        negated = False
        while self._take_operator("!"):
            negated = not negated
        if self._take_operator("("):
            chars = await deeper(self._take_expression(nesting + 1))
            if not self.parser.skip(")"):
                raise self.parser.error("expected an operator or )", self.parser.at)
        elif self._quoting or self.parser.peek() not in ("[", "\\"):
            raise self.parser.error("expected a set, a POSIX class or an escape", self.parser.at)
        elif _end_of_posix_name(self.parser, self.parser.at) or not self.parser.skip("["):
            chars = self.parser.set_of(_with_partners(self.parser, [self._take_member()]))
        else:
            members, inverted = self._take_members()
            chars = self.parser.set_of(_with_partners(self.parser, members), negated=inverted)
        return Complement((chars,), self.parser.span()) if negated else chars
