"""Reads the regexes of PCRE2 10.47.

The parser is built up in layers: options, classes, escapes, sets, references, groups, and this.
"""

from __future__ import annotations

from ...analysis.captures import captures
from ...tree.errors import Doubt, Untranslatable
from ...tree.nodes import Keep, Look, Named, Node, Recurse, Tree
from ...tree.walking import walk
from ..reading.builder import ITEM, NOTHING, REPEAT
from ..reading.cursor import DIGITS, number
from ..reading.parser import Counts
from ..reading.pruning import line_start_within_text
from .escapes import SPACES
from .graphemes import grapheme_cluster
from .groups import GroupReader

_MAX_COUNT = 65535
_POSITIONS = {"A": "start", "z": "end", "Z": "soft-end"}
_REFUSED_ESCAPES = {
    "G": "\\G ties a match to where the search starts; leave it out and call match()",
    "C": "\\C matches a piece of a character, which cannot be translated",
}


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    return (_ExtendedMoreParser if "xx" in flags else PcreParser).read(regex, flags)


class PcreParser(GroupReader):
    NAME = SEMANTICS = "pcre"
    BLANKS = GroupReader.BLANKS + "\x85\u200e\u200f\u2028\u2029"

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
            self.add(Look(behind, False, self.unfolded(self.shorthand("w")), self.span()))
        else:
            super().read_set()

    def _boundary(self) -> Node:
        if self.unicode_classes("W"):
            return self.boundary_of(self.shorthand("w"))
        return self.ascii_boundary()

    # Escapes

    def read_escape(self) -> None:
        letter = self.take()
        if letter in _POSITIONS:
            self.add_position(_POSITIONS[letter])
        elif letter in _REFUSED_ESCAPES:
            raise self.untranslatable(_REFUSED_ESCAPES[letter])
        elif letter in ("b", "B"):
            self.add_boundary(self._boundary(), negated=letter == "B")
        elif letter == "Q":
            self._read_quotation()
        elif letter == "g":
            self.read_g_reference()
        elif letter == "k":
            self.read_k_reference()
        elif letter == "K":
            self._add_keep()
        elif letter == "R":
            self.add(self.newline_sequence())
        elif letter == "X":
            self._add_grapheme_cluster()
        elif letter == "N" and not self._names_a_character():
            self.add(Named("nonl", self.span()))
        elif letter != "E":
            self.at = self.start + 1
            self._read_character_or_backref()

    def _read_character_or_backref(self) -> None:
        if not self.read_numbered_backref():
            member = self.take_escape()
            if isinstance(member, str):
                self.add_text(member)
            else:
                self.add_class([member])

    def _read_quotation(self) -> None:
        quoted = self.take_until("\\E")
        if quoted is None:
            quoted, self.at = self.text[self.at :], len(self.text)
        self.add_text(quoted)

    def _names_a_character(self) -> bool:
        """Whether braces follow `\\N` that are not a quantifier."""
        after = self.at
        named = self.skip("{") and self.take_counts() is None
        self.at = after
        return named

    def _add_grapheme_cluster(self) -> None:
        if self.binary:
            raise self.untranslatable("\\X needs text, not bytes")
        self.add(self.unfolded(self.counted(grapheme_cluster(self.span()))))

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
        self.take_run(SPACES)
        digits = self.take_run(DIGITS)
        self.take_run(SPACES)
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
        after = self.at
        self.skip_ignored()
        suffix = self.take_run("?+", 1)
        if not suffix:
            self.at = after  # so that the comments are read, and kept
        greedy = suffix == "+" or (suffix == "?") == ("U" in self.flags)
        self.add_repeat(fewest, most, greedy, possessive=suffix == "+")

    # The whole regex

    def check(self, root: Node) -> None:
        self.check_lookbehinds()
        if keep := next((node for node in walk(root) if isinstance(node, Keep)), None):
            looks = [node for node in walk(root) if isinstance(node, Look)]
            if any(isinstance(node, Recurse) for look in looks for node in walk(look)):
                raise Untranslatable("\\K cannot be translated beside a call inside a lookaround", keep.where)


class _ExtendedMoreParser(PcreParser):
    IMPLIED = frozenset(("xx",))
