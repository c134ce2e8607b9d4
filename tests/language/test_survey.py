import pytest

from rxlisp.language.survey import Survey
from rxlisp.tree.places import Source


def survey(text):
    return Survey(Source("file.rx", text))


def test_every_error_is_found_once_in_order():
    lines = [
        ("(define a (seq (oops (digt)) (backref gone)))", ["'oops'", "'digt'", "'gone'"]),
        (r'(define b "\d" "100%" a a)', ["\\d", "%%"]),
        ("(define (unused n x) (= n x (nope)) (set x) (capture x) (backref x))", ["'nope'"]),
        ('(define b "again")', ["twice"]),
        ('(import "gone.rx")', ["no such file"]),
        ('(set (range "z" "a") (+ any))', ["backwards", "is not one"]),
        ('(test c (match "a") (captures "a" "b"))', ["'c'", "did you mean 'matches'", '(name "text")']),
    ]
    errors = survey("\n".join(line for line, _ in lines)).errors
    expected = [(number, part) for number, (_, parts) in enumerate(lines, 1) for part in parts]
    assert [error.lineno for error in errors] == [number for number, _ in expected]
    assert [part for error, (_, part) in zip(errors, expected, strict=True) if part not in error.msg] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [("(seq", "never closed"), ("(define (d x) x x)" + "(d " * 40 + "any" + ")" * 40, "too large")],
    ids=["unreadable", "huge"],
)
def test_an_error_that_stops_the_survey_is_still_reported(text, message):
    (error,) = survey(text).errors
    assert message in error.msg


def test_a_value_is_judged_where_it_is_used():
    found = survey('(define n 3) (define marks ".!%") (define spare "1%") (= n (set marks))')
    assert ([error.colno for error in found.errors], found.doubts) == ([51], [])


def test_dots_and_uses():
    found = survey('(define a "x.") (define b a a) (define c any) b')
    assert {doubt.where.column for doubt in found.doubts} == {13}
    uses = {user.name: sorted(each.name for each in used) for user, used in found.uses.items()}
    assert uses == {"a": [], "b": ["a"], "c": [], "main": ["a", "b"]}


def test_test_forms_are_data():
    text = (
        '(define a any)\n(test main (matches "a" "b")\n (finds "ab" "a" "b") (captures "a" (x "a") (2 nil)))'
    )
    (example,) = survey(text).examples
    assert [
        (each.kind, each.text, each.where.line, each.found, each.captures) for each in example.checks
    ] == [
        ("matches", "a", 2, (), ()),
        ("matches", "b", 2, (), ()),
        ("finds", "ab", 3, ("a", "b"), ()),
        ("captures", "a", 3, (), (("x", "a"), (2, None))),
    ]
