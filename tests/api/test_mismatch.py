"""`Pattern.parse` on a text that does not match."""

import pickle
import random

import pytest

import rxlisp
import rxlisp.re

pytestmark = pytest.mark.usefixtures("backend")

ADDRESS = '(define octet (number 0 255)) (define ipv4 octet (= 3 "%." octet)) "to " ipv4'
TREE = '(define name (+ alpha)) (define node name (? "(" node (* "," node) ")")) node'


def mismatch(pattern, text):
    with pytest.raises(rxlisp.Mismatch) as raised:
        (rxlisp.compile(pattern) if isinstance(pattern, str) else pattern).parse(text)
    return raised.value


@pytest.mark.parametrize(
    ("source", "text", "pos", "expected"),
    [
        (ADDRESS, "to x", 3, ["ipv4"]),
        (ADDRESS, "to 1.2.x", 7, ["octet"]),
        (ADDRESS, "to 1.2.255", 10, ['"."']),
        (ADDRESS, "to 1.2.3.255!", 12, ["end"]),
        (TREE, "f(x,)", 4, ["node"]),
        (TREE, "f(g(x)", 6, ['","', '")"']),
        (TREE, "f(g(x!", 5, ["name", '"("', '","', '")"']),
        ('(or "true" "trap" "no")', "trx", 2, ['"ue"', '"ap"']),
        ('(nocase "ab")', "Ax", 1, ['"b"']),
        ("(= 2 digit)", "123", 2, ["end"]),
        ("(>= 2 digit)", "1", 1, ["digit"]),
        ('(*? digit) "x"', "1y", 1, ["digit", '"x"']),
        ('"a" (number 1 12)', "a0", 1, ["(number 1 12)"]),
        ('"a" word-boundary "-"', "a+", 1, ['"-"']),
        ('"a" word-boundary any', "ab", 1, ["word-boundary"]),
        ('"a" (not-ahead "bcd") (* any)', "abcd", 1, ['(not-ahead "bcd")']),
        ('(not-ahead "abc") "ax"', "abd", 1, ['"x"']),
        ('(define edge word-boundary) "a" edge "-"', "a+", 1, ['"-"']),
        ("(capture q any) (backref q)", "ab", 1, ["(backref q)"]),
        ('(if (ahead "a") "ab" "c")', "x", 0, ['"c"']),
        ('"(" (? (recurse 0)) ")"', "(())x", 4, ["end"]),
        ('"a" (or)', "ab", 1, ["(or)"]),
    ],
)
def test_it_names_the_farthest_place_and_what_could_come_there(source, text, pos, expected):
    error = mismatch(source, text)
    assert (error.pos, list(error.expected)) == (pos, expected)


def random_regex(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "[ab]", "abc", "c"])
    one, other = random_regex(rng, depth - 1), random_regex(rng, rng.randrange(depth))
    return rng.choice([f"{one}{other}", f"(?:{one}|{other})", f"({one})+", f"(?:{one}){{0,2}}{other}"])


def test_pos_is_the_longest_start_of_the_text_that_the_regex_package_could_complete():
    regex = pytest.importorskip("regex")
    rng, beyond_start = random.Random(1), 0
    for _ in range(150):
        source, text = random_regex(rng, 3), "".join(rng.choices("abc", k=6)) + "!"
        longest = max(end for end in range(7) if regex.fullmatch(source, text[:end], partial=True))
        assert mismatch(rxlisp.compile(rxlisp.from_regex(source)), text).pos == longest, (source, text)
        beyond_start += longest > 1
    assert beyond_start > 30


def test_the_message_shows_the_line_of_text_and_the_place_in_the_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rows.rx").write_text('(define cell (+ digit))\n(define row cell "," cell "\\n")\n(* row)\n')
    error = mismatch(rxlisp.load("rows.rx"), "1,2\n3,x\n")
    assert isinstance(error, ValueError)
    assert (error.lineno, error.colno) == (2, 3)
    assert str(error).splitlines() == [
        'line 2, column 3: expected cell, but found "x"',
        "  3,x",
        "    ^",
        "rows.rx:2:22: cell, in row",
    ]


def test_a_long_line_and_a_long_list_are_cut():
    words = " ".join(f'"{letter}{letter}"' for letter in "abcdefghijklmnopqrstuvwxyz")
    error = mismatch(f"(* digit) (or {words})", "1" * 500 + "!" * 500)
    assert len(error.expected) == 27
    assert "one of 16 others" in error.msg
    assert len(str(error)) < 800


def test_regexes_and_bytes_are_diagnosed():
    assert mismatch(rxlisp.re.compile(r"\d+-\d"), "12+").expected == ("digit", '"-"')
    error = mismatch(rxlisp.compile('"ab"', binary=True), bytearray(b"a\xff"))
    assert error.msg == r'expected "b", but found "\xff"'


def test_it_survives_a_pickle():
    error = mismatch(TREE, "f(")
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), copy.pos, copy.expected) == (rxlisp.Mismatch, str(error), 2, ("node",))


def test_the_timeout_holds():
    pattern = rxlisp.compile('(define e (or (seq "(" e ")a") (seq "(" e ")b") "x")) (+ (capture c e))')
    with pytest.raises(rxlisp.MatchTimeout):
        pattern.parse("(" * 100, timeout=0.01)
