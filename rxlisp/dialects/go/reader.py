"""Reads the regexes of Go 1.26."""

from __future__ import annotations

import re

from ...chars import properties
from ...chars.charset import CharSet
from ...tree.errors import Doubt, PatternError, Untranslatable
from ...tree.modes import Modes
from ...tree.nodes import (
    Capture,
    CharClass,
    Complement,
    Members,
    Mode,
    Node,
    Property,
    Repeat,
    Tree,
    Union,
)
from ..empty_iterations import REASON, EmptyLoop, restate_empty_loops, under
from ..reading.builder import ITEM, REPEAT
from ..reading.cursor import DIGITS, OCTAL_DIGITS, number
from ..reading.foreign import ForeignParser
from ..reading.newer_properties import unknown_property
from ..reading.open_groups import Flags
from ..reading.parser import Counts, Member
from ..reading.posix import POSIX_NAMES, ascii_posix_class
from . import FLAGS
from .limits import MAX_COUNT, chooses_at_its_start, ends_like_ours, too_many_copies

_CONTROLS = dict(zip("afnrtv", "\a\f\n\r\t\v", strict=True))
_COUNT = "(?:0|[1-9][0-9]*)"
_FLAGS_OR_QUANTIFIER = re.compile(rf"\(\?[{FLAGS}-]*\)|\\Q\\E|[*+?]|\{{{_COUNT}(?:,{_COUNT}?)?}}")
_POSITIONS = {"A": "start", "z": "end"}
_LACKS = {"Z": "Go has no \\Z; write \\z", "u": "Go has no \\u; write \\x{…}"}
_LACKS |= dict.fromkeys("123456789k", "Go has no backreferences")


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    return GoParser.read(regex, flags)


def _has_cased_letter(node: CharClass) -> bool:
    if isinstance(node, Union | Complement):
        return any(map(_has_cased_letter, node.items))
    return isinstance(node, Property) and node.name == "LC"


