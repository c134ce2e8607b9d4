"""The words of `rx`. The first of each row is the one that the reader and the writer go by."""

from __future__ import annotations


def _by_first(rows: str) -> dict[str, str]:
    return {name: row.split()[0] for row in rows.split(",") for name in row.split()}


CLASSES = _by_first(
    """digit numeric num, cntrl control, xdigit hex-digit hex, blank, graph graphic, print printing,
    alnum alphanumeric, alpha letter alphabetic, ascii, nonascii, lower lower-case, upper upper-case,
    punct punctuation, space whitespace white, word wordchar, unibyte, multibyte"""
)
SYMBOLS = _by_first(
    """nonl not-newline any, anychar anything, unmatchable, not-wordchar, point,
    bol line-start, eol line-end, bos string-start bot buffer-start, eos string-end eot buffer-end,
    word-start bow, word-end eow, word-boundary, not-word-boundary, symbol-start, symbol-end"""
)
FORMS = _by_first(
    """seq : and sequence, or |, any in char, not-char, not, intersection, repeat, =, >=, **,
    0+ zero-or-more, 1+ one-or-more, opt zero-or-one optional, *, +, ?, *?, +?, ??,
    minimal-match, maximal-match, group submatch, group-n submatch-n, backref,
    syntax, not-syntax, category, literal, eval, regexp regex"""
)
POSITIONS = {"bol": "line-start", "eol": "line-end", "bos": "start", "eos": "end"}

# The counts, and whether it is greedy; None leaves that to `minimal-match`.
REPEATS: dict[str, tuple[int, int | None, bool | None]] = {
    "*": (0, None, True), "*?": (0, None, False), "0+": (0, None, None),
    "+": (1, None, True), "+?": (1, None, False), "1+": (1, None, None),
    "?": (0, 1, True), "??": (0, 1, False), "opt": (0, 1, None),
}  # fmt: skip
