"""One search of a block must choose the lines that a search of each line would."""

import itertools
import re

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp.api.trees import to_tree
from rxlisp.grep import rewrites
from rxlisp.grep.finders import LineFinder

LINES = ["".join(chars) for size in range(4) for chars in itertools.product("ab ()é\u212a", repeat=size)]
BLOCK = "\n".join(LINES) + "\n"

PIECES = [
    *("", "a", "é", "(?i:k)", "(?ai:k)", r"\s", r"\s+", r"\W*", "[^a]", "(?s:.)", r"\n", r"\n?", r"[\n-b]"),
    *("^", "$", r"\A", r"\Z", r"\b", r"\B", r"(?a:\b)", r"(?a:\B)"),
    *(r"(?=\s)", r"(?!\s)", "(?<=[^a])", r"(?<!\W)", r"(?=[^b]*\Z)", r"(?P<x>\S)[^a]*(?P=x)"),
]


def chosen_lines(tree, block=BLOCK):
    finder = LineFinder(tree)
    lines = [block[start : end - 1] for start, end in finder.hits(block)]
    assert finder.count(block, invert=False) == len(lines)
    return lines


@pytest.mark.parametrize("first", PIECES)
def test_lines_are_those_that_re_finds(first):
    for second in PIECES:
        regex = first + second.replace("x", "y")
        expected = list(filter(re.compile(regex).search, LINES))
        tree = dialects.read(regex, "python")
        assert chosen_lines(tree) == expected, regex
        if undecoded := rewrites.for_undecoded_utf8(tree):
            lines = chosen_lines(undecoded, BLOCK.encode().decode("latin-1"))
            assert [line.encode("latin-1").decode() for line in lines] == expected, regex


@pytest.mark.parametrize(
    "pattern",
    [
        '"%b()"',
        '(seq "%b()" end)',
        '"%baa"',
        r'"%b(\n"',
        '"%f[%s]"',
        '"%f[%S]"',
        r'"%f[\0]"',
        '(seq "a%f[%A]" end)',
        '(seq (behind "a" (* any)) "b")',
        '(seq (not-behind (+ space)) "(")',
        '(seq "(" (* (or space (recurse 0))) ")")',
        '(seq "a" (if (recursing 0) "b" (recurse 0)))',
        '(seq "a" keep (+ space))',
        '(seq (? (capture x "a")) (if x space "b") end)',
    ],
)
def test_lines_are_those_that_a_plain_search_finds(pattern, backend):
    assert chosen_lines(to_tree(pattern)) == list(filter(rxlisp.compile(pattern).search, LINES))


@pytest.mark.parametrize(
    ("regex", "skips_decoding"),
    [("café|[0-9]+", True), ("^(?i:cat)$", True), ("(?i)kit", False), ("a.b", False), (r"\bcat", False)],
)
def test_decoding_is_skipped_for_exact_text_and_ascii_classes(regex, skips_decoding):
    assert bool(rewrites.for_undecoded_utf8(dialects.read(regex, "python"))) == skips_decoding


@pytest.mark.parametrize(
    ("regex", "needs"),
    [(r"a\nb", True), (r"(\n)+|a[\n]", True), (r"a\n?", False), (r"a|\n", False), (r"a(?!\n)", False)],
)
def test_patterns_that_need_a_newline(regex, needs):
    assert rewrites.needs_newline(dialects.read(regex, "python")) == needs
