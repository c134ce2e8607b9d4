"""The syntax that Perl gave to most dialects. A dialect overrides the methods where it differs."""

from __future__ import annotations

from functools import cache
from typing import ClassVar

from ...tree.errors import Doubt
from ...tree.limits import MAX_COUNT, Building
from ...tree.nodes import Named, Position, Tree
from .builder import NOTHING, REPEAT
from .cursor import DIGITS, number
from .groups import Captures, Flags
from .sets import SetReader

Counts = tuple[int, int | None]

_SHORT_COUNTS: dict[str, Counts] = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class Parser(SetReader):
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
    NAME: ClassVar[str]
    FLAGS: ClassVar[str] = ""
    BLANKS: ClassVar[str] = " \t\n\r\v\f"  # what the flag `x` skips
    POSSESSIVE_REPEATS: ClassVar[bool] = True

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags)
        self._all_captures = all_captures
        self._needs_second_pass = False
        self.doubts: list[Doubt] = []
        if flags and (unknown := flags.difference(self.FLAGS)):
            known = f"its flags are {' '.join(self.FLAGS)}" if self.FLAGS else "it has none"
            raise self.error(f"the {self.NAME} dialect has no flag {min(unknown)!r}; {known}")

    @classmethod
    def read(cls, regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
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

    def parse(self) -> Tree:
        with Building():
            return self._read_pieces()

    def _read_pieces(self) -> Tree:
        text, end = self.text, len(self.text)
        while self.at < end:
            syntax = self._syntax
            at = self.start = self.at
            if method := syntax.get(text[at]):
                self.at = at + 1
                getattr(self, method)()
                continue
            while at < end and text[at] not in syntax:
                at += 1
            self.at = at
            self.add_text(text[self.start : at])
        return Tree(self.finish(), self.binary, self.captures.names)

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
        coming = self.text[self.at : self.at + 2]
        if coming[:1] == ":":
            self.at += 1
            self.open_group()
        elif coming[:1] in ("=", "!"):
            self.at += 1
            self.open_look(False, coming[0] == "!")
        elif coming in ("<=", "<!"):
            self.at += 2
            self.open_look(True, coming == "<!")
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

    def add_position(self, kind: str) -> None:
        self.add(Position(kind, self.span()), repeatable=False)

    def read_blanks(self) -> None:
        self.take_run(self.BLANKS)

    def read_line_comment(self) -> None:
        comment = self.take_until("\n")
        if comment is None:
            comment, self.at = self.text[self.at :], len(self.text)
        self.add_comment(comment)

    # Quantifiers

    def read_quantifier(self) -> None:
        fewest, most = _SHORT_COUNTS[self.text[self.start]]
        self.read_greed(fewest, most)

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
        if self.tail == NOTHING:
            raise self.error("nothing to repeat")
        if self.tail == REPEAT:
            raise self.error("multiple repeat")
        greed = self.text[self.at : self.at + 1]
        if greed == "?" or (greed == "+" and self.POSSESSIVE_REPEATS):
            self.at += 1
            self.add_repeat(fewest, most, greed == "+", greed == "+")
        else:
            self.add_repeat(fewest, most)
