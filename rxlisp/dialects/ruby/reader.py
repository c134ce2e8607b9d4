"""Reads the regexes of Ruby 4.0, as they match text in UTF-8."""

from __future__ import annotations

from functools import partial

from ...analysis.captures import captures
from ...analysis.first import first_set
from ...analysis.width import Widths
from ...chars.charset import CharSet
from ...chars.folding import close
from ...tree.errors import Doubt, PatternError
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Atomic,
    Backref,
    If,
    IsSet,
    Keep,
    Look,
    Members,
    Named,
    Node,
    Noted,
    Recurse,
    Repeat,
    Seq,
    Text,
    Tree,
)
from ...tree.places import Span
from ...tree.walking import walk
from ..empty_iterations import restate_empty_loops
from ..reading.builder import ITEM, NOTHING
from ..reading.caseless_runs import CaselessRunParser
from ..reading.cursor import DIGITS, number
from ..reading.nested_sets import Bracketed
from ..reading.open_groups import Flags, Group
from ..reading.parser import Counts
from ..reading.pruning import line_start_within_text
from ..recursion import endless_recursion, left_recursion
from . import classes
from .calls import with_our_calls
from .folds import joined_copies, with_long_folds
from .loops import restated

MAX_COUNT = 100_000

_POSITIONS = {"A": "start", "z": "end", "Z": "soft-end"}
_CLOSERS = {"<": ">", "'": "'"}
_ALPHABETS = {"a": {"ascii"}, "u": {"unicode"}, "d": set()}


def read(regex: str | bytes, flags: str) -> tuple[Tree, list[Doubt]]:
    return RubyParser.read(regex, flags)


