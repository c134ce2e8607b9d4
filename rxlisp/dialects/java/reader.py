"""Reads the regexes of Java 25."""

from __future__ import annotations

from string import ascii_letters

from ...analysis.captures import captures, referenced
from ...analysis.width import Widths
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
from ...tree.walking import fold, run, walk
from ..empty_iterations import REASON, EmptyLoop, restate_empty_loops, under
from ..reading.builder import ITEM, NOTHING, REPEAT
from ..reading.caseless_runs import CaselessRunParser
from ..reading.cursor import DIGITS, number
from ..reading.nested_sets import negation
from ..reading.open_groups import Captures, Flags, Group
from .anchors import Anchors
from .case import LONERS
from .classes import VERTICAL_SPACE, shorthand
from .escapes import SetReader, skip_ignored, take_comment, take_escape
from .faults import has_no_choice
from .lookbehind import MAX_COUNT, Counting, NoLimit, is_line_break, longest_in_java

_ANY_TEXT = MAX_COUNT - 64  # as near as matters, the length of the longest string
_ASTRAL = CharSet((0x10000, 0x110000))
_LOW_HALVES = CharSet((0xDC00, 0xE000))


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    return JavaParser.read(regex, flags + "u" * ("U" in flags))


class JavaParser(CaselessRunParser):
    TEXT_ONLY = "Java"

    def __init__(self, regex: str | bytes, flags: Flags, all_captures: Captures | None = None) -> None:
        super().__init__(regex, flags, all_captures)
        self._last_group: Node | None = None  # of those that can be backtracked into
        self._last_capture: Node | None = None
        self._without_early_stop: set[int] = set()  # where each such repeat ends
        self._skipping_empty: set[int] = set()  # likewise, if an optional empty iteration sets nothing
        self._countings: dict[int, Counting] = {}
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
            self._countings[self.at] = Counting.NO_LIMIT
        self.add(Mode("folding", "java", node, where) if self.modes.fold == "python" else node)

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
        self._last_capture = node if group.kind == "capture" else None
        super().add_group(group, node)

    def _lookbehind(self, look: Look) -> Node:
        """Java tries each start, from the nearest, and matches forward."""
        body = look.body
        try:
            reach = longest_in_java(body, self._countings)
        except NoLimit:
            raise self.error("Java finds no limit to the width of this lookbehind") from None
        shortest, longest = Widths().of(body)
        if reach < (_ANY_TEXT if longest is None else longest):
            body = self._within_reach(body, reach)
            look = Look(look.behind, look.negated, body, look.where)
            shortest, longest = Widths().of(body)
        if isinstance(body, CharClass) and self._last_astral < self.start:
            return look.with_children((self._seen_by_halves(body),))
        parts = walk(body, lambda node: not isinstance(node, Look))
        shows_its_start = not look.negated and bool(captures(body))
        if shortest != longest and (
            shows_its_start or any(isinstance(part, Atomic | Capture) for part in parts)
        ):
            return under("java" if shows_its_start or longest is None else "pcre", look)
        return look

    def _within_reach(self, body: Node, reach: int) -> Node:
        """The body of a lookbehind whose longest width Java has miscounted."""
        where = self.span()
        miscount = "Java miscounts the width of this lookbehind"
        # Taken from the position, a negative reach overflows again, but only from some position on.
        from_position = reach + 2**31
        if reach < 0 and self._last_astral < self.start and from_position <= body.shortest:
            return body
        if (reach < 0 and self._last_astral >= self.start) or body.shortest <= reach:
            raise self.untranslatable(f"{miscount}; give its repeats a limit")
        if from_position < _ANY_TEXT:
            effect = f"never finds it before position {from_position}"
            before = Repeat(from_position, from_position, True, Named("any", where), where)
            test: Node = Look(behind=True, negated=False, body=before, where=where)
        else:
            effect, test = "never finds it", Alt((), where=where)
        self.doubt("miscounted-width", f"{miscount}, and {effect}; give its repeats a limit")
        return Seq((body, test), where)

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
            self._countings[self.at] = Counting.BRANCH if (fewest, most) == (0, 1) else Counting.NO_LIMIT
        else:
            # Each iteration is matched on its own, and is never backtracked into.
            self._without_early_stop.add(self.at)
            is_character = body.shortest and not (is_group or line_breaks or isinstance(body, Atomic))
            if is_character and not greed and most is None:
                self._countings[self.at] = Counting.RUN
            if line_breaks or (greed == "+" and fewest > 1 and not has_no_choice(body)):
                self.group.items[-1] = Atomic(body, self.span(self._item_start))
            is_capture = is_group and body is self._last_capture  # unlike `(?:(a))`
            if is_capture and not fewest and not body.shortest:
                self._skipping_empty.add(self.at)
        self.add_repeat(fewest, most, greedy=greed != "?", possessive=greed == "+")

    # The whole regex

    def checked(self, root: Node) -> Node:
        return restate_empty_loops(root, self._restated)

    def _restated(self, loop: EmptyLoop) -> Node:
        """Any empty iteration of a group that has a choice ends the loop, even a required one."""
        node = loop.node
        end = node.where.end if isinstance(node.where, Span) else None
        if end in self._skipping_empty:
            return _without_empty_iterations(loop)
        if not node.min or loop.may_stop_early or end in self._without_early_stop:
            return node
        if node.greedy and loop.empty_anywhere and not (loop.leaves_a_trace and loop.read_later):
            return Repeat(0, node.max, node.greedy, node.body, node.where)
        return under("pcre" if (node.min, node.max) == (1, None) else "java", node)


def _without_empty_iterations(loop: EmptyLoop) -> Node:
    """An empty iteration over a capture that has no choice in it leaves the capture as it was."""
    node = loop.node
    # The `js` rule also clears the captures, which nothing must be able to see.
    own = captures(node)
    if len(own) == 1 and loop.always_empty:
        return Repeat(0, 0, node.greedy, node.body, node.where)
    if len(own) > 1 or any(isinstance(part, Look) and referenced(part) & own.keys() for part in walk(node)):
        raise Untranslatable(f"this repeat cannot be translated: {REASON.format('Java')}", node.where)
    return under("js", node)


def _has_line_break(body: Node) -> bool:
    return any(map(is_line_break, walk(body, lambda node: not isinstance(node, Look))))


def _as_one_character(body: Node) -> Node:
    """Java sees no choice in `\\R`."""
    return fold(body, lambda node, inner: Named("any") if is_line_break(node) else node.with_children(inner))
