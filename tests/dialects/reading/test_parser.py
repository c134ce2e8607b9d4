"""What the shared parser does for every dialect."""

import gc

import pytest

from rxlisp import PatternError
from rxlisp.dialects import DIALECTS, read
from rxlisp.dialects.reading import cursor, parser, size
from rxlisp.tree.limits import MAX_DEPTH, MAX_FILE_BYTES
from rxlisp.tree.nodes import Noted
from rxlisp.tree.walking import walk

WITH_OPERATORS = [dialect for dialect in DIALECTS if dialect != "rx"]
COMMENTS = [
    ("a+ b # both\nc", [("both", "a+ b")]),
    ("a+\nb+ # the last line only", [("the last line only", "b+")]),
    ("a # one\nb # two", [("one", "a"), ("two", "b")]),
    ("a+\n# alone\nb", [("alone", "# alone\n")]),
    ("a | # before the bar\nb", [("before the bar", "a")]),
    ("(a\nb)* # the group", [("the group", "(a\nb)*")]),
    ("ab # before the quantifier\n*", [("before the quantifier", "ab # before the quantifier\n*")]),
    ("a(?#inline)b", [("inline", "a")]),
    ("a #\n[#]", []),
]


@pytest.mark.parametrize("dialect", ["python", "pcre"])
@pytest.mark.parametrize(("regex", "expected"), COMMENTS)
def test_a_comment_stays_with_the_piece_before_it_on_its_line(regex, expected, dialect):
    notes = [node for node in walk(read(regex, dialect, "x").root) if isinstance(node, Noted)]
    assert [(note.comment, note.where.text) for note in notes] == expected


@pytest.mark.parametrize("dialect", ["python", "pcre", "js", "ulisp"])
def test_groups_nest_up_to_the_limit_and_no_deeper(dialect):
    assert len(read("(" * MAX_DEPTH + "a" + ")" * MAX_DEPTH, dialect).names) == MAX_DEPTH
    with pytest.raises(PatternError, match="nested more than 200 deep"):
        read("(" * 100_000 + ")" * 100_000, dialect)


@pytest.mark.parametrize("dialect", WITH_OPERATORS)
@pytest.mark.parametrize(
    "regex", ["." * 101, "a*" * 51, "[" + "a-b" * 101 + "]"], ids=["dots", "repeats", "ranges"]
)
def test_too_many_nodes_are_refused(regex, dialect, monkeypatch):
    monkeypatch.setattr(cursor, "MAX_NODES", 100)
    with pytest.raises(PatternError, match="more than 100 nodes"):
        read(regex, dialect)


@pytest.mark.parametrize("dialect", WITH_OPERATORS)
@pytest.mark.parametrize("piece", [".", "a*", "(a)", "[.*]", "DIGIT"])
def test_a_huge_regex_is_refused_before_its_nodes_are_built(piece, dialect, monkeypatch):
    for module in (parser, size):
        monkeypatch.setattr(module, "MAX_NODES", 30)
    piece = piece.replace("DIGIT", "%d" if dialect in ("lua", "ulisp") else r"\w")
    read(piece * 15, dialect)
    with pytest.raises(PatternError, match="nodes") as raised:
        read(piece * 31, dialect)
    assert raised.value.pos == 0


@pytest.mark.parametrize(
    "regex", [r"\." * 99, r"\\d" * 99, f"[{'.*' * 99}]", f"[\\]{'.' * 99}]", f"(?#{'.' * 99})"]
)
def test_what_only_looks_like_many_nodes_is_read(regex, monkeypatch):
    for module in (parser, size):
        monkeypatch.setattr(module, "MAX_NODES", 30)
    assert len([*walk(read(regex, "python").root)]) <= 2


@pytest.mark.parametrize("start", ["#", r"\Q.\E", "[[:alpha:]]", "(?x)#.\n", "(?#.)"])
@pytest.mark.parametrize("piece", ["a*", r"\A"])
def test_a_comment_or_a_quotation_does_not_hide_a_huge_regex(start, piece, monkeypatch):
    for module in (parser, size):
        monkeypatch.setattr(module, "MAX_NODES", 30)
    with pytest.raises(PatternError, match="nodes") as raised:
        read(start + piece * 31, "pcre")
    assert raised.value.pos == 0


@pytest.mark.parametrize("dialect", WITH_OPERATORS)
def test_a_long_run_of_escapes_is_read_as_it_is_piece_by_piece(dialect, monkeypatch):
    regex = r"\.a\\\*b\\\\\[+x\(\)c\.\$?".replace("\\", "%" if dialect in ("lua", "ulisp") else "\\")
    by_pieces = read(regex, dialect).root
    monkeypatch.setattr(parser, "_LONG_REGEX", 0)
    assert read(regex, dialect).root == by_pieces


def test_a_million_nodes_are_refused_and_the_collector_is_left_on():
    with pytest.raises(PatternError, match="more than 1,000,000 nodes"):
        read("|" * 1_000_001, "python")
    assert gc.isenabled()


@pytest.mark.parametrize("dialect", DIALECTS)
def test_an_oversized_regex_is_refused(dialect):
    with pytest.raises(PatternError, match="larger than 16 MB"):
        read("a" * (MAX_FILE_BYTES + 1), dialect)


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        (
            ("a", "perl"),
            PatternError,
            "unknown dialect 'perl'; the dialects are python, pcre, js, go,",
        ),
        (("a", "python", "q"), PatternError, "the python dialect has no flag 'q'; its flags are a i L"),
        (("a", "lua", "i"), PatternError, "the lua dialect has no flag 'i'; it has none"),
        ((["a"], "python"), TypeError, "a regex must be str or bytes, not list"),
        (("a", "python", 2), TypeError, "flags must be letters such as 'im', not int"),
    ],
)
def test_bad_arguments_are_named(arguments, kind, message):
    with pytest.raises(kind, match=message):
        read(*arguments)


@pytest.mark.parametrize(
    ("escape", "piece", "is_node"),
    [
        *[("\\", piece, False) for piece in (r"\x41", r"\n", r"\101", r"\é", r"\\A", r"\u0041", r"\cA")],
        *[("\\", piece, True) for piece in (r"\1", r"\A", r"\pL")],
        ("%", "%a", True),
        ("%", "%,", False),
    ],
)
def test_only_escapes_that_make_a_node_count_toward_the_limit(escape, piece, is_node, monkeypatch):
    monkeypatch.setattr(size, "MAX_NODES", 100)
    assert size.is_too_large(piece * 101, escape, escape + "*+?[.", verbose=False) == is_node
