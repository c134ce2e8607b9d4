"""Reads the regexes of Emacs, as `string-match` does under the standard syntax and case tables."""

from __future__ import annotations

import re
from functools import partial
from typing import ClassVar

from ...tree.errors import Untranslatable
from ...tree.limits import MAX_DEPTH
from ...tree.modes import Modes
from ...tree.nodes import Backref, CharClass, Complement, Named, Node, Position, Range, Use
from ..reading.builder import NOTHING
from ..reading.cursor import DIGITS, number
from ..reading.foreign import ForeignParser
from ..reading.open_groups import Captures, Flags
from ..reading.parser import Member, Parser
from ..reading.pruning import without_idle_modes
from . import EDGE, loops
from .classes import CLASSES, SYNTAX_NAMES, named_class, syntax_class
from .edges import EDGES, edge
from .numbering import MAX_GROUPS, in_order

NO_POINT = "it is the place of the cursor in a buffer, which a text does not have"
NO_CATEGORIES = "Emacs's categories follow its own tables; use a range of characters"

_EDGE_NAMES = {spelling[1:]: name for name, spelling in EDGES.items()}
_PERL_ESCAPES = {"d": "[0-9]", "D": "[^0-9]", "A": r"\`", "z": r"\'", "Z": r"\'"}
_PERL_ESCAPES |= {"n": "a newline itself", "t": "a tab itself", "r": "a carriage return itself"}
_DEEPEST_ITEM = 5 * MAX_DEPTH  # counts can be stacked with no group around them


