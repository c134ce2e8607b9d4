"""Makes a half-written text readable, so that the rest of it can be worked on.

Code keeps its line and its column: what is missing is added at the end of a line, and what is wrong is
blanked. The reader still says what each fault is.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..language.table import DECLARATIONS
from ..syntax.files import mask_escaped_quotes
from ..syntax.forms import MAX_DIGITS, is_number, is_symbol
from ..syntax.reader import read
from ..syntax.slips import is_runaway
from ..tree.errors import PatternError
from ..tree.places import Source, Span
from .positions import utf16_length

_MOST_FAULTS = 50
_TOKEN = re.compile(r"""#\||;.*|"[^"]*"?|[()']|[^ \t\n\f\v()";]+""")
_DECLARATION = re.compile(rf"\((?:{'|'.join(DECLARATIONS)})(?![^\s()])", re.IGNORECASE)
_COMMENT_MARK = re.compile(r"#\||\|#")


class Mended(NamedTuple):
    text: str
    faults: list[PatternError]
    damage: list[range]  # the lines of each piece that did not read


class _Token(NamedTuple):
    start: int
    end: int
    repair: str | None = None  # what must stand in its place


def mend(source: Source) -> Mended:
    faults: list[PatternError] = []
    pieces, damage = [], []
    line = 0
    for piece, repaired in _pieces(source):
        lines = range(line, line + piece.rstrip().count("\n") + 1)
        if _fault(source.name, piece):
            damage.append(lines)
            if len(faults) < _MOST_FAULTS and (fault := _fault(source.name, "\n" * line + piece)):
                faults.append(fault)  # read again on its own line, which the message may name
            piece = _blank(piece) if _fault(source.name, repaired) else repaired
        pieces.append(piece)
        line += piece.count("\n")
    return Mended("".join(pieces), faults, damage)


def _fault(name: str, text: str) -> PatternError | None:
    try:
        read(Source(name, text), lambda error: None)
    except PatternError as error:
        return error
    return None


def _pieces(source: Source) -> Iterator[tuple[str, str]]:
    """Each run of lines that holds a top-level form, as it is and as repaired."""
    text, masked = source.text, mask_escaped_quotes(source.text)
    start = 0
    while start < len(text):
        tokens, end = _piece(source, masked, start)
        parts, at, depth = [], start, 0
        for token in tokens:
            depth += {"(": 1, ")": -1}.get(text[token.start], 0)
            repair = " " if depth < 0 else token.repair
            depth = max(depth, 0)
            parts += [text[at : token.start], text[token.start : token.end] if repair is None else repair]
            at = token.end
        yield text[start:end], "".join([*parts, ")" * depth, text[at:end]])
        start = end


def _piece(source: Source, masked: str, start: int) -> tuple[list[_Token], int]:
    """The tokens from `start` to the next top-level form at the margin, and where that is.

    No list holds a declaration. One that is still open there, or at the end, is taken to stop before its
    first line at the margin.
    """
    tokens: list[_Token] = []
    depth, fallback = 0, None
    for token in _tokens(source, masked, start):
        first = masked[token.start]
        if tokens and first != ")" and masked[token.start - 1] == "\n":
            if not depth:
                return tokens, token.start
            fallback = fallback or (len(tokens), token.start)
            if _DECLARATION.match(masked, token.start):
                break
        depth = max(0, depth + {"(": 1, ")": -1}.get(first, 0))
        fallback = fallback if depth else None
        tokens.append(token)
    count, end = fallback or (len(tokens), len(masked))
    return tokens[:count], end


def _tokens(source: Source, masked: str, at: int) -> Iterator[_Token]:
    """All but the comments that end."""
    text = source.text
    while found := _TOKEN.search(masked, at):
        start, at = found.span()
        word = text[start:at]
        if word == "#|":
            if end := _comment_end(text, start):
                at = end
            else:
                at = len(text)
                yield _Token(start, at, _blank(text[start:]))
        elif word[0] == '"':
            if found[0].count('"') == 2 and not ("\n" in word and is_runaway(Span(source, start, at))):
                yield _Token(start, at)
            else:
                word = word.partition("\n")[0]
                at = start + len(word)
                yield _Token(start, at, word + (' "' if word.endswith("\\") else '"'))
        elif word == "'":
            following = text[at : at + 2]
            stands_alone = following[:1] in " \t\n\f\v);" or following == "#|"
            yield _Token(start, at, " " if stands_alone else None)
        elif word[0] != ";":
            reads = word in "()" or is_symbol(word) or (is_number(word) and len(word) <= MAX_DIGITS)
            yield _Token(start, at, None if reads else _blank(word))


def _comment_end(text: str, start: int) -> int | None:
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "#|" else -1
        if not depth:
            return mark.end()
    return None


def _blank(text: str) -> str:
    return "\n".join(" " * utf16_length(line) for line in text.split("\n"))
