"""Reads the regexes of PCRE2 10.47. The parser hands each kind of piece to the module for it."""

from __future__ import annotations

from ...analysis.captures import captures
from ...tree.errors import Doubt, Untranslatable
from ...tree.modes import Modes, enter
from ...tree.nodes import Alt, Atomic, Keep, Look, Members, Named, Node, Recurse, Repeat, Text, Tree
from ...tree.walking import walk
from ..reading.builder import ITEM, NOTHING, REPEAT
from ..reading.byte_engines import doubt_bytes, doubt_wide_characters
from ..reading.cursor import DIGITS, number
from ..reading.foreign import ForeignParser
from ..reading.open_groups import Captures, Flags, Group
from ..reading.parser import Counts, Member
from ..reading.pruning import line_start_within_text
from . import bracket_sets, escapes, group_references, named_classes, options, parentheses
from .graphemes import grapheme_cluster
from .lookbehind_lengths import Lookbehinds, order_shows

_MAX_COUNT = 65535
_POSITIONS = {"A": "start", "z": "end", "Z": "soft-end"}
_REFUSED_ESCAPES = {
    "C": "\\C matches a piece of a character, which cannot be translated",
}


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    return PcreParser.read(regex, [*flags, "xx"] if "xx" in flags else flags)


class PcreParser(ForeignParser):
    SEMANTICS = "pcre"
    BYTE_ENGINE = "without the flag u, PCRE2", "add u for characters, or give the regex and the text as bytes"
    BLANKS = ForeignParser.BLANKS + "\x85\u200e\u200f\u2028\u2029"

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags, all_captures)
        self.lookbehinds = Lookbehinds()
        self.use_flags(options.take_settings(self))
        self.group.modes = self.modes
        self.sticky = "A" in flags

    def modes_for(self, flags: Flags) -> Modes:
        modes = super().modes_for(flags)
        return (
            enter(modes, "folding", "simple")
            if flags & options.UNICODE
            else enter(modes, "alphabet", "ascii")
        )

    def use_flags(self, flags: Flags) -> None:
        if flags >= {"i", "r"} and flags & options.UNICODE:
            raise self.untranslatable("(?r) cannot be translated: there is no such rule for case here")
        super().use_flags(flags)

    def read_caret(self) -> None:
        if "m" in self.flags:
            self.add(line_start_within_text(self.span()), repeatable=False)
        else:
            self.add_position("start")

    def read_dollar(self) -> None:
        if "D" in self.flags and "m" not in self.flags:
            self.add_position("end")
        else:
            super().read_dollar()

    def read_set(self) -> None:
        if self.skip("[:<:]]") or self.skip("[:>:]]"):
            self.add_boundary(self._boundary(), negated=False)
            behind = self.text[self.start + 3] == ">"
            self.add(
                Look(
                    behind=behind,
                    negated=False,
                    body=self.unfolded(named_classes.shorthand(self, "w")),
                    where=self.span(),
                )
            )
        else:
            bracket_sets.SetReader(self, spaced="xx" in self.flags).read_set()

    def _boundary(self) -> Node:
        if named_classes.unicode_classes(self, "W"):
            return self.boundary_of(named_classes.shorthand(self, "w"))
        return self.ascii_boundary()

    # Groups

    def read_group(self) -> None:
        if self.peek() == "*" and self.peek(1) not in ("", ")"):
            parentheses.read_verb(self)
        elif "n" in self.flags and self.peek() != "?":
            self.open_group()
        else:
            super().read_group()

    def read_other_extension(self) -> None:
        parentheses.read_extension(self)

    def next_branch(self) -> None:
        if self.group.kind == "define":
            raise self.error("(?(DEFINE)…) has only one branch")
        super().next_branch()

    def add_group(self, group: Group, node: Node) -> None:
        self.lookbehinds.has_branch_reset |= group.kind == "reset"
        if group.kind == "behind" and isinstance(node, Look):
            kinds = [outer.kind for outer in (*self.outer_groups, self.group)]
            if "behind" in kinds and "define" in kinds[kinds.index("behind") :]:
                raise self.untranslatable("PCRE2 never measures a lookbehind that another one defines")
            self.lookbehinds.written.append((group.branches, self.span()))
            if len(group.branches) == 1 and order_shows(node.body):
                node = node.with_children([Repeat(1, 1, greedy=True, body=node.body, where=node.where)])
        super().add_group(group, node)

    # Escapes

    def take_set_escape(self) -> Member:
        return "\b" if self.skip("b") else self.take_run("89gk", 1) or escapes.take_escape(self)

    def read_escape(self) -> None:
        letter = self.take()
        if letter in _POSITIONS:
            self.add_position(_POSITIONS[letter])
        elif letter == "G":
            self.add(self.search_start(), repeatable=False)
        elif letter in _REFUSED_ESCAPES:
            raise self.untranslatable(_REFUSED_ESCAPES[letter])
        elif letter in ("b", "B"):
            self.add_boundary(self._boundary(), negated=letter == "B")
        elif letter == "Q":
            self.add_text(self.take_rest("\\E"))
        elif letter == "g":
            group_references.read_g_reference(self)
        elif letter == "k":
            group_references.read_k_reference(self)
        elif letter == "K":
            self._add_keep()
        elif letter == "R":
            self._add_newline_sequence()
        elif letter == "X":
            self._add_grapheme_cluster()
        elif letter == "N" and not self._names_a_character():
            self.add(Named("nonl", self.span()))
        elif letter != "E":
            self.at = self.start + 1
            if group_references.read_numbered_backref(self):
                return
            if isinstance(member := escapes.take_escape(self), str):
                self.add_text(member)
            else:
                bracket_sets.add_class(self, [member])

    def _names_a_character(self) -> bool:
        """Whether braces follow `\\N` that are not a quantifier."""
        after = self.at
        named = self.skip("{") and self.take_counts() is None
        self.at = after
        return named

    def _add_grapheme_cluster(self) -> None:
        if self.binary:
            raise self.untranslatable("\\X needs text, not bytes")
        if "UTF" not in self.flags:
            doubt_bytes(self, "\\X takes one byte of a character", self.start)
        self.add(self.unfolded(self.counted(grapheme_cluster(self.span()))))

    def _add_newline_sequence(self) -> None:
        where = self.span()
        single = Members("\r\n", where) if "BSR_ANYCRLF" in self.flags else named_classes.shorthand(self, "v")
        self.add(Atomic(Alt((Text("\r\n", where), single), where=where), where))

    def _add_keep(self) -> None:
        if any(group.kind in ("ahead", "behind") for group in (*self.outer_groups, self.group)):
            raise self.error("\\K is not allowed in a lookahead or lookbehind")
        self.add(Keep(self.span()), repeatable=False)

    # Quantifiers

    def take_counts(self) -> Counts | None:
        fewest = self._take_count()
        most = self._take_count() if self.skip(",") else fewest
        if not (fewest or most) or not self.skip("}"):
            return None
        return number(fewest), number(most) if most else None

    def _take_count(self) -> str:
        self.take_run(escapes.SPACES)
        digits = self.take_run(DIGITS)
        self.take_run(escapes.SPACES)
        return digits

    def check_counts(self, fewest: int, most: int | None) -> None:
        if max(fewest, most or 0) > _MAX_COUNT:
            raise self.error(f"PCRE2 takes counts up to {_MAX_COUNT}", self.start + 1)
        super().check_counts(fewest, most)

    def read_greed(self, fewest: int, most: int | None) -> None:
        if self.tail in (NOTHING, REPEAT):
            raise self.error("nothing to repeat")
        last = self.group.items[-1] if self.tail == ITEM else None
        if fewest and most is None and isinstance(last, Look) and captures(last):
            most = fewest + 1  # PCRE2's rule for a repeated assertion
            self.lookbehinds.endless.add(self._item_start)
        after = self.at
        parentheses.skip_ignored(self)
        suffix = self.take_run("?+", 1)
        if not suffix:
            self.at = after  # so that the comments are read, and kept
        greedy = suffix == "+" or (suffix == "?") == ("U" in self.flags)
        self.add_repeat(fewest, most, greedy=greedy, possessive=suffix == "+")

    # The whole regex

    def checked(self, root: Node) -> Node:
        if "UTF" not in self.flags:
            doubt_wide_characters(self, root)
        self.lookbehinds.check(self.captures)
        if keep := next((node for node in walk(root) if isinstance(node, Keep)), None):
            looks = [node for node in walk(root) if isinstance(node, Look)]
            if any(isinstance(node, Recurse) for look in looks for node in walk(look)):
                raise Untranslatable("\\K cannot be translated beside a call inside a lookaround", keep.where)
        return root
