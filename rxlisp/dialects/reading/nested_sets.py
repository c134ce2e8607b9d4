"""Sets inside sets, and `&&`, as Ruby and Java have them."""

from __future__ import annotations

from typing import NamedTuple

from ...tree.limits import MAX_DEPTH
from ...tree.nodes import CharClass, Complement, Intersection
from ...tree.walking import deeper
from .foreign import ForeignParser
from .parser import Member


class Item(NamedTuple):
    """A member of a set. Its `shadow` goes through the same operations, for when case is ignored."""

    member: Member
    shadow: Member
    is_nested: bool = False


class Bracketed(NamedTuple):
    written: CharClass  # without its `^`, like the shadow
    shadow: CharClass
    negated: bool


class NestedSetReader:
    """Reads one set, whose `[` has been read."""

    def __init__(self, parser: ForeignParser) -> None:
        self.parser = parser

    def skip_syntax(self, mark: str) -> bool:
        return self.parser.skip(mark)

    def opens_nested(self) -> bool:
        return self.skip_syntax("[")

    def take_item(self, before: list[Item]) -> Item:
        """Reads a character, a range or a named class."""
        raise NotImplementedError

    def check_operands(self, operands: list[list[Item]], start: int) -> None:
        """Raises for what the engine would not take as a plain intersection."""

    async def take(self, depth: int = 0) -> Bracketed:
        parser, start = self.parser, self.parser.at - 1
        if depth > MAX_DEPTH // 4:
            raise parser.error(f"sets are nested more than {MAX_DEPTH // 4} deep", start)
        negated = parser.skip("^")
        operands: list[list[Item]] = [[]]
        while operands == [[]] or not self.skip_syntax("]"):
            if self.skip_syntax("&&"):
                operands.append([])
            elif self.opens_nested():
                inner = await deeper(self.take(depth + 1))
                written, shadow = (negation(each) if inner.negated else each for each in inner[:2])
                operands[-1].append(Item(written, shadow, is_nested=True))
            else:
                operands[-1].append(self.take_item(operands[-1]))
        self.check_operands(operands, start)
        written = self._intersection([[item.member for item in items] for items in operands])
        if not parser.modes.fold:
            return Bracketed(written, written, negated)
        return Bracketed(
            written, self._intersection([[item.shadow for item in items] for items in operands]), negated
        )

    def _intersection(self, operands: list[list[Member]]) -> CharClass:
        sets = [self.parser.set_of(members) for members in operands]
        return sets[0] if len(sets) == 1 else Intersection(sets, self.parser.span())


def negation(chars: CharClass) -> CharClass:
    return Complement((chars,), chars.where)