class RubyParser(CaselessRunParser):
    """Beside `i`, `m` and `x`, its flags hold "ascii" under `(?a)` and "unicode" under `(?u)`."""

    TEXT_ONLY = "Ruby"
    BLANKS = " \t\n\r\f"

    _lookbehinds = 0  # how many are open
    _last_class: Node | None = None
    _last_scoped: Node | None = None  # a group with options
    _last_joined: Node | None = None
    _may_split = False  # the lookbehind just closed is nothing but its alternatives
    _refers_to_open_group = False
    _run_is_closed = False  # a quantifier may still take its last character, but no text joins it

    def modes_for(self, flags: Flags) -> Modes:
        return Modes(case="nocase", folding="simple") if "i" in flags else Modes(alphabet="ascii")

    def caseless(self, text: str, where: Span) -> Node:
        return Text(text, where) if self._lookbehinds else with_long_folds(text, where)

    def add_text(self, text: str) -> None:
        if self._run_is_closed:
            self._run_is_closed = False
            self._end_run()
        super().add_text(text)

    def read_dot(self) -> None:
        self.add(Named("any" if "m" in self.flags else "nonl", self.span()))

    def read_caret(self) -> None:
        self.add(line_start_within_text(self.span()))

    def read_dollar(self) -> None:
        self.add_position("line-end")

    def read_set(self) -> None:
        found = classes.SetReader(self).read()
        if isinstance(found.written, Members) and len(set(found.written.chars)) == 1 and not found.negated:
            self.add_text(found.written.chars[0])  # Ruby joins it to the text beside it
        else:
            self._add_class(found)

    def _add_class(self, found: Bracketed) -> None:
        self._last_class = classes.class_node(self, found)
        self.add(self._last_class)

    def _not_in_lookbehind(self, what: str) -> None:
        if self._lookbehinds:
            raise self.error(f"Ruby allows no {what} in a lookbehind")

    # Groups

    def _all_names(self) -> list[str] | None:
        """The names of all captures in order, or None until they are known. With any, no other counts."""
        if "(?<" not in self.text and "(?'" not in self.text:
            return []
        known = self.all_captures()
        return None if known is None else [name for name in known.names if name]

    def parse(self) -> Tree:
        self._names = self._all_names()
        return super().parse()

    def read_group(self) -> None:
        if self._names and self.peek() != "?":
            self.open_group()
        else:
            super().read_group()

    def open_look(self, *, behind: bool, negated: bool) -> None:
        if not behind:
            self._not_in_lookbehind("lookahead")
        super().open_look(behind=behind, negated=negated)
        self._lookbehinds += behind

    def read_other_extension(self) -> None:
        if self.skip("#"):
            self._read_comment()
        elif self.skip(">"):
            self._not_in_lookbehind("atomic group")
            self.open_atomic()
        elif self.skip("~"):
            raise self.untranslatable("the absent operator cannot be translated; (?:(?!…).)* is close to it")
        elif opener := self.take_run("<'", 1):
            start, name = self.at, self.take_until(_CLOSERS[opener])
            if not name or not is_name(name):
                raise self.error("expected a group name, which starts with neither a digit nor -", start)
            if "\\" in name:
                raise self.untranslatable("Ruby rewrites an escape in a group name; leave it out", start)
            self.open_capture(name)
        elif self.skip("("):
            self._open_conditional()
        else:
            self._read_options()

    def _read_comment(self) -> None:
        start = self.at
        while (char := self.take()) != ")":
            if not (self.take() if char == "\\" else char):
                raise self.error("missing ), unterminated comment")
        self.add_comment(self.text[start : self.at - 1])

    def _read_options(self) -> None:
        flags, adding, letters = set(self.flags), True, self.take_run("imxadu-")
        for letter in letters:
            if letter in _ALPHABETS and not adding:
                raise self.error(f"the option {letter} cannot be turned off")
            if letter in _ALPHABETS:
                flags = flags - {"ascii", "unicode"} | _ALPHABETS[letter]
            elif letter == "-":
                adding = False
            else:
                flags = flags | {letter} if adding else flags - {letter}
        if not letters or not (end := self.take_run(":)", 1)):
            raise self.error("expected options among imxadu, and then : or )", self.at)
        # `a(?i)b|c` is `a(?i:b|c)`.
        self.open_group("scoped" if end == ":" else "options", flags=frozenset(flags))

    def _close_options(self) -> None:
        while self.group.kind == "options":
            super().close_group()

    def close_group(self) -> None:
        start = self.start
        self._close_options()
        self.start = start
        self._end_run()
        if self.group.kind == "behind":
            self._lookbehinds -= 1
            items = self.group.items
            self._may_split = bool(self.group.branches) or (
                len(items) == 1 and items[0] is not self._last_scoped
            )
        super().close_group()

    def finish(self) -> Node:
        self._close_options()
        return super().finish()

    def add_group(self, group: Group, node: Node) -> None:
        if group.kind in ("scoped", "options"):
            self._last_scoped = node
        elif group.kind == "behind":
            self._check_lookbehind(node)
        elif isinstance(node, If) and len(group.branches) == 1 and _is_written_choice(node.yes):
            raise self.untranslatable("Ruby may take these alternatives for the branches; end it with |)")
        super().add_group(group, node)

    def _check_lookbehind(self, look: Node) -> None:
        if self._names is None:  # which groups capture is not yet known
            return
        body = look.children[0]
        while isinstance(body, Noted):
            body = body.body
        parts = [*(body.items if isinstance(body, Alt) and self._may_split else (body,))]
        parts += [node.body for node in walk(body) if isinstance(node, Repeat)]
        widths = map(Widths().of, parts)
        if any(isinstance(node, Recurse) for node in walk(body)):
            raise self.untranslatable("a call in a lookbehind cannot be translated")
        counts_vary = any(isinstance(node, Repeat) and node.min != node.max for node in walk(body))
        if counts_vary or any(shortest != longest for shortest, longest in widths):
            raise self.error("each alternative of a lookbehind needs a fixed width in Ruby")
        if isinstance(look, Look) and look.negated and captures(body):
            raise self.error("Ruby allows no capture in a negative lookbehind")

    # References

    def _take_key(self, closer: str, *, is_call: bool = False) -> int | str:
        """Reads a group's number or name, and `closer`."""
        written = self.take_until(closer)
        if not written:
            raise self.error(f"expected a group's name or number, and then {closer}")
        sign, digits = (
            (written[0], written[1:]) if written[0] in ("-+" if is_call else "-") else ("", written)
        )
        if digits and not digits.strip(DIGITS):
            count = number(digits)
            group = {"": count, "-": self.captures.last + 1 - count, "+": self.captures.last + count}[sign]
            if (count and group > 0) or (is_call and written == "0"):
                return group
            raise self.error(f"there is no group {written}")
        if not is_call and ("+" in written or "-" in written):
            raise self.untranslatable("a reference to a level of recursion cannot be translated")
        return written

    def _numbered(self, group: int) -> int:
        if self._names:
            raise self.error("where some groups have names, Ruby refers to groups only by name")
        if group > self.captures.count and (known := self.all_captures()) and group > known.count:
            raise self.error(f"there is no group {group}")
        return group

    def _groups(self, key: int | str) -> list[int]:
        if isinstance(key, int):
            return [self._numbered(key)]
        if key not in self.captures.numbers:
            raise self.error(f"no group named {key!r} comes before this")
        return self.captures.numbers[key]

    def _is_open(self, group: int) -> bool:
        is_open = group <= self.captures.count and group not in self.captures.closed
        self._refers_to_open_group |= is_open
        return is_open

    def _add_backref(self, key: int | str) -> None:
        """Of several groups it takes the last whose text comes next. One that is open holds no text."""
        self._not_in_lookbehind("backreference")
        where, groups = self.span(), self._groups(key)
        name = key if isinstance(key, str) and len(groups) == 1 else None
        choices = [
            Backref((group,), name, self.span()) for group in reversed(groups) if not self._is_open(group)
        ]
        either = Alt(choices, where=where)
        self.add(choices[0] if len(choices) == 1 else Atomic(either, where) if choices else either)

    def _add_call(self, key: int | str) -> None:
        if isinstance(key, int):
            self.add(Recurse(key and self._numbered(key), None, self.span()))
        elif self._names is None:
            self.add(Recurse(0, key, self.span()))
        elif self._names.count(key) == 1:
            self.add(Recurse(self._names.index(key) + 1, key, self.span()))
        else:
            raise self.error(f"a call needs exactly one group named {key!r}")

    def _open_conditional(self) -> None:
        self._not_in_lookbehind("conditional")
        if opener := self.take_run("<'", 1):
            key = self._take_key(_CLOSERS[opener])
            if self._names and isinstance(key, int):
                raise self.untranslatable("beside named groups, Ruby may test another one; give its name")
        else:
            key = number(self.take_run(DIGITS))
        if not key or not self.skip(")"):
            raise self.error("expected a condition such as (1) or (<name>)")
        group = self._groups(key)[0]
        where = self.span()
        never = Look(behind=False, negated=True, body=Seq((), where), where=where)
        test = IsSet((group,), key if isinstance(key, str) else None, where)
        self.open_conditional(never if self._is_open(group) else test)

    # Escapes

    def read_escape(self) -> None:
        letter, following = self.peek(), self.peek(1)
        has_comment = self.text.startswith("(?#", self.at + 1) or (following == "#" and "x" in self.flags)
        if has_comment and letter in "kgpP":
            raise self.untranslatable("Ruby may join this escape to what follows the comment; move that")
        if letter in ("p", "P") and following == "{":
            self._add_class(classes.take_property(self))
        elif letter in ("k", "g") and following in _CLOSERS:
            self.at += 2
            key = self._take_key(_CLOSERS[following], is_call=letter == "g")
            (self._add_call if letter == "g" else self._add_backref)(key)
        elif self.take_run("dDsSwWhH", 1):
            chars = classes.shorthand(self, letter, alone=True)
            self.add(self.exactly(chars, self.members_of(chars)) if self.modes.fold else chars)
        elif self.take_run("AzZGbBKRX", 1):
            self._add_special(letter)
        elif not self._read_numbered_backref():
            self._read_characters()

    def _read_characters(self) -> None:
        text = classes.take_characters(self)
        stands_alone = self.modes.fold and text.isascii() and text != self.text[self.start + 1 : self.at]
        if stands_alone:  # a letter given by its code joins no other in a folding
            for char in text:
                self.add(Text(char, self.span()))
        else:
            self.add_text(text)

    def _read_numbered_backref(self) -> bool:
        if "1" <= (first := self.peek()) <= "9":
            group = number(self.take_run(DIGITS))
            is_byte = first in "234567" and self.at - self.start > 3
            if group <= 9 or (group <= self.captures.count and not is_byte):
                self._add_backref(group)
                return True
        self.at = self.start + 1
        return False

    def _add_special(self, letter: str) -> None:
        where = self.span()
        if letter in "zZRX":
            self._not_in_lookbehind(f"\\{letter}")
        if letter in _POSITIONS:
            self.add_position(_POSITIONS[letter])
        elif letter == "G":
            self.add(self.search_start())
        elif letter in "bB":
            self.add_boundary(self._boundary(), negated=letter == "B")
        elif letter == "R":
            line_end = Members("\n\v\f\r\x85\u2028\u2029", where)
            self.add(self.counted(Atomic(Alt((Text("\r\n", where), line_end), where=where), where)))
        elif letter == "X":
            raise self.untranslatable("Ruby's \\X follows newer rules for graphemes than our tables")
        elif any(group.kind in ("ahead", "behind") for group in (*self.outer_groups, self.group)):
            raise self.untranslatable("\\K in a lookahead or lookbehind cannot be translated")
        else:
            self.add(Keep(where))

    def _boundary(self) -> Node:
        if "ascii" in self.flags:
            return self.ascii_boundary()
        return self.boundary_of(classes.with_latin_1_numbers(self, self.union_of(*classes.WORD_PROPERTIES)))

    # Quantifiers

    def take_counts(self) -> Counts | None:
        return None if self.text.startswith(",}", self.at) else super().take_counts()

    def check_counts(self, fewest: int, most: int | None) -> None:
        if max(fewest, most or 0) > MAX_COUNT:
            raise self.error(f"Ruby takes counts up to {MAX_COUNT:,}", self.start + 1)
        super().check_counts(fewest, most)

    def read_greed(self, fewest: int, most: int | None) -> None:
        """After a count, `+` is another quantifier. So is `?` after `{n}`."""
        if self.tail == NOTHING:
            raise self.error("nothing to repeat")
        written = self.text[self.start : self.at]
        greed = self._take_greed("?+" if len(written) == 1 else "?" if "," in written else "")
        if fewest == most == 1:  # Ruby drops it, so it parts no letters and hides no alternatives
            self._run_is_closed = True
            return
        body = self.take_repeated()
        if body.depth > 4 * self.max_depth:
            raise self.error("repeats are nested too deeply")
        if greed == "+":
            self._not_in_lookbehind("possessive repeat")
        if fewest <= 1 and most is None and greed != "?" and self.modes.fold and body is self._last_class:
            self.group.items[-1] = self._without_needless_runs(body)
        self.add_repeat(fewest, most, greedy=greed != "?", possessive=greed == "+")
        self.tail = ITEM
        if fewest > 1 and self.modes.fold and not self._lookbehinds and body is not self._last_scoped:
            if body is self._last_joined:
                raise self.untranslatable("Ruby may join these copies into one text; write a single count")
            if joined := joined_copies(self.group.items[-1]):
                self.group.items[-1] = self._last_joined = joined

    def _take_greed(self, allowed: str) -> str:
        """Ruby takes the comments out first, so they may come between."""
        after = self.at
        while self.skip("(?#") or ("x" in self.flags and self.skip("#")):
            self.take_rest(")" if self.text.startswith("(?#", self.at - 3) else "\n")
        if not (greed := self.take_run(allowed, 1)):
            self.at = after  # so that the comments are read, and kept
        return greed

    def _without_needless_runs(self, node: Node) -> Node:
        """In a greedy loop with no limit, a set has already tried each run of its own members."""
        single, *runs = node.children if isinstance(node, Alt) else (node,)
        chars = first_set(single, self.modes)
        needed = [
            run
            for run in runs
            if isinstance(run, Text) and not close(CharSet.of(run.text), "simple") <= chars
        ]
        return node.with_children((single, *needed)) if needed else single

    def checked(self, root: Node) -> Node:
        if has_calls := any(isinstance(node, Recurse) for node in walk(root)):
            if call := left_recursion(root, even_idle=True) or endless_recursion(root):
                raise PatternError("this recursion may never end, which Ruby does not allow", call.where)
            if self._refers_to_open_group or any(map(_repeats_an_idle_call, walk(root))):
                raise self.untranslatable(
                    "calls cannot be translated beside {0}+ or a reference inside its group", 0
                )
            root = with_our_calls(root)
        return restate_empty_loops(root, partial(restated, has_calls=has_calls))


def _is_written_choice(node: Node) -> bool:
    return isinstance(node, Alt) and bool(node.items) and node != line_start_within_text(None)


def _repeats_an_idle_call(node: Node) -> bool:
    match node:
        case Repeat(body=Repeat(max=0) as idle):
            return any(isinstance(part, Recurse) for part in walk(idle))
    return False


def is_name(name: str) -> bool:
    return not name[0].isdecimal() and name[0] != "-" and ")" not in name[1:]
