"""Reads the regexes of JavaScript, by the grammar of ES2025 and its annex for web browsers."""

from __future__ import annotations

from ...chars import properties
from ...tree.errors import Doubt
from ...tree.limits import MAX_COUNT
from ...tree.modes import Modes
from ...tree.nodes import Backref, Capture, CharClass, Named, Node, Range, Tree
from ...tree.walking import walk
from ..reading.builder import CHARACTER
from ..reading.cursor import DIGITS, number
from ..reading.foreign import ForeignParser
from ..reading.open_groups import Flags, Group
from ..reading.parser import Counts, Member
from .escapes import line_edge, take_escape, take_unicode_escape, within_line
from .surrogate_pairs import Joiner, astral_members
from .unicode_sets import take_unicode_set

_FIRST_HALF, _LAST_CODE_UNIT = "\ud800", "\uffff"
_HALVES = "without the flag u, JavaScript takes this character as two halves; add the flag u"


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    if len(set(flags)) < len(flags):
        raise JsParser(regex, frozenset()).error(f"a flag is given twice in {flags!r}")
    if "u" in flags and "v" in flags:
        raise JsParser(regex, frozenset()).error("the flags u and v exclude each other")
    return JsParser.read(regex, flags + "u" * ("v" in flags))


class JsParser(ForeignParser):
    SEMANTICS = "js"
    TEXT_ONLY = "JavaScript"
    EMPTY_SETS = True
    POSSESSIVE_REPEATS = False
    SYNTAX = ForeignParser.SYNTAX | dict.fromkeys("]}", "read_stray_bracket")

    LOOPS_CLEAR_CAPTURES = True

    _last_literal = ""
    _names_halves = False  # whether, without `u`, a character or a range reaches the surrogates

    @property
    def strict(self) -> bool:
        return "u" in self.flags

    def parse(self) -> Tree:
        self.sticky = "y" in self.flags
        return super().parse()

    def modes_for(self, flags: Flags) -> Modes:
        if "i" in flags:
            return Modes(case="nocase", folding="simple" if "u" in flags else "upper")
        return Modes(alphabet="ascii")

    def checked(self, root: Node) -> Node:
        return Joiner(self).joined(root) if self._names_halves else root

    # Single characters and positions

    def read_dot(self) -> None:
        self.add(Named("any", self.span()) if "s" in self.flags else within_line(self.span()))

    def read_caret(self) -> None:
        self._add_anchor("start")

    def read_dollar(self) -> None:
        self._add_anchor("end")

    def _add_anchor(self, kind: str) -> None:
        if "m" in self.flags:
            self.add(self.counted(line_edge(kind, self.span())), repeatable=False)
        else:
            self.add_position(kind)

    def read_stray_bracket(self) -> None:
        char = self.text[self.start]
        if self.strict:
            raise self.error(f"with the flag u, a literal {char} must be written \\{char}")
        self.add_text(char)

    # Escapes

    def read_escape(self) -> None:
        if letter := self.take_run("bB", 1):
            # With `i` and `u`, the letters that fold into ASCII (ſ and K) are word characters.
            folds_into_ascii = self.modes.fold == "simple"
            edge = self.boundary_of(self.ascii_class("word")) if folds_into_ascii else self.ascii_boundary()
            self.add_boundary(edge, negated=letter == "B")
        elif self.peek() == "k" and self._has_names():
            self._read_named_backref()
        elif not self._read_numbered_backref():
            self.add_member(take_escape(self, in_set=False))

    def _has_names(self) -> bool:
        """Whether `\\k` is a reference. In the legacy grammar it is a letter unless some group is named."""
        captures = self.all_captures()
        return self.strict or bool(captures and captures.numbers)

    def _read_named_backref(self) -> None:
        if not self.skip("k<"):
            raise self.error("expected a name after \\k, as in \\k<year>")
        start, name = self.at, self._take_name()
        captures = self.all_captures()
        if captures and name not in captures.numbers:
            raise self.error(f"unknown group name {name!r}", start)
        self.add(Backref(tuple(captures.numbers[name]) if captures else (), name, self.span()))

    def _read_numbered_backref(self) -> bool:
        if not "1" <= self.peek() <= "9":
            return False
        group = number(self.take_run(DIGITS))
        captures = self.captures if group <= self.captures.count else self.all_captures()
        if captures is None or group <= captures.count:
            self.add(Backref((group,) if captures else (), None, self.span()))
            return True
        if self.strict:
            raise self.error(f"there is no group {group}")
        self.at = self.start + 1
        return False

    # Sets

    def read_set(self) -> None:
        self.add(take_unicode_set(self) if "v" in self.flags else self.take_set())

    def take_member(self) -> Member:
        start, member = self.at, super().take_member()
        if not self.strict and isinstance(member, str) and member > _LAST_CODE_UNIT:
            raise self.untranslatable(_HALVES, start)
        return member

    def take_set_escape(self) -> Member:
        if self.peek() == "k" and self._has_names():
            raise self.error("a set cannot hold \\k", self.at - 1)
        return "\b" if self.skip("b") else take_escape(self, in_set=True)

    def bad_range(self, first: Member, last: Member, start: int) -> list[Member]:
        if self.strict or (isinstance(first, str) and isinstance(last, str)):
            return super().bad_range(first, last, start)
        return [first, "-", last]

    def set_of(self, members: list[Member], *, negated: bool = False) -> CharClass:
        highest = [each.last if isinstance(each, Range) else each for each in members]
        if not self.strict and any(isinstance(each, str) and each >= _FIRST_HALF for each in highest):
            self._names_halves = True
            members = members + astral_members(self, super().set_of(members))
        return (
            Named("any", self.span()) if negated and not members else super().set_of(members, negated=negated)
        )

    # Groups

    def read_other_extension(self) -> None:
        if self.skip("<"):
            start, name = self.at, self._take_name()
            if name in self.captures.numbers and not self._is_only_in_other_branches(name):
                raise self.error(f"two groups are named {name!r}, and both can take part in a match", start)
            self.open_capture(name)
        elif self.peek() in ("i", "m", "s", "-"):
            self._read_modifiers()
        else:
            super().read_other_extension()

    def _is_only_in_other_branches(self, name: str) -> bool:
        earlier = [branch for group in (*self.outer_groups, self.group) for branch in group.branches]
        found = [
            node for each in earlier for node in walk(each) if isinstance(node, Capture) and node.name == name
        ]
        return len(found) == len(self.captures.numbers[name])

    def _read_modifiers(self) -> None:
        added = self.take_run("ims")
        removed = self.take_run("ims") if self.skip("-") else ""
        if not self.skip(":") or not 0 < len(added + removed) == len(set(added + removed)):
            raise self.error("expected flags among ims, each once, and then :, as in (?i:…)")
        self.open_group(flags=(self.flags | set(added)) - set(removed))

    def _take_name(self) -> str:
        """Reads a name and its `>`."""
        chars: list[str] = []
        while not (chars and self.skip(">")):
            start = self.at
            char = take_unicode_escape(self, braces=True, pairs=True) if self.skip("\\u") else self.take()
            if not char or not _may_be_in_name(char, first=not chars):
                raise self.error("expected a group name and >", start)
            chars.append(char)
        return "".join(chars)

    def add_group(self, group: Group, node: Node) -> None:
        self.add(node, repeatable=group.kind != "behind" and not (group.kind == "ahead" and self.strict))

    # Quantifiers

    def read_brace(self) -> None:
        counts = self.take_counts() if self.peek() != "," else None
        if counts is None:
            self.at = self.start + 1
            self.read_stray_bracket()
        else:
            self.read_greed(*self._within_limits(*counts))

    def _within_limits(self, fewest: int, most: int | None) -> Counts:
        """JavaScript takes any count. Its texts are all shorter than our largest."""
        if most is not None and most < fewest:
            raise self.error("min repeat greater than max repeat", self.start + 1)
        return min(fewest, MAX_COUNT), None if most is None or most > MAX_COUNT else most

    def add_text(self, text: str) -> None:
        super().add_text(text)
        self._last_literal = text[-1:]
        self._names_halves |= not self.strict and max(text, default="") >= _FIRST_HALF

    def read_greed(self, fewest: int, most: int | None) -> None:
        if self.tail == CHARACTER and not self.strict and self._last_literal > _LAST_CODE_UNIT:
            raise self.untranslatable(_HALVES, self.start - 1)
        super().read_greed(fewest, most)


def _may_be_in_name(char: str, *, first: bool) -> bool:
    if char.isascii():
        return char in "$_" or (char.isalpha() if first else char.isalnum())
    allowed = properties.lookup("ID_Start" if first else "ID_Continue")
    return ord(char) in (allowed or ()) or (not first and char in "\u200c\u200d")
