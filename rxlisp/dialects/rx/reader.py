"""Reads `(rx …)`, `(rx-to-string '…)`, or the forms that would go inside, as Emacs 28 translates them."""

from __future__ import annotations

from ...tree.errors import PatternError, Untranslatable
from ...tree.limits import MAX_DEPTH
from ...tree.nodes import Alt, Named, Node, Range, Tree
from ...tree.places import Span
from ...tree.walking import deeper, run
from ..emacs.classes import SYNTAX_CODES, SYNTAX_NAMES, named_class
from ..emacs.reader import NO_CATEGORIES, NO_POINT, EmacsParser
from ..emacs.sets import Bracket
from ..reading.parser import Member
from . import sets
from .alternatives import is_longest_first
from .lisp import Datum, LispReader
from .names import CLASSES, FORMS, POSITIONS, REPEATS, SYMBOLS
from .sets import form_name, text_of

_NEEDS_EMACS = "only Emacs can run Lisp code; write its value in its place"


class RxParser(EmacsParser):
    """Takes the steps that `EmacsParser` would for the regex that each form stands for."""

    max_depth = 2 * MAX_DEPTH  # a form opens a group, and a `regexp` inside may open more
    _form: Span | None = None  # the form being read
    _bare_optional: Node | None = None  # the last `or`, if Emacs writes it as `x?` with no group around

    def parse(self) -> Tree:
        run(self._sequence(_body(LispReader(self.text).read_all(), self.span(0, 0)), greedy=True))
        return Tree(self.finish(), self.binary, self.captures.names)

    def span(self, start: int | None = None, end: int | None = None) -> Span:
        counted = super().span(start, end)
        return self._form or counted

    def error(self, message: str, start: int | None = None) -> Exception:
        return PatternError(message, self._form) if self._form else super().error(message, start)

    def untranslatable(self, message: str, start: int | None = None) -> Untranslatable:
        return Untranslatable(message, self._form) if self._form else super().untranslatable(message, start)

    def doubt(self, code: str, message: str, start: int | None = None) -> None:
        super().doubt(code, message, self._form.start if self._form else start)

    async def _sequence(self, data: list[Datum], *, greedy: bool) -> None:
        around = self._form
        for datum in data:
            self._form = datum.where
            if (text := text_of(datum)) is not None:
                self.add_text(text)
            elif datum.name is not None:
                self._symbol(datum.name)
            else:
                await deeper(self._list(datum, greedy=greedy))
        self._form = around

    def _symbol(self, written: str) -> None:
        match name := SYMBOLS.get(written):
            case None if written in CLASSES:
                self.add(named_class(CLASSES[written], self.span()))
            case None:
                raise self._unknown(written, f"write ({written} …)" if written in FORMS else None)
            case "nonl" | "anychar":
                self.add(Named("any" if name == "anychar" else name, self.span()))
            case "unmatchable":
                self.add(Alt((), where=self.span()))
            case "not-wordchar":
                self.add_syntax("word", negated=True)
            case "point":
                raise self.untranslatable(f"cannot read point: {NO_POINT}")
            case _:
                self.add_place(POSITIONS.get(name, name))

    def _unknown(self, name: str, fix: str | None) -> Exception:
        fix = fix or "if rx-define or rx-let defines it, write the definition in its place"
        return self.error(f"unknown rx name {name[:100]!r}; {fix}")

    async def _list(self, datum: Datum, *, greedy: bool) -> None:
        arguments = datum.items[1:]
        match name := form_name(datum):
            case None if datum.head is None:
                raise self.error("a list must start with the name of an rx form, such as seq")
            case None:
                is_bare = datum.head in SYMBOLS or datum.head in CLASSES
                raise self._unknown(datum.head or "", "write it with no parentheses" if is_bare else None)
            case "seq" | "minimal-match" | "maximal-match":
                await self._sequence(arguments, greedy=greedy if name == "seq" else name == "maximal-match")
            case "or":
                await self._alternatives(datum, greedy=greedy)
            case "group" | "group-n":
                self.open_numbered(self._number(arguments, 1) if name == "group-n" else None)
                await self._sequence(arguments[name == "group-n" :], greedy=greedy)
                self.close_group()
            case "backref":
                if (group := self._number([self._only(datum)], 1)) > 9:
                    raise self.error("backref takes a number from 1 to 9")
                self.add_backref(group)
            case "any" | "not-char" | "not" | "intersection" | "syntax" | "not-syntax" | "category":
                await self._set(datum)
            case "literal" | "regexp" if (text := self._only(datum).string) is not None:
                self.add_text(text) if name == "literal" else self._regexp(text)
            case "literal" | "regexp" | "eval":
                raise self.untranslatable(f"cannot read this {datum.head}: {_NEEDS_EMACS}")
            case _:
                await self._repeat(name, arguments, greedy=greedy)

    def _only(self, datum: Datum) -> Datum:
        if len(datum.items) != 2:
            raise PatternError(f"{datum.head} takes one argument", datum.where)
        return datum.items[1]

    def _number(self, arguments: list[Datum], least: int = 0) -> int:
        if not (arguments and isinstance(value := arguments[0].value, int) and value >= least):
            raise self.error(f"this form needs a whole number, {least} or more, before its patterns")
        return value

    async def _repeat(self, name: str, arguments: list[Datum], *, greedy: bool) -> None:
        own_greed: bool | None = True
        if name in REPEATS:
            fewest, most, own_greed = REPEATS[name]
        elif name == "**" or (name == "repeat" and len(arguments) != 2):
            fewest, most, arguments = self._number(arguments), self._number(arguments[1:]), arguments[2:]
        else:
            fewest, arguments = self._number(arguments), arguments[1:]
            most = None if name == ">=" else fewest
        self.check_counts(fewest, most)
        bare_before = self.bare_position
        self.open_shy()
        await self._sequence(arguments, greedy=greedy)
        self._end_run()
        bare = self.bare_position if len(self.group.items) == 1 else None
        is_optional = len(self.group.items) == 1 and self.group.items[0] is self._bare_optional
        is_empty = not self.group.items
        self.close_group()
        if is_empty:
            self.group.items.pop()
            self.bare_position = bare_before
            return
        self.bare_position = bare  # Emacs puts no group around a lone position
        greedy = greedy if own_greed is None else own_greed
        if name not in REPEATS:
            self.count_last(fewest, most)
        elif is_optional and (fewest, most, greedy) in ((0, 1, True), (1, None, False)):
            raise self.untranslatable(
                'cannot read this repeat of an or that holds "": Emacs 28 runs the two together; drop the ""'
            )
        elif is_optional and greedy:  # Emacs runs `x?*` and `x?+` together as `x*`
            words = [word for word in self.group.items.pop().children if word.shortest]
            self.add(Alt(words, where=self.span()))
            self.repeat_last(0, None, greedy=True)
        else:
            self.repeat_last(fewest, most, greedy=greedy)

    async def _alternatives(self, datum: Datum, *, greedy: bool) -> None:
        branches = datum.items[1:]
        if len(branches) == 1:
            return await self._sequence(branches, greedy=greedy)
        if words := _words(datum):
            branches = [Datum(word, datum.where) for word in self._longest_first(words)]
        elif sets.is_plain_set(datum):
            return await self._set(datum)
        self.open_shy()
        for at, branch in enumerate(branches):
            if at:
                self.next_branch()
            await self._sequence([branch], greedy=greedy)
        self.close_group()
        self._bare_optional = self.group.items[-1] if words and "" in words else None
        return None

    def _longest_first(self, words: list[str]) -> list[str]:
        for order in (words, sorted(words, key=len, reverse=True)):
            if is_longest_first(order, folded="i" in self.flags):
                return order
        raise self.untranslatable(
            "cannot read this or: one string starts another in a different case, and then Emacs may "
            "try either first; write them in one case"
        )

    async def _set(self, datum: Datum) -> None:
        negated = False
        while form_name(datum) == "not":
            datum, negated = self._only(datum), not negated
        match name := form_name(datum):
            case "category":
                raise self.untranslatable(f"cannot read a category: {NO_CATEGORIES}")
            case "syntax" | "not-syntax" if datum.where is self._form or name == "syntax":
                return self.add_syntax(self._syntax_name(datum), negated=negated != (name == "not-syntax"))
            case "any" | "not-char" if datum.where is self._form or name == "any":
                bracket, negated = sets.listed(datum.items[1:]), negated or name == "not-char"
            case None if datum.name == "word-boundary":
                return self.add_place("not-word-boundary" if negated else datum.name)
            case None if datum.name in CLASSES:
                bracket = sets.listed([datum])
            case _:
                bracket = await sets.combined(datum)
        return self._add_bracket(bracket.inverse() if negated else bracket)

    def _syntax_name(self, datum: Datum) -> str:
        argument = self._only(datum)
        word = argument.name or (text_of(argument) if argument.string is None else None) or ""
        if word not in SYNTAX_CODES and word not in SYNTAX_CODES.values():
            raise self.error(f"unknown syntax class; the names are {', '.join(SYNTAX_CODES)}")
        return SYNTAX_NAMES.get(word, word)

    def _add_bracket(self, bracket: Bracket) -> None:
        if sets.starts_with_caret(bracket):
            raise self.untranslatable("cannot read this set: Emacs 28 takes the ^ of its one range for `not`")
        where = self.span()
        members: list[Member] = []
        for first, last in bracket.chars.ranges():
            ends = [chr(first), chr(last)]
            members += [Range(ends[0], ends[1], self.span())] if last - first > 1 else dict.fromkeys(ends)
        members += [named_class(name, where) for name in bracket.classes]
        self.add(self.set_of(members, negated=bracket.negated))

    def _regexp(self, regex: str) -> None:
        if regex.startswith("?") or regex == r"\|":
            raise self.untranslatable(
                "cannot read this regexp: Emacs may join its first operator to what stands before"
            )
        self.open_shy()
        depth, text = len(self.outer_groups), self.text
        self.text, self.at, self.branch_start = regex, 0, 0
        self.last_class_end = regex.rfind(":]")
        while self.at < len(regex) and len(self.outer_groups) >= depth:
            self.start = self.at
            method = self.SYNTAX.get(char := self.take())
            getattr(self, method)() if method else self.add_text(char)
        if len(self.outer_groups) != depth:
            raise self.error(r"this regexp has a \( or a \) with no partner")
        self._end_run()
        bare = self.bare_position if len(regex) == 2 else None
        self.close_group()
        self.text, self.bare_position = text, bare


def _body(data: list[Datum], start: Span) -> list[Datum]:
    if not data:
        raise PatternError("there is no rx form here", start)
    if len(data) > 1:
        return data
    (form,) = data
    if form.head == "rx-to-string" and len(form.items) in (2, 3):
        form = form.items[1]
        if form.head != "quote" and text_of(form) is None:
            raise Untranslatable(f"cannot read this argument: {_NEEDS_EMACS}", form.where)
    if form.head == "quote" and len(form.items) == 2:
        form = form.items[1]
    return form.items[1:] if form.head == "rx" else [form]


def _words(root: Datum) -> list[str] | None:
    """The strings of an `or` that holds nothing else, however nested."""
    words, pending = [], [root]
    while pending:
        if form_name(datum := pending.pop()) == "or":
            pending += datum.items[:0:-1]
        elif (text := text_of(datum)) is None:
            return None
        else:
            words.append(text)
    return words


read = RxParser.read
