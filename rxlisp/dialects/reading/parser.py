"""The syntax that Perl gave to most dialects. A dialect overrides the methods where it differs."""

from __future__ import annotations

from functools import cache
from itertools import groupby

from ...tree.errors import Doubt
from ...tree.limits import MAX_COUNT, MAX_NODES
from ...tree.nodes import CharClass, Complement, Members, Named, Position, Range, Tree, Union
from ...tree.places import Span
from .builder import NOTHING, REPEAT, Builder
from .cursor import DIGITS, number
from .open_groups import Captures, Flags
from .size import escaped_text, is_too_large, unescaped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, ClassVar

Counts = tuple[int, int | None]
Member = str | CharClass

_LONG_REGEX = 100_000
_SHORT_COUNTS: dict[str, Counts] = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class Parser(Builder):
    """Each special character names the method that reads the rest of its piece. All else is literal.

    A method is called with `start` at that character and `at` just after it.
    """

    SYNTAX: ClassVar[dict[str, str]] = {
        "\\": "read_escape",
        "[": "read_set",
        "(": "read_group",
        "|": "next_branch",
        ")": "close_group",
        ".": "read_dot",
        "^": "read_caret",
        "$": "read_dollar",
        "{": "read_brace",
        **dict.fromkeys(_SHORT_COUNTS, "read_quantifier"),
    }
    BLANKS: ClassVar[str] = " \t\n\r\v\f"  # what the flag `x` skips
    POSSESSIVE_REPEATS: ClassVar[bool] = True
    REPEATS_POSITIONS: ClassVar[bool] = False  # whether a quantifier may follow `^` and its kin
    BYTE_ENGINE: ClassVar[tuple[str, str]]  # if its engine matches bytes: its name, and what to do about that
    ESCAPE: ClassVar[str] = "\\"
    EMPTY_SETS: ClassVar[bool] = False  # whether `[]` is a whole set; if not, a leading `]` is a member

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags)
        self._all_captures = all_captures
        self._needs_second_pass = False
        self.doubts: list[Doubt] = []

    @classmethod
    def read(cls, regex: str | bytes, flags: Iterable[str]) -> tuple[Tree, list[Doubt]]:
        parser = cls(regex, frozenset(flags))
        tree = parser.parse()
        if parser._needs_second_pass:
            parser = cls(regex, frozenset(flags), parser.captures)
            tree = parser.parse()
        return tree, parser.doubts

    def all_captures(self) -> Captures | None:
        """The captures of the whole regex, for a reference that may point forward.

        On the first pass it gives None: add a stand-in, and the regex will be read a second time.
        """
        self._needs_second_pass = True
        return self._all_captures

    def doubt(self, code: str, message: str, start: int | None = None) -> None:
        """Notes a likely misreading, at `start` or else at `self.start`. One of each kind is enough."""
        if all(doubt.code != code for doubt in self.doubts):
            start = self.start if start is None else start
            self.doubts.append(Doubt(code, message, Span(self.source, start, max(start + 1, self.at))))

    def parse(self) -> Tree:
        text, end = self.text, len(self.text)
        if end > MAX_NODES and is_too_large(
            text, self.ESCAPE, "".join(self.SYNTAX), verbose="x" in self.flags
        ):
            raise self.too_many_nodes()
        is_long = end > _LONG_REGEX
        while self.at < end:
            syntax = self._syntax
            at = self.start = self.at
            if method := syntax.get(text[at]):
                if is_long and text[at] == self.ESCAPE and self._read_escaped_text():
                    continue
                self.at = at + 1
                getattr(self, method)()
                continue
            while at < end and text[at] not in syntax:
                at += 1
            self.at = at
            self.add_text(text[self.start : at])
        return Tree(self.finish(), self.binary, self.captures.names)

    def _read_escaped_text(self) -> bool:
        """Takes a run such as `\\.a\\*` at once, all but the last escape, which a quantifier may follow."""
        if self.peek(1) not in self._syntax:
            return False
        found = escaped_text(self.ESCAPE, "".join(self._syntax)).match(self.text, self.at)
        if found:
            self.at = found.end() - 2
            self.add_text(unescaped(found[0][:-2], self.ESCAPE))
        return bool(found)

    def use_flags(self, flags: Flags) -> None:
        super().use_flags(flags)
        self._syntax = self._verbose_syntax() if "x" in flags else self.SYNTAX

    @classmethod
    @cache
    def _verbose_syntax(cls) -> dict[str, str]:
        return {**cls.SYNTAX, **dict.fromkeys(cls.BLANKS, "read_blanks"), "#": "read_line_comment"}

    def read_escape(self) -> None:
        raise NotImplementedError

    def read_group(self) -> None:
        if self.skip("?"):
            self.read_extension()
        else:
            self.open_capture()

    def read_extension(self) -> None:
        """Reads what follows `(?`. The forms that only some dialects have go to `read_other_extension`."""
        if self.skip(":"):
            self.open_group()
        elif self.text.startswith(("=", "!", "<=", "<!"), self.at):
            self.open_look(behind=self.skip("<"), negated=self.take() == "!")
        else:
            self.read_other_extension()

    def read_other_extension(self) -> None:
        raise self.error(f"unknown extension ?{self.peek()}", self.start + 1)

    def read_dot(self) -> None:
        self.add(Named("any" if "s" in self.flags else "nonl", self.span()))

    def read_caret(self) -> None:
        self.add_position("line-start" if "m" in self.flags else "start")

    def read_dollar(self) -> None:
        self.add_position("line-end" if "m" in self.flags else "soft-end")

    def add_member(self, member: Member) -> None:
        if isinstance(member, str):
            self.add_text(member)
        else:
            self.add(member)

    def add_position(self, kind: str) -> None:
        self.add(Position(kind, self.span()), repeatable=self.REPEATS_POSITIONS)

    def read_blanks(self) -> None:
        self.take_run(self.BLANKS)

    def read_line_comment(self) -> None:
        self.add_comment(self.take_rest("\n"))

    # Sets

    def read_set(self) -> None:
        self.add(self.take_set())

    def take_set(self) -> CharClass:
        """Reads a set whose `[`, at `self.start`, has been read."""
        negated = self.skip("^")
        members: list[Member] = []
        while not ((members or self.EMPTY_SETS) and self.skip("]")):
            start, first = self.at, self.take_member()
            if self.peek() == "-" and self.peek(1) != "]":
                members += self.take_range(first, start)
            elif first:
                members.append(first)
        return self.set_of(members, negated=negated)

    def take_member(self) -> Member:
        """Reads a character or a class. An escape that stands for nothing gives ""."""
        if not (char := self.take()):
            raise self.error("unterminated character set")
        return self.take_set_escape() if char == self.ESCAPE else char

    def take_set_escape(self) -> Member:
        """Reads the rest of an escape inside a set."""
        raise NotImplementedError

    def take_range(self, first: Member, start: int) -> list[Member]:
        """Reads the `-` that follows `first`, and the other end."""
        self.at += 1
        return self.range_of(first, self.take_member(), start)

    def range_of(self, first: Member, last: Member, start: int) -> list[Member]:
        if isinstance(first, str) and isinstance(last, str) and "" < first <= last:
            return [Range(first, last, self.span(start))]
        return self.bad_range(first, last, start)

    def bad_range(self, first: Member, last: Member, start: int) -> list[Member]:
        """What a range means if it runs backwards or has a class at one end."""
        raise self.error(f"bad character range {self.text[start : self.at]}", start)

    def set_of(self, members: list[Member], *, negated: bool = False) -> CharClass:
        if len(members) == 1 and not negated and not isinstance(members[0], str):
            return members[0]
        where = self.span()
        items: list[CharClass] = []
        for kind, group in groupby(members, type):
            run: list[Any] = list(group)
            items += [Members("".join(run), where)] if kind is str else run
        if negated:
            return Complement(items, where)
        return items[0] if len(items) == 1 else Union(items, where)

    # Quantifiers

    def read_quantifier(self) -> None:
        self.read_greed(*_SHORT_COUNTS[self.text[self.start]])

    def read_brace(self) -> None:
        counts = self.take_counts()
        if counts is None:
            self.at = self.start + 1
            self.add_text("{")
        else:
            self.check_counts(*counts)
            self.read_greed(*counts)

    def take_counts(self) -> Counts | None:
        """Reads the rest of `{n}`, `{m,}`, `{,n}`, `{,}` or `{m,n}`. None makes the brace a literal."""
        fewest = self.take_run(DIGITS)
        if self.skip(","):
            most = self.take_run(DIGITS)
            return (number(fewest), number(most) if most else None) if self.skip("}") else None
        return (number(fewest), number(fewest)) if fewest and self.skip("}") else None

    def check_counts(self, fewest: int, most: int | None) -> None:
        if max(fewest, most or 0) > MAX_COUNT:
            raise self.error("the repetition number is too large", self.start + 1)
        if most is not None and most < fewest:
            raise self.error("min repeat greater than max repeat", self.start + 1)

    def read_greed(self, fewest: int, most: int | None) -> None:
        """Reads the `?` or `+` that may follow a quantifier, and adds the repeat."""
        self.check_repeatable()
        greed = self.take_run("?+" if self.POSSESSIVE_REPEATS else "?", 1)
        self.add_repeat(fewest, most, greedy=greed != "?", possessive=greed == "+")

    def check_repeatable(self) -> None:
        if self.tail == NOTHING:
            raise self.error("nothing to repeat")
        if self.tail == REPEAT:
            raise self.error("multiple repeat")
