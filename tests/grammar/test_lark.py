"""The published grammars and the reader accept the same texts, and see the same structure."""

import itertools
import random
from functools import cache
from pathlib import Path

import pytest
from lark import Lark, Token, UnexpectedInput

from rxlisp import PatternError
from rxlisp.syntax import forms
from rxlisp.syntax.atoms import read_atoms
from rxlisp.syntax.data import InData
from rxlisp.syntax.reader import read
from rxlisp.tree.places import Source

ROOT = Path(__file__).parents[2]
RX_FILES = [ROOT / "rxlisp" / "std.rx", *sorted(ROOT.glob("examples/**/*.rx"))]

ESCAPES = "n r t f v 0 d x4 x41 u00e u00e9 u{} u{41} u{0010ffff} u{110000}"
FILE_PIECES = [
    *"()()\"\"''; \n\t\r\f\v#|\\?+-a1[]é\0\x7f\xa0\u2028\u200b\ufeff",
    *sorted(forms.CURLY_QUOTES),
    *["#|", "|#", "#t", "nil", "1.5", "9" * 50, "\\?", "\\\\", '\\"', "(a b)", '"x"'] * 3,
    *[f'"\\{escape}"' for escape in ESCAPES.split()],
]
ATOM_PIECES = [*"[[]]%%^-.az_0é\n", "%f[", "[^", "a-z", *(f"%{char}" for char in "abcdefglpsuwxzABDFX")]


@cache
def grammar(name, parser):
    return Lark.open(str(ROOT / "grammar" / f"{name}.lark"), parser=parser)


def texts(alphabet, longest, pieces, count):
    """Every short text, then seeded longer ones."""
    for size in range(longest + 1):
        yield from map("".join, itertools.product(alphabet, repeat=size))
    rng = random.Random(0)
    for _ in range(count):
        yield "".join(rng.choices(pieces, k=rng.randint(1, 6)))


def shape_by_reader(text):
    def shape(form):
        if isinstance(form, forms.Quoted):
            return "quoted", shape(form.items[1])
        if isinstance(form, forms.List):
            return [shape(item) for item in form.items]
        return type(form).__name__.upper(), form.where.text

    try:
        return shape(read(Source("test", text)))
    except PatternError:
        return None


def shape_by_grammar(text, parser):
    def shape(node):
        if isinstance(node, Token):
            return node.type, str(node)
        items = [shape(child) for child in node.children if not is_comment(child)]
        return ("quoted", *items) if node.data == "quoted" else items

    def is_comment(node):
        return node.type == "LINE_COMMENT" if isinstance(node, Token) else node.data == "block_comment"

    try:
        return shape(grammar("rx", parser).parse(text))
    except UnexpectedInput:
        return None


def reader_takes_atom(text):
    try:
        read_atoms(forms.String(text, InData()))
    except PatternError:
        return False
    return True


def grammar_takes_atom(text, parser):
    try:
        tree = grammar("atom", parser).parse(text)
    except UnexpectedInput:
        return False
    return all(token[0] <= token[2] for token in tree.scan_values(lambda token: "RANGE" in token.type))


@pytest.mark.parametrize(
    ("parser", "longest", "count"),
    [("lalr", 3, 500), pytest.param("lalr", 4, 5000, marks=pytest.mark.long), ("earley", 2, 500)],
)
def test_the_grammar_of_files_agrees_with_the_reader(parser, longest, count):
    verdicts = set()
    for text in texts("()\"';#|\\ \na1", longest, FILE_PIECES, count):
        shape = shape_by_reader(text)
        assert shape_by_grammar(text, parser) == shape, text
        verdicts.add(shape is None)
    assert verdicts == {True, False}


@pytest.mark.parametrize("path", RX_FILES, ids=lambda path: path.name)
def test_the_grammar_reads_real_files(path):
    text = path.read_text(encoding="utf-8")
    assert shape_by_grammar(text, "lalr") == shape_by_reader(text) is not None


@pytest.mark.parametrize(
    ("parser", "longest", "count"),
    [("lalr", 3, 500), pytest.param("lalr", 5, 5000, marks=pytest.mark.long), ("earley", 3, 500)],
)
def test_the_grammar_of_atoms_agrees_with_the_reader(parser, longest, count):
    verdicts = set()
    for text in texts("[]^-%ab", longest, ATOM_PIECES, count):
        verdict = reader_takes_atom(text)
        assert grammar_takes_atom(text, parser) == verdict, text
        verdicts.add(verdict)
    assert verdicts == {True, False}
