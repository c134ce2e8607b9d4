"""Reads the regexes of `re`, as the running Python does."""

from __future__ import annotations

import re
import sys

from ...analysis.width import Widths
from ...tree.errors import Doubt
from ...tree.limits import MAX_COUNT, Headroom
from ...tree.nodes import Atomic, Backref, IsSet, Look, Node, Repeat, Tree
from ...tree.places import Span
from ...tree.walking import walk
from ..reading.cursor import number
from ..reading.groups import Flags, Group
from .flags import FlagReader, LateFlags

_MAX_GROUPS = 2**30 - 1
_FLAG_OPENERS = ("-", *FlagReader.FLAGS)


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    letters = frozenset(flags)
    while True:
        try:
            return PythonParser(regex, letters).parse(), []
        except LateFlags as late:
            letters = late.flags


class PythonParser(FlagReader):
    NAME = "python"
    ATOMIC_GROUPS = True

    def __init__(self, regex: str | bytes, flags: Flags) -> None:
        super().__init__(regex, flags)
        self._tested: dict[int, int] = {}  # the groups that conditionals test, and where each first does
        self._has_lookbehind = self._has_backref = False
        self._lookbehind: Group | None = None  # the outermost that is open
        self._captures_before_lookbehind = 0

    def read_other_extension(self) -> None:
        if self.skip("P<"):
            self._open_named_capture()
        elif self.skip("P="):
            self._read_named_backref()
        elif self.ATOMIC_GROUPS and self.skip(">"):
            self.open_atomic()
        elif self.skip("#"):
            self._read_comment()
        elif self.skip("("):
            self._open_conditional()
        elif self.text.startswith(_FLAG_OPENERS, self.at):
            self.read_flags()
        else:
            family = self.take_run("P<", 1)
            if not (token := self.take_token()):
                raise self.error("unexpected end of pattern", self.at)
            raise self.error(f"unknown extension ?{family}{token}", self.start + 1)

    def _read_comment(self) -> None:
        comment, closed = self.take_tokens_until(")")
        if not closed:
            raise self.error("missing ), unterminated comment")
        self.add_comment(comment)

    def read_line_comment(self) -> None:
        self.add_comment(self.take_tokens_until("\n")[0])

    def check_counts(self, fewest: int, most: int | None) -> None:
        if max(fewest, most or 0) > MAX_COUNT:
            raise self.refusal(OverflowError, "the repetition number is too large", self.start + 1)
        super().check_counts(fewest, most)

    # Names and references

    def _open_named_capture(self) -> None:
        start = self.at
        name = self.take_name(">")
        self._check_name(name, start)
        if name in self.captures.numbers:
            new, old = self.captures.count + 1, self.captures.numbers[name][0]
            raise self.error(f"redefinition of group name {name!r} as group {new}; was group {old}", start)
        self.open_capture(name)

    def _check_name(self, name: str, start: int) -> None:
        if not name.isidentifier():
            raise self.error(f"bad character in group name {name!r}", start)
        if self.binary and not name.isascii():
            self._outdated_name(name, start)

    def _outdated_name(self, name: str, start: int) -> None:
        """A spelling that Python 3.10 accepts, 3.11 warns of, and 3.12 refuses."""
        message = f"bad character in group name {ascii(name) if self.binary else repr(name)}"
        if sys.version_info >= (3, 12):
            raise self.error(message, start)
        if sys.version_info >= (3, 11):
            self.deprecated(f"{message} at position {start}")

    def _group_named(self, name: str, start: int) -> int:
        self._check_name(name, start)
        if name not in self.captures.numbers:
            raise self.error(f"unknown group name {name!r}", start)
        return self.captures.numbers[name][0]

    def _read_named_backref(self) -> None:
        start = self.at
        name = self.take_name(")")
        self._add_backref(self._group_named(name, start), name, start)

    def read_numbered_backref(self, group: int) -> None:
        if group > self.captures.count:
            raise self.error(f"invalid group reference {group}", self.start + 1)
        self._add_backref(group, None, self.start)

    def _add_backref(self, group: int, name: str | None, start: int) -> None:
        if group not in self.captures.closed:
            raise self.error("cannot refer to an open group", start)
        self._check_reference_in_lookbehind(group)
        self._has_backref = True
        self.add(Backref((group,), name, self.span()))

    def _open_conditional(self) -> None:
        start = self.at
        written = self.take_name(")")
        name = written if written.isidentifier() else None
        group = self._group_named(name, start) if name else self._group_numbered(written, start)
        self._check_reference_in_lookbehind(group)
        self._tested.setdefault(group, start)
        self.open_conditional(IsSet((group,), name, self.span(start, self.at - 1)))

    def _group_numbered(self, written: str, start: int) -> int:
        plain = written.isdecimal() and written.isascii()
        group = number(written) if plain else _lenient_number(written)
        if group < 0:
            raise self.error(f"bad character in group name {written!r}", start)
        if group == 0:
            raise self.error("bad group number", start)
        if group >= _MAX_GROUPS:
            raise self.error(f"invalid group reference {group}", start)
        if not plain:
            self._outdated_name(written, start)
        return group

    # Lookbehind

    def open_look(self, behind: bool, negated: bool) -> None:
        super().open_look(behind, negated)
        if behind and self._lookbehind is None:
            self._has_lookbehind = True
            self._lookbehind, self._captures_before_lookbehind = self.group, self.captures.count

    def add_group(self, group: Group, node: Node) -> None:
        if group is self._lookbehind:
            self._lookbehind = None
        self.add(node)

    def _check_reference_in_lookbehind(self, group: int) -> None:
        if self._lookbehind is None:
            return
        if group not in self.captures.closed:
            raise self.error("cannot refer to an open group", self.at)
        if group > self._captures_before_lookbehind:
            raise self.error("cannot refer to group defined in the same lookbehind subpattern", self.at)

    # What only the whole regex can show

    def finish(self) -> Node:
        root = super().finish()
        if self.flags:
            self.check_global_flags()
        for group, start in self._tested.items():
            if group > self.captures.count:
                raise self.error(f"invalid group reference {group}", start)
        if self._has_lookbehind or "t" in self.flags:
            with Headroom(root.depth):
                self._check_nodes(root)
        return root

    def _check_nodes(self, root: Node) -> None:
        widths = Widths(self.captures.closed)
        if self._has_backref:
            for group in self.captures.closed:  # in this order, a chain of references needs no recursion
                widths.of(Backref((group,)))
        for node in walk(root):
            if isinstance(node, Look) and node.behind:
                self._check_lookbehind(node, *widths.of(node.body))
            elif "t" in self.flags and (operator := _repeat_operator(node)):
                raise self._refusal_of(node, f"internal: unsupported template operator {operator}")

    def _check_lookbehind(self, look: Look, shortest: int, longest: int | None) -> None:
        too_long = shortest > MAX_COUNT + 1
        if too_long and sys.version_info >= (3, 11):
            raise self._refusal_of(look, "looks too much behind")
        if too_long or shortest != longest:
            raise self._refusal_of(look, "look-behind requires fixed-width pattern")

    def _refusal_of(self, node: Node, message: str) -> Exception:
        return self.refusal(re.error, message, node.where.start if isinstance(node.where, Span) else 0)


def _lenient_number(written: str) -> int:
    """Before Python 3.12 a conditional took whatever `int` does, such as `+1`. Gives -1 for no number."""
    try:
        return int(written) if sys.version_info < (3, 12) else -1
    except ValueError:
        return -1


def _repeat_operator(node: Node) -> str | None:
    """What `re` calls a repeat when it refuses one under the TEMPLATE flag."""
    if isinstance(node, Repeat):
        return "MAX_REPEAT" if node.greedy else "MIN_REPEAT"
    if isinstance(node, Atomic) and node.where is node.body.where:
        return "POSSESSIVE_REPEAT"
    return None
