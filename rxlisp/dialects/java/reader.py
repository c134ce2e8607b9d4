"""Reads the regexes of Java 25."""

from __future__ import annotations

from string import ascii_letters

from ...analysis.captures import captures
from ...analysis.first import characters_in
from ...analysis.width import Widths, takes_nothing
from ...chars.charset import CharSet
from ...tree.errors import Doubt, Untranslatable
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Atomic,
    Backref,
    Capture,
    CharClass,
    Difference,
    Look,
    Members,
    Mode,
    Named,
    Node,
    Position,
    Range,
    Repeat,
    Seq,
    Text,
    Tree,
    Union,
)
from ...tree.places import Span
from ...tree.sequences import sequence, tidy
from ...tree.walking import fold, run, walk, walk_with_modes
from ..empty_iterations import REASON, EmptyLoop, restate_empty_loops
from ..reading.builder import ITEM, NOTHING, REPEAT
from ..reading.caseless_runs import CaselessRunParser
from ..reading.cursor import DIGITS, number
from ..reading.nested_sets import negation
from ..reading.open_groups import Captures, Flags, Group
from .anchors import Anchors
from .case import LONERS, ODD_IN_BACKREFS
from .classes import VERTICAL_SPACE, shorthand
from .escapes import SetReader, skip_ignored, take_comment, take_escape
from .faults import has_no_choice

MAX_COUNT = 2**31 - 1

_ASTRAL = CharSet((0x10000, 0x110000))
_LOW_HALVES = CharSet((0xDC00, 0xE000))


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    return JavaParser.read(regex, flags + "u" * ("U" in flags))


