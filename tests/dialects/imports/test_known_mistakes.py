"""Kinds of fault that other translators have shipped. The answers are from CPython, PCRE2 and Node."""

from itertools import product

import pytest

import rxlisp
from rxlisp import oracles as engines
from tests.dialects.imports.comparison import compare

DIALECTS = ("python", "pcre", "js")
ERROR = "error"

READING = [
    (r"(\1a)", "a", ERROR, None, (0, 1)),
    (r"([\1])", "\x01", (0, 1), (0, 1), (0, 1)),
    (r"\75", "=", ERROR, (0, 1), (0, 1)),
    (r"a[]b", "ab", ERROR, ERROR, None),
    (r"a[^]b", "a\nb", ERROR, ERROR, (0, 3)),
    (r"[]a]", "a", (0, 1), (0, 1), None),
    (r"^abc$", "abc\n", (0, 3), (0, 3), None),
    (r"a\Z", "a\n", None, (0, 1), None),
    (r"[^a$]", "$b", (1, 2), (1, 2), (1, 2)),
    (r"(a)?b\1", "b", None, None, (0, 1)),
    (r"^(?:(a)|b)+\1$", "aba", (0, 3), (0, 3), None),
    (r"^(?:(a)|b)+\1$", "ab", None, None, (0, 2)),
    (r"(?<=a\b)", "ab", None, None, None),
    (r"(?<!a$)b", "ab", (1, 2), (1, 2), (1, 2)),
]


def imported(regex, dialect):
    return rxlisp.compile(rxlisp.from_regex(regex, dialect))


@pytest.mark.parametrize(
    ("dialect", "regex", "text", "span"),
    [
        (dialect, regex, text, span)
        for regex, text, *spans in READING
        for dialect, span in zip(DIALECTS, spans, strict=True)
    ],
)
def test_each_dialect_has_its_own_reading(dialect, regex, text, span, backend):
    if span == ERROR:
        with pytest.raises(rxlisp.PatternError):
            rxlisp.from_regex(regex, dialect)
    else:
        match = imported(regex, dialect).search(text)
        assert (match and match.span()) == span


def every(*choices):
    return ["".join(parts) for parts in product(*choices)]


def texts_of(letters, longest):
    return [text for length in range(longest + 1) for text in every(*[letters] * length)]


ANCHORS = ["^", "$", r"\b", r"\B", r"\A", r"\Z"]
KINDS = {
    "digits after a backslash": (
        every(
            ["", "(a)", "(a?)" * 11],
            [r"\0", r"\1", r"\7", r"\8", r"[\1", r"[\8"],
            ["", "1", "5", "8", "01", "77"],
            ["", "]", "(a)"],
        ),
        [
            *every(["", "a", "aa"], ["\0", "\x01", "\x015", "\t", "\r", "=", "?", "A", "8", "\x018"]),
            "aa",
            "a",
        ],
    ),
    "brackets and operators in a set": (
        every(["[", "[^"], ["", "]", "^", "$", "-", "a"], ["", "]", "^", "$", "-", "b"], ["]", "]b"]),
        [*texts_of("ab]^$-\n", 1), "]b", "ab", "a]"],
    ),
    "anchors at a final newline": (every(["", "a", "\n"], ANCHORS, ["", "\n", *ANCHORS]), texts_of("a\n", 3)),
    "references to open, unset and stale captures": (
        every(
            [r"(a)", r"(a\1)", r"(?:(a)|b)", r"(?:\1b|(a))", r"(?:(a)?b)", r"(a|)", r"(?!(a))"],
            ["", "?", "*", "+", "{2}"],
            ["", r"\1", r"b\1$"],
        ),
        texts_of("ab", 4),
    ),
    "positions inside a lookbehind": (
        every(["(?<=", "(?<!"], every(ANCHORS, "a") + every("a", [*ANCHORS, "(?=b)", "(?!b)"]), [")", ")b"]),
        texts_of("ab\n", 3),
    ),
}


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_whole_kind_is_read_as_the_engine_reads_it(kind, dialect):
    regexes, texts = KINDS[kind]
    outcomes = {compare(dialect, regex, "", texts) for regex in regexes}
    assert outcomes - {"invalid"} == {"same"}


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(
    ("regex", "text", "replaced"),
    [(r"(?<=[xyz])a", "xa ya za", "x- y- z-"), (r"^\s*", "any", "-any"), (r"\d*|x", "x1", "----")],
)
def test_replacing_steps_as_python_does(dialect, regex, text, replaced, backend):
    assert imported(regex, dialect).sub("-", text) == replaced


@pytest.mark.parametrize("dialect", [*DIALECTS, "lua", "ulisp"])
def test_splitting_keeps_empty_matches(dialect, backend):
    assert imported("x*", dialect).split("foo") == ["", "f", "o", "o", ""]


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("regex", ["a*", "a*?", "|a", "a*|b", "^a*", "(?<=a)b?", "(?<!a)a", r"\b", r"\ba?"])
def test_every_dialect_finds_all_matches_as_python_does(dialect, regex, backend):
    pattern, texts = imported(regex, dialect), texts_of("ab ", 3)
    expected = [[found.span for found in each] for each in engines.run("python", regex, "", texts, "all")]
    assert [[match.span() for match in pattern.finditer(text)] for text in texts] == expected
