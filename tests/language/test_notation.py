import pytest

import rxlisp
from tests.support.rx import error_of


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("digit", ["digit"]),
        ("(seq)", ["seq"]),
        ("(capture year digit)", ["capture", "year", ["digit"]]),
        ("(capture nil any)", ["capture", None, ["any"]]),
        ('(capture "nil" (backref "two words" 1))', ["capture", "nil", ["backref", "two words", 1]]),
        ('(repeat 0 nil nil "a")', ["repeat", 0, None, False, "a"]),
        ("(if x start end)", ["if", "x", ["start"], ["end"]]),
        ('(semantics js (regex lua "%d"))', ["semantics", "js", ["regex", "lua", "%d"]]),
        ('(define (f x) (capture x "x"))', ["define", ["f", "x"], ["capture", ["x"], "x"]]),
        ('(define (f x) (capture "x" x))', ["define", ["f", "x"], ["capture", "x", ["x"]]]),
        ("(import std)\n(define a uuid)\na", ["seq", ["import", ["std"]], ["define", "a", ["uuid"]], ["a"]]),
        (
            '(test a (captures "x" (if "x") (1 nil)))',
            ["test", "a", ["captures", "x", ["if", "x"], [1, None]]],
        ),
        (r'(lit "\"\\\n\0\x7f\xa0\ud800é😀")', ["lit", '"\\\n\0\x7f\xa0\ud800é😀']),
    ],
)
def test_loads_and_dumps_are_inverses(text, data):
    assert rxlisp.loads(text) == data
    assert rxlisp.dumps(data) == text


@pytest.mark.parametrize("text", ['"digit"', '"a" "b"', "(capture 'x (quote any))"])
def test_what_loads_gives_compiles_to_the_same_pattern(text):
    assert rxlisp.compile(rxlisp.loads(text)) == rxlisp.compile(text)


@pytest.mark.parametrize(
    ("bounds", "short"),
    [
        ("0 1 t", "?"),
        ("0 nil t", "*"),
        ("1 t t", "+"),
        ("3 3 t", "= 3"),
        ("2 nil t", ">= 2"),
        ("2 3 t", "** 2 3"),
        ("0 1 nil", "??"),
        ("0 nil nil", "*?"),
        ("1 nil nil", "+?"),
        ("2 3 nil", "repeat 2 3 nil"),
        ("n n t", "repeat n n t"),
    ],
)
def test_short_repeats(bounds, short):
    assert rxlisp.dumps(rxlisp.loads(f"(or (repeat {bounds} digit))"), short=True) == f"(or ({short} digit))"


def test_dumps_takes_a_pattern_but_not_one_inside_a_list():
    pattern = rxlisp.compile("(+ digit)")
    assert rxlisp.dumps(pattern) == "(repeat 1 nil t digit)"
    assert "compiled pattern" in error_of(["seq", pattern], rxlisp.dumps).msg
