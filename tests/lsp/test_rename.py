import pytest

from rxlisp.lsp.project import Refusal
from rxlisp.lsp.rename import rename
from tests.support.editor import edited, without_cursor


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            '(define ‸a "a") ; a\n(seq "😀" a (capture a A)) (test a)',
            '(define new "a") ; a\n(seq "😀" new (capture a new)) (test new)',
        ),
        ("(define a 3) (define (f a) a) (= ‸a (f any))", "(define new 3) (define (f a) a) (= new (f any))"),
        (
            '(define ‸a (seq "<" (* b) ">")) (define b (or a digit)) b',
            '(define new (seq "<" (* b) ">")) (define b (or new digit)) b',
        ),
        (
            "(define ‸int (+ digit)) (capture n (as int int))",
            "(define new (+ digit)) (capture n (as int new))",
        ),
        ("(define (f a) ‸a) (define (g a) a)", "(define (f new) new) (define (g a) a)"),
        ('(define number "1") (seq ‸number (number 0 9))', '(define new "1") (seq new (number 0 9))'),
        (
            '(define a (capture ‸a any) (backref "a")) (test a (captures "xx" (a "x")))',
            '(define a (capture new any) (backref "new")) (test a (captures "xx" (new "x")))',
        ),
        (
            "(define a (capture ‸n any)) (define b (capture n any))",
            "(define a (capture new any)) (define b (capture n any))",
        ),
        (
            "(or (capture ‸n digit) (capture n alpha)) (if n any)",
            "(or (capture new digit) (capture new alpha)) (if new any)",
        ),
    ],
)
def test_just_the_uses_of_one_thing_are_renamed(folder, before, after):
    edits = folder.ask(rename, before, "new")["changes"][folder.uri()]
    assert edited(without_cursor(before)[0], edits) == after


def test_files_that_import_it_are_edited_though_they_are_closed(folder):
    user = '(import "../parts.rx") (+ part)'
    folder.save("parts", "(define part digit)")
    folder.save("below/user", user)
    folder.save("stranger", "(define part alpha) part")
    changes = folder.ask(rename, '(import "parts.rx") pa‸rt', "piece")["changes"]
    assert set(changes) == {folder.uri(), folder.uri("parts"), folder.uri("below/user")}
    assert edited(user, changes[folder.uri("below/user")]) == '(import "../parts.rx") (+ piece)'


@pytest.mark.parametrize(
    ("text", "new", "reason"),
    [
        ("‸digit", "x", "built-in form"),
        ("(import std) ‸semver", "x", "belongs to std"),
        ('"‸a"', "x", "no definition"),
        ("(define ‸main any)", "x", "main"),
        ("(define ‸a any)", "two words", "cannot be written"),
        ("(define ‸a any)", "12", "cannot be written"),
        ("(define ‸a any)", "digit", "built-in name"),
        ("(define ‸a any) (define b any)", "b", "already defined"),
        ("(define ‸a any) (define (f x) a x)", "x", "would change"),
        ("(define (f ‸x) x digit)", "digit", "would change"),
        ("(seq (capture ‸a any) (capture b any))", "b", "would change"),
        ('(define ‸a any)\n(define b (seq "x a', "c", "half written"),
    ],
)
def test_a_rename_that_would_do_harm_is_refused(folder, text, new, reason):
    with pytest.raises(Refusal, match=reason):
        folder.ask(rename, text, new)
