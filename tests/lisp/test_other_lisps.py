"""Two Lisps that know nothing of this package."""

import types

import hy
import pytest
from calysto_scheme import scheme

import rxlisp.lisp


@pytest.fixture(scope="module")
def calysto():
    rxlisp.lisp.install(
        scheme.ENVIRONMENT,
        symbol=scheme.Symbol,
        make_symbol=scheme.make_symbol,
        pair=scheme.cons,
        nil=scheme.symbol_emptylist,
        call=lambda procedure, *arguments: scheme.dlr_func(procedure)(*arguments),
    )
    return lambda program: scheme.make_safe(scheme.execute_string_rm(program))


@pytest.mark.parametrize(
    ("program", "value"),
    [
        ('(rx-all \'(+ digit) "a12 b3")', '("12" "3")'),
        ("(if (rx-match '(+ digit) \"12x\") 'yes 'no)", "no"),
        ('(null? (rx-all \'digit ""))', "#t"),
        (
            '(let ((words \'("cat" "dog"))) (rx-all `(seq (or ,@words) (? "s")) "dogs, cat"))',
            '("dogs" "cat")',
        ),
        ("(cdr (assq 'n (rx-captures (rx-search '(capture 'n (repeat 1 #f #t digit)) \"a12\"))))", '"12"'),
        (
            '(list (rx-replace \'digit (lambda (m) (string-append (rx-group m 0) "!")) "a1b2") 3)',
            '("a1!b2!" 3)',
        ),
        ("(rx-define-form 'twice (lambda (x) `(seq ,x ,x))) (rx-all '(twice digit) \"123\")", '("12")'),
        ('(rx-from-regex "a|\\\\d")', '(or "a" digit)'),
        (
            '(define p (list \'or "a")) (define (go) (rx-all p "ab"))'
            ' (go) (go) (go) (set-car! (cdr p) "b") (go)',
            '("b")',
        ),
    ],
)
def test_calysto_scheme(calysto, program, value):
    assert calysto(program) == value


def test_calysto_scheme_shows_the_offending_form(calysto):
    assert "(repaet 1 digit)" in calysto("(rx-compile '(seq (repaet 1 digit)))")


HY_WIRING = """
(import rxlisp.lisp [install])
(install (globals) :key hy.mangle :symbol hy.models.Symbol)
"""


@pytest.mark.parametrize(
    ("program", "value"),
    [
        ('(rx-all \'(+ digit) "a12 b3")', ["12", "3"]),
        ('(rx-match \'(+ digit) "12x")', False),
        ('(setv words ["cat" "dog"]) (rx-all `(seq (or ~@words) (? "s")) "dogs, cat")', ["dogs", "cat"]),
        ("(rx-group (rx-search '(capture 'n (repeat 1 None True digit)) \"a12\") 'n)", "12"),
        ('(rx-replace \'alpha (fn [m] (.upper (rx-group m 0))) "a1b")', "A1B"),
        ("(rx-define-form 'twice (fn [x] `(seq ~x ~x))) (rx-all '(twice digit) \"123\")", ["12"]),
    ],
)
def test_hy(program, value):
    module = types.ModuleType("program")
    assert hy.eval(hy.read_many(HY_WIRING + program), vars(module), module=module) == value