class GoParser(ForeignParser):
    TEXT_ONLY = "Go"
    REPEATS_POSITIONS = True

    _repeat_end = -1

    def modes_for(self, flags: Flags) -> Modes:
        return Modes(case="nocase", folding="simple") if "i" in flags else Modes(alphabet="ascii")

    def read_dollar(self) -> None:
        self.add_position("line-end" if "m" in self.flags else "end")

    # Groups

    def read_extension(self) -> None:
        if self.text.startswith(("=", "!", "<=", "<!"), self.at):
            raise self.error("Go has no lookaround")
        if self.skip("P<") or self.skip("<"):
            start, name = self.at, self.take_until(">")
            if not name or not is_name(name):
                raise self.error("expected a group name of ASCII letters, digits and _, and then >", start)
            self.open_capture(name)
            return
        flags = self._take_flags(self.flags)
        if self.take() == ":":
            self.open_group(flags=flags)
            return
        # In `a(?i)+`, the quantifier takes the `a`.
        while following := _FLAGS_OR_QUANTIFIER.match(self.text, self.at):
            self.start = self.at
            if self.skip("\\Q\\E"):
                continue
            if following[0].startswith("("):
                self.at += 2
                flags = self._take_flags(flags)
                self.take()
            else:
                self.flags = self.flags - {"U"} | flags & {"U"}
                self.read_brace() if self.take() == "{" else self.read_quantifier()
        self.switch_flags(flags)

    def _take_flags(self, flags: Flags) -> Flags:
        flags |= set(self.take_run(FLAGS))
        if self.skip("-"):
            if not (removed := self.take_run(FLAGS)):
                raise self.error("expected a flag after -", self.at)
            flags -= set(removed)
        if self.peek() not in (":", ")"):
            raise self.error(f"expected flags among {FLAGS}, and then : or )", self.at)
        return flags

    # Escapes and sets

    def read_escape(self) -> None:
        if letter := self.take_run("Az", 1):
            self.add_position(_POSITIONS[letter])
        elif letter := self.take_run("bB", 1):
            self.add_boundary(self.ascii_boundary(), negated=letter == "B")
        elif self.skip("Q"):
            self.add_text(self.take_rest("\\E"))
        elif isinstance(member := self.take_set_escape(), str):
            self.add_member(member)
        else:
            self._add_class(member)

    def read_set(self) -> None:
        self._add_class(self.take_set())

    def _add_class(self, written: CharClass) -> None:
        differs = self.modes.fold and _has_cased_letter(written)
        self.add(self.exactly(written, self._members_in_any_case(written)) if differs else written)

    def _members_in_any_case(self, node: CharClass) -> CharSet:
        """Of all its classes, Go leaves only `LC` as it is."""
        if isinstance(node, Union | Complement):
            chars = CharSet.union(map(self._members_in_any_case, node.items))
            return chars if isinstance(node, Union) else ~chars
        return self.members_of(node, folded=not _has_cased_letter(node))

    def take_set_escape(self) -> Member:
        start, char = self.at - 1, self.take()
        if not char:
            raise self.error("the regex ends with a backslash", start)
        if char in "dDwWsS":
            name = "digit" if char in "dD" else "word"
            chars = Members("\t\n\f\r ", self.span(start)) if char in "sS" else self.ascii_class(name)
            return Complement((chars,), self.span(start)) if char.isupper() else chars
        if char in "pP":
            return self._take_property(start, negated=char == "P")
        if char in OCTAL_DIGITS and ((more := self.take_run(OCTAL_DIGITS, 2)) or char == "0"):
            return chr(int(char + more, 8))
        if char == "x":
            return self.take_hex_code(start)
        if char in _CONTROLS or (char.isascii() and not char.isalnum()):
            return _CONTROLS.get(char, char)
        raise self.error(_LACKS.get(char, f"\\{char} is not an escape here"), start)

    def _take_property(self, start: int, *, negated: bool) -> CharClass:
        written = self.take_until("}") if self.skip("{") else self.take()
        if not written:
            raise self.error("expected a property, as in \\pL or \\p{Greek}", start)
        name = written.removeprefix("^")
        entry = properties.find(name) if name.isascii() and name.isprintable() else None
        if entry is None:
            raise unknown_property(self, written, start)
        known = entry.spellings if entry.kind == "gc" else entry.spellings[1:2]
        if (entry.kind == "binary" and entry.name not in ("Any", "ASCII", "Assigned")) or (
            properties.loosely(name) not in map(properties.loosely, known)
        ):
            raise self.error(f"Go has only general categories and scripts, and no {name!r}", start)
        chars = Property(entry.name, self.span(start))
        return Complement((chars,), chars.where) if negated != (name != written) else chars

    def take_member(self) -> Member:
        start = self.at
        if self.skip("[:") and (written := self.take_until(":]")) is not None:
            if written.removeprefix("^") not in POSIX_NAMES:
                raise self.error(f"unknown POSIX class {written!r}", start)
            chars = ascii_posix_class(self, written.removeprefix("^"))
            return Complement((chars,), self.span(start)) if written.startswith("^") else chars
        self.at = start
        return super().take_member()

    def take_range(self, first: Member, start: int) -> list[Member]:
        if not isinstance(first, str):
            return [first]  # the hyphen is the next member
        self.at += 1
        return self.range_of(first, super().take_member(), start)

    # Quantifiers

    def take_counts(self) -> Counts | None:
        fewest = self.take_run(DIGITS)
        most = self.take_run(DIGITS) if self.skip(",") else fewest
        has_leading_zero = any(len(digits) > 1 and digits[0] == "0" for digits in (fewest, most))
        if not fewest or has_leading_zero or not self.skip("}"):
            return None
        return number(fewest), number(most) if most else None

    def check_counts(self, fewest: int, most: int | None) -> None:
        if max(fewest, most or 0) > MAX_COUNT:
            raise self.error(f"Go takes counts up to {MAX_COUNT}", self.start + 1)
        super().check_counts(fewest, most)

    def read_greed(self, fewest: int, most: int | None) -> None:
        if self.tail == REPEAT and self.start != self._repeat_end:  # an empty `\Q\E` came between
            self.tail = ITEM
        self.check_repeatable()
        self.add_repeat(fewest, most, greedy=self.skip("?") == ("U" in self.flags))
        self._repeat_end = self.at

    def checked(self, root: Node) -> Node:
        if repeat := too_many_copies(root):
            raise PatternError(f"nested counts may multiply to {MAX_COUNT} at most in Go", repeat.where)
        return restate_empty_loops(root, _restated)


def is_name(name: str) -> bool:
    return name.isascii() and name.replace("_", "a").isalnum()


def _restated(loop: EmptyLoop) -> Node:
    node = loop.node
    if ends_like_ours(loop):
        return node
    if node.max is not None:
        return under("pcre", node)
    if chooses_at_its_start(node.body):
        return under("go", node)
    if not _is_lazy_run(node.body):
        raise Untranslatable(f"this repeat cannot be translated: {REASON.format('Go')}", node.where)
    # Its last required iteration cannot come to its own choice again, so it never goes round.
    return Repeat(node.min, max(node.min, 1), node.greedy, node.body, node.where)


def _bare(node: Node) -> Node:
    while isinstance(node, Capture | Mode):
        node = node.body
    return node


def _is_lazy_run(body: Node) -> bool:
    run = _bare(body)
    return (
        isinstance(run, Repeat)
        and (run.min, run.max, run.greedy) == (0, None, False)
        and run.body.shortest > 0
    )
