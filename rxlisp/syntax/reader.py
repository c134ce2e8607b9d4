"""From text to forms."""

from __future__ import annotations

import re
from itertools import islice

import sexpdata

from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH, MAX_NODES
from ..tree.places import Source, Span
from .files import mask_escaped_quotes
from .forms import (
    CURLY_QUOTES,
    MAX_DIGITS,
    BrokenString,
    Comment,
    Form,
    List,
    Number,
    Quoted,
    String,
    Symbol,
    is_number,
)
from .refusals import CONVERT_RX, RX_HEADS, STORED_DEPTH, TOO_DEEP, TOO_MANY, Report, character_fix, stop
from .strings import bad_escapes, unescape

_MOST_BAD_ESCAPES = 100
_LONGEST_PREAMBLE = 2000
_WORD = r'[^ \t\n\r\f\v()";]'
_TOKEN = re.compile(_WORD + "+")

# One node's worth of text: a list's name, counts and flags go with its parenthesis.
_NODE = rf'(?s)"[^"]*"|;[^\n]*|#\|.*?(?:\|#|\Z)|\({_WORD}*(?: (?:\d+|nil|t)\b){{0,3}}|{_WORD}+'


def read(source: Source, report: Report = stop, stored: bool = False) -> List:
    """The forms and comments of a text, as one list. A `stored` text is ours, and may exceed the limits."""
    reader = _Reader(source, STORED_DEPTH if stored else MAX_DEPTH)
    if len(source.text) > MAX_NODES and not stored:
        reader.refuse_if_too_many()
    try:
        document = reader.read_all()
    except PatternError as error:
        raise _with_conversion(reader.first_cause(error), source) from None
    for bad_escape in reader.bad_escapes:
        report(_with_conversion(bad_escape, source))
    return document


def _with_conversion(error: PatternError, source: Source) -> PatternError:
    """Emacs's characters and escapes fail here, before the name `rx` is ever looked up."""
    if re.match(rf"(?:\s|;.*\n)*'?\((?:{'|'.join(RX_HEADS)})\s", source.text[:_LONGEST_PREAMBLE]):
        PatternError.__init__(error, f"{error.msg} (if {CONVERT_RX})", error._where)
    return error


def comments(form: Form) -> list[Comment]:
    """Every comment inside a form, in order."""
    found, pending = [], [form]
    while pending:
        piece = pending.pop()
        if isinstance(piece, List):
            pending += reversed(piece.pieces)
        elif isinstance(piece, Comment):
            found.append(piece)
    return found


