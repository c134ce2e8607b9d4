"""One search of a block must choose the lines that a search of each line would."""

import itertools
import re

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp.api.trees import to_tree
from rxlisp.grep import native, rewrites, undecoded
from rxlisp.grep.finders import LineFinder
from rxlisp.grep.query import Query
from tests.support.cli import run

LINES = ["".join(chars) for size in range(4) for chars in itertools.product("ab ()é\u212a", repeat=size)]
BLOCK = "\n".join(LINES) + "\n"

PIECES = [
    *("", "a", "é", "(?i:k)", "(?ai:k)", r"\s", r"\s+", r"\W*", "[^a]", "(?s:.)", r"\n", r"\n?", r"[\n-b]"),
    *("^", "$", r"\A", r"\Z", r"\b", r"\B", r"(?a:\b)", r"(?a:\B)"),
    *(r"(?=\s)", r"(?!\s)", "(?<=[^a])", r"(?<!\W)", r"(?=[^b]*\Z)", r"(?P<x>\S)[^a]*(?P=x)"),
]


def chosen_lines(tree, block=BLOCK):
    finder = LineFinder(Query([tree]))
    lines = [block[start : end - 1] for start, end in finder.hits(block)]
    return lines


def chosen_undecoded(tree):
    return [line.encode("latin-1").decode() for line in chosen_lines(tree, BLOCK.encode().decode("latin-1"))]


@pytest.mark.parametrize("first", PIECES)
def test_lines_are_those_that_re_finds(first):
    for second in PIECES:
        regex = first + second.replace("x", "y")
        expected = list(filter(re.compile(regex).search, LINES))
        tree = dialects.read(regex, "python")
        assert chosen_lines(tree) == expected, regex
        if exact := undecoded.exact_tree(tree):
            assert chosen_undecoded(exact) == expected, regex
        assert set(chosen_undecoded(undecoded.sieve_tree(tree))) >= set(expected), regex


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
    expected = list(filter(rxlisp.compile(pattern).search, LINES))
    assert chosen_lines(to_tree(pattern)) == expected
    assert set(chosen_undecoded(undecoded.sieve_tree(to_tree(pattern)))) >= set(expected)


def test_each_of_several_patterns_keeps_its_own_captures_and_calls():
    patterns = [
        "(seq start (capture x any) (backref x) end)",
        '(seq "(" (? (recurse 0)) ")")',
        '(seq (capture x "a") (capture y "é") (backref y))',
    ]
    for chosen in itertools.permutations(patterns):
        compiled = [*map(rxlisp.compile, chosen)]
        expected = [line for line in LINES if any(each.search(line) for each in compiled)]
        assert chosen_lines(rewrites.any_of([*map(to_tree, chosen)])) == expected


@pytest.mark.parametrize(
    ("regex", "skips_decoding"),
    [("café|[0-9]+", True), ("^(?i:cat)$", True), ("(?i)kit", False), ("a.b", False), (r"\bcat", False)],
)
def test_decoding_is_skipped_for_exact_text_and_ascii_classes(regex, skips_decoding):
    assert bool(undecoded.exact_tree(dialects.read(regex, "python"))) == skips_decoding


@pytest.mark.parametrize(
    ("regex", "needs"),
    [(r"a\nb", True), (r"(\n)+|a[\n]", True), (r"a\n?", False), (r"a|\n", False), (r"a(?!\n)", False)],
)
def test_patterns_that_need_a_newline(regex, needs):
    assert rewrites.needs_newline(dialects.read(regex, "python")) == needs


@pytest.mark.parametrize("in_c", [True, False])
@pytest.mark.parametrize(
    "source",
    [r"\G[ab]", r"\Ga*", r"(?:\G(?!^)|\()[abé]", r"(?<=\G.).", r"(?!\G)[ab]", r"(?<=\G.)a|\(", r"é?\G\s"],
)
def test_each_line_has_searches_of_its_own(source, in_c, monkeypatch):
    oracle = pytest.importorskip("regex").compile(source)
    if not in_c:
        monkeypatch.setattr(native, "is_possible", lambda *arguments: False)
    words = "--from", "pcre", "-E", source
    assert run("grep", *words, stdin=BLOCK).out.splitlines() == list(filter(oracle.search, LINES))
    matches = [found for line in LINES for found in oracle.findall(line) if found]
    assert run("grep", "-o", *words, stdin=BLOCK).out.splitlines() == matches
    assert run("sub", *words, "<>", stdin=BLOCK).out.splitlines() == [
        oracle.sub("<>", line) for line in LINES
    ]


def test_a_search_begins_where_the_match_of_any_pattern_ended():
    oracle = pytest.importorskip("regex").compile(r"\(|\Ga*")
    matches = [found for line in LINES for found in oracle.findall(line) if found]
    result = run("grep", "-o", "--from", "pcre", "-E", "-e", r"\(", "-e", r"\Ga*", stdin=BLOCK)
    assert result.out.splitlines() == matches