class JavaParser(CaselessRunParser):
    TEXT_ONLY = "Java"

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags, all_captures)
        self._last_group: Node | None = None  # of those that can be backtracked into
        self._without_early_stop: set[int] = set()  # where each such repeat ends
        self._runs: set[int] = set()  # likewise, for the greedy repeats of one character
        self._unlimited: set[int] = set()  # likewise, for those whose width Java does not work out
        self._last_astral = max(
            (self.text.rfind(char) for char in set(self.text) if char > "\uffff"), default=-1
        )

    def modes_for(self, flags: Flags) -> Modes:
        if flags >= {"i", "u"}:
            return Modes(case="nocase")
        return Modes(case="nocase" if "i" in flags else "case", alphabet="ascii")

    def caseless(self, text: str, where: Span) -> Node:
        loners = LONERS if len(text) == 1 else LONERS[1:]
        if self.modes.fold == "ascii" or set(loners).isdisjoint(text):
            return Text(text, where)
        letters = [Text(char, where) for char in text]
        return sequence(tidy([self.unfolded(each) if each.text in loners else each for each in letters]))

    def read_line_comment(self) -> None:
        self.add_comment(take_comment(self))

    # Lines

    def read_dot(self) -> None:
        if self.flags & {"s", "d"}:
            super().read_dot()
        else:
            self.add(Anchors(self.span()).within_line())

    def read_caret(self) -> None:
        where = self.span()
        if "m" not in self.flags:
            self.add_position("start")
        elif "d" in self.flags:
            more = Look(behind=False, negated=False, body=Named("any", where), where=where)
            self.add(Seq((Position("line-start", where), more), where))
        else:
            self.add(self.counted(Anchors(where).line_start()))

    def read_dollar(self) -> None:
        self._add_end(of_any_line="m" in self.flags)

    def _add_end(self, *, of_any_line: bool) -> None:
        if "d" in self.flags:
            self.add_position("line-end" if of_any_line else "soft-end")
        else:
            anchors = Anchors(self.span())
            self.add(self.counted(anchors.line_end() if of_any_line else anchors.soft_end()))

    # Sets and escapes

    def read_set(self) -> None:
        written, shadow, negated = run(SetReader(self).take())
        self._add_class(*(map(negation, (written, shadow)) if negated else (written, shadow)))

    def _add_class(self, written: CharClass, shadow: CharClass) -> None:
        self.add(self.exactly(written, self.members_of(shadow)) if self.modes.fold else written)

    def read_escape(self) -> None:
        letter = self.take_run("AzZGQRXbBk123456789", 1)
        if not letter:
            member = take_escape(self)
            self.add_text(member) if isinstance(member, str) else self._add_class(member, member)
        elif letter in "Az":
            self.add_position("start" if letter == "A" else "end")
        elif letter == "Z":
            self._add_end(of_any_line=False)
        elif letter == "G":
            self.add(self.search_start())
        elif letter == "Q":
            self.add_text(self.take_rest("\\E"))
        elif letter == "R":
            where = self.span()
            self.add(Alt((Text("\r\n", where), Members(VERTICAL_SPACE, where)), where=self.span()))
        elif letter == "X" or (letter == "b" and self.skip("{g}")):
            raise self.untranslatable("Java's graphemes follow newer rules than our tables")
        elif letter in "bB":
            unicode = "U" in self.flags
            edge = self.boundary_of(shorthand(self, "w")) if unicode else Anchors(self.span()).word_boundary()
            self.add_boundary(self.unfolded(self.counted(edge)), negated=letter == "B")
        else:
            self._read_backref(letter)

    def _read_backref(self, first: str) -> None:
        name = None
        if first == "k":
            name = self._take_name() if self.skip("<") else None
            if name not in self.captures.numbers:
                raise self.error("expected the name of an earlier group after \\k, as in \\k<year>")
            group = self.captures.numbers[name][0]
        else:
            group = int(first)
            skip_ignored(self)
            while "0" <= self.peek() <= "9" and group * 10 + int(self.peek()) <= self.captures.count:
                group = group * 10 + int(self.take())
        known = self.captures if group <= self.captures.count else self.all_captures()
        where = self.span()
        node: Node = Backref((group,), name, where)
        if known is None or group > known.count:  # Java takes it, and never matches it
            node = Look(behind=False, negated=True, body=Seq((), where), where=where)
            self._unlimited.add(self.at)
        self.add(Mode("folding", "simple", node, where) if self.modes.fold == "python" else node)

    # Groups

    def _take_spaced(self, allowed: str) -> str:
        return "".join(self.take_run(allowed + self.BLANKS * ("x" in self.flags)).split())

    def _take_name(self) -> str:
        start, name = self.at, self._take_spaced(ascii_letters + DIGITS)
        if not name[:1].isalpha() or not self.skip(">"):
            raise self.error("expected a group name of ASCII letters and digits, and then >", start)
        return name

    def read_group(self) -> None:
        skip_ignored(self)
        super().read_group()

    def read_other_extension(self) -> None:
        if self.skip(">"):
            self.open_atomic()
        elif self.skip("<"):
            start, name = self.at, self._take_name()
            if name in self.captures.numbers:
                raise self.error(f"two groups are named {name!r}", start)
            self.open_capture(name)
        else:
            self._read_flags()

    def _read_flags(self) -> None:
        added = self._take_flags()
        flags = (self.flags | added) - (self._take_flags() if self.skip("-") else set())
        if "c" in flags:
            raise self.untranslatable("canonical equivalence cannot be translated")
        if self.skip(":"):
            self.open_group(flags=flags)
        elif self.skip(")"):
            self.switch_flags(flags)
        else:
            raise self.error("expected flags among idmsuxU, and then : or )", self.at)

    def _take_flags(self) -> set[str]:
        letters = set(self._take_spaced("idmsuxUc"))
        return letters | {"u"} if "U" in letters else letters

    def add_group(self, group: Group, node: Node) -> None:
        if isinstance(node, Look) and group.kind == "behind":
            node = self._lookbehind(node)
        self._last_group = node if group.kind in ("plain", "capture") else None
        super().add_group(group, node)

    def _lookbehind(self, look: Look) -> Node:
        """Java tries each start, from the nearest, and matches forward."""
        body = look.body
        parts = list(walk(body, lambda node: not isinstance(node, Look)))
        ends = [
            part.where.end
            for part in parts
            if isinstance(part, Repeat | Look) and isinstance(part.where, Span)
        ]
        if any(isinstance(part, Backref) for part in parts) or not self._unlimited.isdisjoint(ends):
            raise self.error("Java finds no limit to the width of this lookbehind")
        shortest, longest = Widths().of(body)
        is_endless = any(isinstance(part, Repeat) and part.max is None for part in parts)
        if is_endless and any(isinstance(part, Atomic) for part in parts):
            raise self.untranslatable("an atomic group cannot be translated in a lookbehind with no limit")
        if (is_endless or (longest or 0) > MAX_COUNT) and not self._reaches_the_start(body, shortest):
            raise self.untranslatable("Java miscounts the width of this lookbehind; give its repeats a limit")
        if shortest != longest and not look.negated and captures(body):
            raise self.untranslatable("captures in a lookbehind of several widths cannot be translated")
        if isinstance(body, CharClass) and self._last_astral < self.start:
            return look.with_children((self._seen_by_halves(body),))
        if shortest != longest and any(isinstance(part, Atomic | Capture) for part in parts):
            forward = look.with_children((Mode("semantics", "python", body, body.where),))
            return Mode("semantics", "pcre", forward, look.where)
        return look

    def _reaches_the_start(self, body: Node, shortest: int) -> bool:
        """Java adds up the longest width in 32 bits. Whether it still tries every start."""

        def longest(node: Node, inner: list[int]) -> int:
            if isinstance(node, Repeat):
                width = inner[0] * (MAX_COUNT if node.max is None else node.max)
            elif isinstance(node, Look | Alt):
                width = max(-1, *inner) if isinstance(node, Alt) else 0
            else:
                width = sum(inner or [node.shortest])
            return (width + 2**31) % 2**32 - 2**31

        parts = walk(body, lambda node: not isinstance(node, Look))
        counted = [part for part in parts if isinstance(part, Repeat) and (part.min, part.max) != (0, 1)]
        is_lone = counted == [body]
        if not is_lone and not all(
            isinstance(each.where, Span) and each.where.end in self._runs for each in counted
        ):
            return False  # any other repeat checks the sum, and may reject it
        width = fold(body, longest)
        return width == MAX_COUNT or (width + 2**31 <= shortest and self._last_astral < self.start)

    def _seen_by_halves(self, written: CharClass) -> CharClass:
        """Unless the rest of the regex holds one, it sees only the low half of a character beyond U+FFFF."""
        chars, where = self.members_of(written, folded=True), self.span()
        astral = Range("\U00010000", "\U0010ffff", where)
        if chars.isdisjoint(_LOW_HALVES):
            return written if chars.isdisjoint(_ASTRAL) else Difference((written, astral), where)
        if _LOW_HALVES - chars:
            raise self.untranslatable("this lookbehind tells characters apart by their low halves")
        return Union((written, astral), where) if _ASTRAL - chars else written

    # Quantifiers

    def read_brace(self) -> None:
        fewest = self._take_spaced(DIGITS) if "0" <= self.peek() <= "9" else ""
        most = self._take_spaced(DIGITS) if self.skip(",") else fewest
        if not fewest or not self.skip("}"):
            raise self.error("expected a count such as {2} or {1,3}; for a brace, write \\{")
        counts = number(fewest), number(most) if most else None
        if max(counts[0], counts[1] or 0) > MAX_COUNT:
            raise self.error("the repetition number is too large", self.start + 1)
        self.check_counts(*counts)
        if self.tail in (NOTHING, REPEAT):  # it counts an empty text
            self.add(Seq((), self.span()))
        self.read_greed(*counts)

    def read_greed(self, fewest: int, most: int | None) -> None:
        self.check_repeatable()
        after = self.at
        skip_ignored(self)
        if not (greed := self.take_run("?+", 1)):
            self.at = after  # so that the comments are read, and kept
        body = self.take_repeated()
        is_group = self.tail == ITEM and body is self._last_group and greed != "+"
        line_breaks = _has_line_break(body)
        if is_group and (
            (fewest, most) == (0, 1) or not has_no_choice(_as_one_character(body) if line_breaks else body)
        ):
            if (fewest, most) != (0, 1):
                self._unlimited.add(self.at)
        else:
            # Each iteration is matched on its own, and is never backtracked into.
            self._without_early_stop.add(self.at)
            if not (is_group or greed or body.children) and most is None:
                self._runs.add(self.at)
            if line_breaks or (greed == "+" and fewest > 1 and not has_no_choice(body)):
                self.group.items[-1] = Atomic(body, self.span(self._item_start))
            if is_group and isinstance(body, Capture) and not fewest and not body.shortest:
                most = self._most_of_empty_capture(body, most)
        self.add_repeat(fewest, most, greedy=greed != "?", possessive=greed == "+")

    def _most_of_empty_capture(self, body: Capture, most: int | None) -> int | None:
        """An empty iteration beyond the least count leaves the capture as it was."""
        if most == 0 or Widths(self.captures.closed).of(body)[0]:
            return most
        if not takes_nothing(body) or captures(body.body):
            raise self.untranslatable(f"this repeat cannot be translated: {REASON.format('Java')}")
        return 0

    # The whole regex

    def checked(self, root: Node) -> Node:
        self._check_caseless_backrefs(root)
        return restate_empty_loops(root, self._restated)

    def _check_caseless_backrefs(self, root: Node) -> None:
        entries = list(walk_with_modes(root, Modes()))
        references = [node for node, modes in entries if isinstance(node, Backref) and modes.fold == "simple"]
        found = {node.index: (node, modes) for node, modes in entries if isinstance(node, Capture)}
        checked: set[int] = set()
        for reference in references:
            pending = set(reference.groups) - checked
            while pending:  # a capture also holds what the references inside it repeat
                checked.add(group := pending.pop())
                for node, modes in walk_with_modes(*found[group]):
                    if isinstance(node, Backref):
                        pending |= set(node.groups) - checked
                    elif not node.children and not characters_in(node, modes).isdisjoint(ODD_IN_BACKREFS):
                        reason = "Java takes i, I, İ and ı for one letter here, as no rule of ours does"
                        raise Untranslatable(f"{reason}; write (?-u) before the reference", reference.where)

    def _restated(self, loop: EmptyLoop) -> Node:
        """Any empty iteration of a group that has a choice ends the loop, even a required one."""
        node = loop.node
        if (
            not node.min
            or loop.may_stop_early
            or (isinstance(node.where, Span) and node.where.end in self._without_early_stop)
        ):
            return node
        if node.min == 1 and node.max is None:
            return loop.under("pcre")
        if node.greedy and loop.empty_anywhere and not (loop.leaves_a_trace and loop.read_later):
            return Repeat(0, node.max, node.greedy, node.body, node.where)
        raise Untranslatable(f"this repeat cannot be translated: {REASON.format('Java')}", node.where)


def _is_line_break(node: Node) -> bool:
    return (
        isinstance(node, Alt)
        and isinstance(node.where, Span)
        and node.where.end - node.where.start == 2
        and node.where.text == "\\R"
    )


def _has_line_break(body: Node) -> bool:
    return any(map(_is_line_break, walk(body, lambda node: not isinstance(node, Look))))


def _as_one_character(body: Node) -> Node:
    """Java sees no choice in `\\R`."""
    return fold(body, lambda node, inner: Named("any") if _is_line_break(node) else node.with_children(inner))