class _Reader(sexpdata.Parser):  # type: ignore[misc]
    """sexpdata's loop finds where each string and atom starts, and calls these methods to read it.

    It would drop comments, and recurse into lists and quotes. So it is told of no comment character,
    and to stop at each parenthesis and quote.
    """

    def __init__(self, source: Source, max_depth: int) -> None:
        super().__init__(mask_escaped_quotes(source.text))
        self.line_comment = None
        self.brackets: dict[str, str] = {}
        self.closing_brackets = "()'"
        self.source, self.text = source, source.text
        self.max_depth = max_depth
        self.bad_escapes: list[PatternError] = []
        self.long_strings: list[Span] = []  # those of several lines
        self.pieces: list[Form] = []  # of the innermost open list
        self.open: list[tuple[int, list[Form]]] = []  # where each list or quote starts, and what precedes it

    def error(self, message: str, at: int) -> PatternError:
        return PatternError(message, Span(self.source, at, at + 1))

    def refuse_if_too_many(self) -> None:
        """Counting is ten times faster than reading, so a huge text is refused at once."""
        if extra := next(islice(re.finditer(_NODE, self.string), MAX_NODES, None), None):
            raise self.error(TOO_MANY, extra.start())

    def read_all(self) -> List:
        text, at = self.text, 0
        while True:
            at, atoms = self.parse_sexp(at)
            self.pieces += atoms
            if at == len(text):
                break
            if text[at] != ")":
                at = self.descend(at)
            elif self.open:
                at += 1
                pieces = self.pieces
                start, self.pieces = self.open.pop()
                self.finish(List(pieces, Span(self.source, start, at)), at)
            else:
                raise self.stray_closer(at)
        if self.open:
            raise self.unclosed_list()
        return List(self.pieces, Span(self.source, 0, at))

    def first_cause(self, error: PatternError) -> PatternError:
        """After a lost quote, code is read as strings and strings as code, and any error may follow."""
        from .slips import is_runaway

        if string := next(filter(is_runaway, self.long_strings), None):
            return self.error('this string is never closed on its line; add the missing "', string.start)
        return error

    def stray_closer(self, at: int) -> PatternError:
        from .slips import closed_early

        likely = closed_early(List(self.pieces, Span(self.source, 0, at)))
        return likely or self.error("this ')' closes nothing; remove it, or add a '(' before it", at)

    def unclosed_list(self) -> PatternError:
        from .slips import unclosed_list

        innermost, end = self.open[-1][0], len(self.text)
        while self.open:
            pieces = self.pieces
            start, self.pieces = self.open.pop()
            self.finish(outermost := List(pieces, Span(self.source, start, end)), end)
        return unclosed_list(outermost) or self.error("this '(' is never closed; add a ')'", innermost)

    def descend(self, start: int) -> int:
        """Opens a list or a quote, and gives the place to go on from. A quoted atom is read at once."""
        following = self.text[start + 1 : start + 3]
        is_quote = self.text[start] == "'"
        if is_quote and (not following or following[0] in " \t\n\r\f\v);" or following == "#|"):
            raise self.error("a ' must stand directly before a name or a list", start)
        if len(self.open) == self.max_depth:
            raise self.error(TOO_DEEP, start)
        self.open.append((start, self.pieces))
        self.pieces = []
        if not is_quote or following[0] in "('":
            return start + 1
        end, atom = self.parse_str(start + 1) if following[0] == '"' else self.parse_atom(start + 1)
        self.finish(atom, end)
        return end

    def finish(self, form: Form, end: int) -> None:
        """Adds a form to its list, inside the quotes that were waiting for it."""
        while self.open and self.text[self.open[-1][0]] == "'":
            start, self.pieces = self.open.pop()
            form = Quoted(form, Span(self.source, start, end))
        self.pieces.append(form)

    def parse_str(self, start: int) -> tuple[int, String]:
        end = self.string.find('"', start + 1) + 1
        if not end:
            raise self.unclosed_string(start)
        written, where = self.text[start + 1 : end - 1], Span(self.source, start, end)
        if "\n" in written:
            self.long_strings.append(where)
        if "\\" not in written:
            return end, String(written, where)
        if not (faults := bad_escapes(written)):
            return end, String(unescape(written), where)
        if len(self.bad_escapes) < _MOST_BAD_ESCAPES:
            self.bad_escapes += [self.error(message, start + 1 + at) for message, at in faults]
        string = BrokenString(written, where)
        string.error = self.bad_escapes[-1]
        return end, string

    def unclosed_string(self, start: int) -> PatternError:
        for at, char in enumerate(self.text[start : start + 200].partition("\n")[0], start):
            if char in CURLY_QUOTES:
                return self.error(f'the curly quote {char} does not close a string; write "', at)
        return self.error('this string is never closed; add a "', start)

    def parse_atom(self, start: int) -> tuple[int, Form]:
        first = self.text[start]
        if first == ";" or (first == "#" and self.text.startswith("#|", start)):
            end = self.end_of_line(start) if first == ";" else self.end_of_block(start)
            return end, Comment(self.text[start:end], Span(self.source, start, end))
        token = _TOKEN.match(self.text, start)
        assert token, "sexpdata's loop takes every other character"
        end = token.end()
        return end, self.word(token[0], Span(self.source, start, end))

    def word(self, token: str, where: Span) -> Form:
        if token.isascii() and token.isalpha():
            return Symbol(token, where)
        if is_number(token):
            if len(token.lstrip("+-")) > MAX_DIGITS:
                raise PatternError(f"a number may have at most {MAX_DIGITS} digits", where)
            return Number(int(token), where)
        for at, char in enumerate(token):
            if (complaint := _complaint(char)) and not token.startswith("\\?", at):
                if fix := character_fix(token):
                    raise self.error(f"unexpected {token}; {fix}", where.start)
                raise self.error(complaint, where.start + at)
        return Symbol(token.replace("\\?", "?"), where)  # sexpdata.dumps writes ? as \?

    def end_of_line(self, start: int) -> int:
        end = self.text.find("\n", start)
        return len(self.text) if end < 0 else end

    def end_of_block(self, start: int) -> int:
        depth = 0
        for mark in re.compile(r"#\||\|#").finditer(self.text, start):
            depth += 1 if mark[0] == "#|" else -1
            if not depth:
                return mark.end()
        raise self.error("this comment is never closed; add |#", start)


def _complaint(char: str) -> str | None:
    """Why `char` cannot stand outside a string, if it cannot."""
    if char in "[]":
        return 'lists take parentheses, and a set of characters goes in a string, as in "[a-z]"'
    if char == "\\":
        return 'a backslash belongs in a string; for regex syntax, write (regex python "…")'
    if char in CURLY_QUOTES:
        return f"{char} is a curly quote; write a straight one: " + ("'" if char in "‘’‚‛" else '"')
    if char.isprintable():
        return None
    from unicodedata import name

    called = "byte-order mark" if char == "\ufeff" else name(char, "unprintable character").lower()
    fix = "write an ordinary space" if char.isspace() else "remove it"
    return f"unexpected {called} (U+{ord(char):04X}) outside a string; {fix}"