class EmacsParser(ForeignParser):
    """An operator is literal wherever it would make no sense."""

    SYNTAX: ClassVar[dict[str, str]] = {char: Parser.SYNTAX[char] for char in "\\[.^$*+?"}

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags, all_captures)
        if self.binary:
            raise self.untranslatable("Emacs matches only text, so its regex cannot be bytes")
        self.branch_start = 0  # where `^` is an anchor
        self.last_class_end = self.text.rfind(":]")  # after it, `[:` is two members of a set
        self.bare_position: Node | None = None  # the last item, if Emacs does not see it as one
        self._open_numbers: list[int] = []  # of each open group; 0 for a shy one
        self._has_own_numbers = False

    def modes_for(self, flags: Flags) -> Modes:
        return Modes(case="nocase", folding="emacs") if "i" in flags else Modes()

    def read_escape(self) -> None:
        match char := self.take():
            case "":
                raise self.error("trailing backslash")
            case "(":
                self.read_group()
            case ")":
                self.close_group()
            case "|":
                self.next_branch()
                self.branch_start = self.at
            case "{":
                self.read_brace()
            case "`" | "'":
                self.add_place("start" if char == "`" else "end")
            case "b" | "B" | "<" | ">" | "_":
                if (name := _EDGE_NAMES.get(char + self.take() if char == "_" else char)) is None:
                    raise self.error(r"\_ must be followed by < or >")
                self.add_place(name)
            case "w" | "W" | "s" | "S":
                if (name := SYNTAX_NAMES.get("w" if char in "wW" else self.take())) is None:
                    raise self.error(rf"\{char} needs the code of a syntax class, as in \{char}- for spaces")
                self.add_syntax(name, negated=char.isupper())
            case "=" | "c" | "C":
                raise self.untranslatable(
                    f"cannot read \\{char}: {NO_POINT if char == '=' else NO_CATEGORIES}"
                )
            case _ if char in DIGITS[1:]:
                self.add_backref(int(char))
            case _:
                self._doubt_escape(char)
                self.add_text(char)

    def _doubt_escape(self, char: str) -> None:
        if char in _PERL_ESCAPES:
            self.doubt("perl-escape", rf"\{char} is just the letter {char}; write {_PERL_ESCAPES[char]}")
        elif char == "\\" and self.peek() == "(" and "\\\\)" in self.text and not self.doubts:
            self.doubt(
                "lisp-string",
                r"\\( is a backslash and a parenthesis; if this came from a Lisp string, halve its "
                'backslashes, or read (regexp "…") in the dialect rx',
            )

    # Items

    def add_syntax(self, name: str, *, negated: bool) -> None:
        chars = syntax_class(name, self.span())
        self.add(Complement((chars,), self.span()) if negated else chars)

    def add_place(self, name: str) -> None:
        """Adds one of `EDGES`, or a kind of `Position`."""
        where = self.span()
        node = Use(EDGE + name, self.counted(edge(name)), where) if name in EDGES else Position(name, where)
        self.add(node)
        self.bare_position = node if name in ("start", "end", "word-boundary", "not-word-boundary") else None

    def add_backref(self, group: int) -> None:
        if group > self.captures.count or group in self._open_numbers:
            raise self.error(f"invalid back reference: group {group} has not ended")
        self.add(Backref((group,), None, self.span()))

    def read_dot(self) -> None:
        self.add(Named("nonl", self.span()))

    def read_caret(self) -> None:
        if self.start == self.branch_start:
            self.add_position("line-start")
        else:
            self.add_text("^")

    def read_dollar(self) -> None:
        if self.at == len(self.text) or self.text.startswith((r"\)", r"\|"), self.at):
            self.add_position("line-end")
        else:
            self.add_text("$")

    def take_set(self) -> CharClass:
        negated = self.skip("^")
        first_at = self.at
        members: list[Member] = []
        while self.at == first_at or not self.skip("]"):
            start = self.at
            if start + 2 <= self.last_class_end and self.skip("[:"):
                if (name := self.take_rest(":]")) not in CLASSES:
                    raise self.error(f"invalid character class name {name[:20]!r}", start)
                members.append(named_class(name, self.span(start)))
            elif not (first := self.take()):
                raise self.error("unterminated character set")
            elif self.peek(1) not in "]" and self.skip("-"):
                last = self.take()
                members += [Range(first, last, self.span(start))] if first <= last else []
            else:
                members.append(first)
        return self.set_of(members, negated=negated)

    def set_of(self, members: list[Member], *, negated: bool = False) -> CharClass:
        if negated and not members:
            return Named("any", self.span())
        return super().set_of(members, negated=negated)

    # Groups

    def read_group(self) -> None:
        if not self.skip("?"):
            self.open_numbered(None)
        elif self.skip(":"):
            self.open_shy()
        elif (digits := self.take_run(DIGITS)) and digits[0] != "0" and self.skip(":"):
            self.open_numbered(number(digits))
        else:
            raise self.error(r"\(? must go on as \(?: or \(?1:")
        self.branch_start = self.at

    def open_shy(self) -> None:
        self.open_group()
        self._open_numbers.append(0)

    def open_numbered(self, own_number: int | None) -> None:
        """A group with no number of its own takes the one after the highest so far."""
        index = own_number or self.captures.count + 1
        if index in self._open_numbers:
            raise self.error(f"group {index} is inside another of that number")
        if index > MAX_GROUPS:
            raise self.untranslatable(f"Emacs sets no group after the {MAX_GROUPS}th")
        self._has_own_numbers |= index != self.captures.count + 1
        self.captures.names += [None] * (index - self.captures.count)
        self.open_group("capture", partial(self.captures.close, index, None))
        self._open_numbers.append(index)

    def close_group(self) -> None:
        super().close_group()
        self._open_numbers.pop()
        self.bare_position = None

    # Repeats

    def read_quantifier(self) -> None:
        """A run of them is one repeat, which a `?` after the first makes lazy."""
        if self.tail == NOTHING:
            self.add_text(self.text[self.start])
            return
        first, others = self.text[self.start], self.take_run("*+?")
        counted = first + others.replace("?", "")
        fewest, most = int(not counted.strip("+")), 1 if counted == "?" else None
        self.repeat_last(fewest, most, greedy="?" not in others)

    def read_brace(self) -> None:
        if not (counts := re.compile(r"([0-9]*)(,?)([0-9]*)\\}").match(self.text, self.at)):
            raise self.error(r"a count is written as \{2\}, \{2,\} or \{2,5\}")
        fewest, most = number(counts[1]), number(counts[3]) if counts[3] else None
        self.check_counts(fewest, most)
        if self.tail == NOTHING:
            self.add_text("{")
        else:
            self.at = counts.end()
            self.count_last(fewest, most if counts[2] else fewest)

    def check_counts(self, fewest: int, most: int | None) -> None:
        if max(fewest, most or 0) > loops.MAX_COUNT:
            raise self.error(f"Emacs counts only up to {loops.MAX_COUNT}")
        super().check_counts(fewest, most)

    def count_last(self, fewest: int, most: int | None) -> None:
        self.repeat_last(fewest, most, greedy=True)
        if fewest and most is None and not self.group.items[-1].shortest:
            raise self.untranslatable(
                "cannot read this count: its body can match nothing, and Emacs 28 then misses some matches; "
                "write * or +"
            )

    def repeat_last(self, fewest: int, most: int | None, *, greedy: bool) -> None:
        self._end_run()
        item = self.group.items[-1]
        if item is self.bare_position:
            raise self.untranslatable(
                "cannot read a repeat of this position: Emacs 28 repeats what stands before it too"
            )
        if item.depth > _DEEPEST_ITEM:
            raise self.error(f"repeats are nested more than {MAX_DEPTH} deep")
        self.add_repeat(fewest, most, greedy=greedy)

    def finish(self) -> Node:
        root = Parser.finish(self)
        if loop := loops.unlike_loop(root):
            raise Untranslatable(f"cannot read this repeat: {loops.UNLIKE}", loop.where)
        return without_idle_modes(in_order(root) if self._has_own_numbers else root, self.binary)


read = EmacsParser.read
