"""Parses the regexes of `re` as the running Python does, and also the syntax of later ones."""

from __future__ import annotations

import re
import sys

from ...analysis.width import Widths
from ...tree.limits import MAX_COUNT
from ...tree.modes import Modes, enter
from ...tree.nodes import Atomic, Backref, CharClass, Complement, IsSet, Look, Named, Node, Repeat
from ...tree.places import Span
from ...tree.walking import walk
from ..reading.cursor import DIGITS, number
from ..reading.open_groups import Flags, Group
from ..reading.parser import Member, Parser
from . import FLAGS
from .escapes import starts_three_octal_digits, take_character, take_name, take_token, take_tokens_until
from .inline_flags import read_flags

_MAX_GROUPS = 2**30 - 1
_FLAG_OPENERS = ("-", *FLAGS)
_CLASSES = {"d": "digit", "s": "space", "w": "word", "D": "digit", "S": "space", "W": "word"}
_POSITIONS = {"A": "start", "Z": "end", "z": "end", "b": "word-boundary", "B": "not-word-boundary"}


class PythonParser(Parser):
    ATOMIC_GROUPS = True
    POSITIONS = _POSITIONS

    def __init__(self, regex: str | bytes, flags: Flags) -> None:
        super().__init__(regex, flags)
        self._tested: dict[int, int] = {}  # the groups that conditionals test, and where each first does
        self._has_lookbehind = False
        self._lookbehind: Group | None = None  # the outermost that is open
        self._captures_before_lookbehind = 0

    @property
    def global_flags(self) -> Flags:
        return (self.outer_groups[0] if self.outer_groups else self.group).outer_flags

    def modes_for(self, flags: Flags) -> Modes:
        modes = super().modes_for(flags)
        if "L" in flags:
            return enter(modes, "alphabet", "locale")
        return enter(modes, "alphabet", "ascii") if "a" in flags else modes

    def deprecated(self, message: str) -> None:
        """Hears of what `re` accepts with a `DeprecationWarning`."""

    def refusal(self, kind: type[Exception], message: str, start: int) -> Exception:
        """An error that `re` raises as `kind`, with no position."""
        return self.error(message, start)

    def check_global_flags(self) -> None:
        flags = self.global_flags
        if "L" in flags and not self.binary:
            raise self.refusal(ValueError, "cannot use LOCALE flag with a str pattern", 0)
        if "u" in flags and self.binary:
            raise self.refusal(ValueError, "cannot use UNICODE flag with a bytes pattern", 0)
        if "a" in flags and ("L" in flags or "u" in flags):
            other = "LOCALE" if self.binary else "UNICODE"
            raise self.refusal(ValueError, f"ASCII and {other} flags are incompatible", 0)

    def read_escape(self) -> None:
        char = self.take()
        if char in _CLASSES:
            self.add(self._class(char, self.start))
        elif char in self.POSITIONS:
            self.add_position(self.POSITIONS[char])
        elif "1" <= char <= "9" and not starts_three_octal_digits(self):
            self._read_numbered_backref(int(char + self.take_run(DIGITS, 1)))
        else:
            self.add_text(take_character(self, char, self.start))

    def take_set_escape(self) -> Member:
        start = self.at - 1
        char = self.take()
        return self._class(char, start) if char in _CLASSES else take_character(self, char, start)

    def _class(self, letter: str, start: int) -> CharClass:
        where = self.span(start)
        named = Named(_CLASSES[letter], where)
        return named if letter.islower() else Complement((named,), where)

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
            read_flags(self)
        else:
            family = self.take_run("P<", 1)
            if not (token := take_token(self)):
                raise self.error("unexpected end of pattern", self.at)
            raise self.error(f"unknown extension ?{family}{token}", self.start + 1)

    def _read_comment(self) -> None:
        comment, closed = take_tokens_until(self, ")")
        if not closed:
            raise self.error("missing ), unterminated comment")
        self.add_comment(comment)

    def read_line_comment(self) -> None:
        self.add_comment(take_tokens_until(self, "\n")[0])

    def check_counts(self, fewest: int, most: int | None) -> None:
        if max(fewest, most or 0) > MAX_COUNT:
            raise self.refusal(OverflowError, "the repetition number is too large", self.start + 1)
        super().check_counts(fewest, most)

    # Names and references

    def _open_named_capture(self) -> None:
        start = self.at
        name = take_name(self, ">")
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
        name = take_name(self, ")")
        self._add_backref(self._group_named(name, start), name, start)

    def _read_numbered_backref(self, group: int) -> None:
        if group > self.captures.count:
            raise self.error(f"invalid group reference {group}", self.start + 1)
        self._add_backref(group, None, self.start)

    def _add_backref(self, group: int, name: str | None, start: int) -> None:
        if group not in self.captures.closed:
            raise self.error("cannot refer to an open group", start)
        self._check_reference_in_lookbehind(group)
        self.add(Backref((group,), name, self.span()))

    def _open_conditional(self) -> None:
        start = self.at
        written = take_name(self, ")")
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

    def open_look(self, *, behind: bool, negated: bool) -> None:
        super().open_look(behind=behind, negated=negated)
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
            self._check_nodes(root)
        return root

    def _check_nodes(self, root: Node) -> None:
        widths = Widths(self.captures.closed)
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
