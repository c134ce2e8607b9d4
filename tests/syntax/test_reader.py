import pytest
import sexpdata

import rxlisp
from rxlisp.syntax.files import source_of
from rxlisp.syntax.reader import comments, read
from tests.support.rx import error_of


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ('(or "a" digit)', ["or", "a", ["digit"]]),
        ("(seq inf nan 1_0 1.5 ٣)", ["seq", ["inf"], ["nan"], ["1_0"], ["1.5"], ["٣"]]),
        ("(f 10 -2 +3 + -)", ["f", 10, -2, 3, ["+"], ["-"]]),
        ("(f t T #t nil NIL #f ())", ["f", True, True, True, None, None, None, None]),
        (r'(lit "\n\r\t\f\v\0\\\"\x41\u00e9\u{1F600}")', ["lit", '\n\r\t\f\v\0\\"Aé😀']),
        (r'(lit "a\\" "\\\"" ";" "#|" "it' + "'" + 's")', ["lit", "a\\", '\\"', ";", "#|", "it's"]),
        ('(seq ; "no\n #| a #| nested |# ) |# "b")', ["seq", "b"]),
        ('(seq"a"(or)"b";c\n)', ["seq", "a", ["or"], "b"]),
        ('\ufeff(seq ; a\r "b" ; c\r\n "d")', ["seq", "b", "d"]),
        ('(lit "a\r\n")', ["lit", "a\r\n"]),
        ('(lit\r\n"a\r\n")', ["lit", "a\n"]),
        ("(f 'a '(g 'b) c)", ["f", ["quote", ["a"]], ["quote", ["g", ["quote", ["b"]]]], ["c"]]),
    ],
)
def test_reads(text, data):
    assert rxlisp.loads(text) == data


def test_reads_what_sexpdata_writes():
    text = sexpdata.dumps([sexpdata.Symbol("*?"), "a\n", [sexpdata.Symbol("repeat"), 0, None, True, "b"]])
    assert rxlisp.loads(text) == ["*?", "a\n", ["repeat", 0, None, True, "b"]]


def test_many_quotes_in_one_list_do_not_nest():
    assert len(rxlisp.loads("(f " + "'a " * 5000 + ")")) == 5001


def test_forms_and_comments_keep_their_places():
    document = read(source_of('; one\n(seq "a"\n  #| two |# digit)'))
    (form,) = document.items
    assert [(item.where.line, item.where.column, item.where.text) for item in form.items] == [
        (2, 2, "seq"),
        (2, 6, '"a"'),
        (3, 13, "digit"),
    ]
    assert [(each.where.line, each.text) for each in comments(document)] == [(1, "; one"), (3, "#| two |#")]


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ('(seq "a', 6, "string is never closed"),
        ('(seq "a\\', 6, "string is never closed"),
        ('(seq (or "a")', 1, "'(' is never closed"),
        ('(seq "a"))', 10, "closes nothing"),
        ('"a" #| b', 5, "comment is never closed"),
        ("(seq ')", 6, "must stand directly before"),
        ("(seq [a-z])", 6, '"[a-z]"'),
        (r"(+ \d)", 4, "(regex python"),
        (r'"a\d"', 3, r'unknown escape \d; write digit or "%d", or \\ for a backslash'),
        (r'"\."', 2, 'write "%."'),
        (r'"\1"', 2, "(backref 1)"),
        (r'"\xZZ"', 2, "two hex digits"),
        (r'"\u12"', 2, "four hex digits"),
        (r'"\u{110000}"', 2, "no character has this number"),
        ("(seq “a”)", 6, 'curly quote; write a straight one: "'),
        ('(seq "a”)', 8, "curly quote ” does not close a string"),
        ("(capture ‘a any)", 10, "write a straight one: '"),
        ("(seq\xa0any)", 5, "no-break space (U+00A0) outside a string; write an ordinary space"),
        ("(seq \u200bany)", 6, "zero width space (U+200B)"),
        ("any \ufeffany", 5, "byte-order mark"),
        ("(= " + "9" * 5000 + " any)", 4, "at most 100 digits"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_bad_text_is_refused_with_its_place_and_a_fix(text, column, message):
    error = error_of(text, rxlisp.loads)
    assert message in error.msg
    assert (error.lineno, error.colno) == (1, column)


LONG_FILE = """\
(define year (= 4 digit))
(define date
  (seq (capture year year)
       (or "-" "/")  ; either (one will do)
       (capture month
         (or (seq "0" digit)
             (seq "1" "[0-2]")))
       "-"))
(define time (seq
  (+ digit) ":"
  (+ digit)))
(seq date " " time)
"""


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        ("4 digit))", "4 digit)", 1),
        ("year year)", "year year", 3),
        ('"/")', '"/"', 4),
        ('"0" digit)', '"0" digit', 6),
        ('2]")))', '2]"))', 7),
        ('"-"))', '"-")', 8),
        ("(+ digit)))", "(+ digit))", 11),
        ("year year)", "year year))", 3),
        ('2]")))', '2]"))))', 7),
        ('"/")', '"/)', 4),
        ('(or "-"', '(or "-', 4),
        ('"0"', '0"', 6),
        ('":"', '":', 10),
    ],
)
def test_a_lost_parenthesis_or_quote_is_traced_to_its_line(right, wrong, line):
    assert error_of(LONG_FILE.replace(right, wrong), rxlisp.loads).lineno == line


def test_a_string_of_several_lines_is_not_blamed_for_another_fault():
    assert error_of('(lit "a\n  b")\n(seq [x])', rxlisp.loads).lineno == 3
