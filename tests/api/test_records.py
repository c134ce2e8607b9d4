"""`Match.record` and `as`."""

import json
import pickle

import pytest

import rxlisp
import rxlisp.re

pytestmark = pytest.mark.usefixtures("backend")

PAIRS = """
(define pair (capture pair (capture key (+ alpha)) "=" (capture value (as int (+ digit)))))
(seq (capture host (+ word)) (? ":" (capture port (as int (+ digit)))) (* " " pair))
"""
NUMBER = '(define n (or (as float (+ digit) "%." (+ digit)) (as int (+ digit)) "none"))'
RECORDS = [
    (
        PAIRS,
        "db a=1 b=22",
        {"host": "db", "port": None, "pair": [{"key": "a", "value": 1}, {"key": "b", "value": 22}]},
    ),
    (PAIRS, "db:80", {"host": "db", "port": 80, "pair": []}),
    ("(capture nil any)", "a", {}),
    ('(capture a (? (capture b "x"))) (? (capture c (capture d "y")))', "", {"a": {"b": None}, "c": None}),
    ("(capture nil (capture a any) (capture nil (capture b any)))", "xy", {"a": "x", "b": "y"}),
    # Lists
    ("(+ (capture a any))", "x", {"a": ["x"]}),
    ("(= 1 (capture a any)) (= 0 (capture b any))", "x", {"a": "x", "b": None}),
    ('(capture a any) (? "," (capture a any))', "x", {"a": ["x"]}),
    ('(or (capture a "x") (capture a "y"))', "y", {"a": "y"}),
    ('(if (ahead "x") (capture a "x") (capture a "y"))', "y", {"a": "y"}),
    ('(branch-reset (capture a "x") (capture b "y"))', "y", {"a": None, "b": "y"}),
    (
        '(+ (capture r (capture a "x") (? (capture b "y"))))',
        "xyx",
        {"r": [{"a": "x", "b": "y"}, {"a": "x", "b": None}]},
    ),
    ('(+ (capture r (* (capture a digit)) ";"))', "12;;", {"r": [{"a": ["1", "2"]}, {"a": []}]}),
    ("(capture a (capture a any))", "x", {"a": {"a": "x"}}),
    # Only the path that matched counts
    ('(* (capture a any)) "yz"', "xyz", {"a": ["x"]}),
    (
        '(not-ahead (+ (capture a any)) "!") (ahead (+ (capture b any))) "xy"',
        "xy",
        {"a": [], "b": ["x", "y"]},
    ),
    ('"xy" (behind (capture a (+ (capture b any))))', "xy", {"a": {"b": ["y", "x"]}}),
    ('(capture list "(" (capture a alpha) (* (recurse list)) ")")', "(x(y))", {"list": {"a": "x"}}),
    # Conversions
    ("(capture a (as float (+ nonl)))", "-1e3", {"a": -1000.0}),
    ("(capture a (as int (+ digit)))", "٤٢", {"a": 42}),
    (NUMBER + '(+ (capture a n) ";")', "1;2.5;none;", {"a": [1, 2.5, "none"]}),
    (NUMBER + '(capture a (? "-") n)', "1", {"a": "1"}),
    ("(define n (nocase (as int (capture d digit) digit))) (capture a n)", "12", {"a": 12}),
    ('(define (as x) (capture a x)) (as "1")', "1", {"a": "1"}),
]


def exactly(value):
    """It tells 1 from 1.0, and one order of keys from another."""
    return repr(value)


@pytest.mark.parametrize(("source", "text", "expected"), RECORDS)
def test_a_record_has_the_shape_of_its_pattern_in_every_stored_form(source, text, expected):
    pattern = rxlisp.compile(source)
    assert exactly(pattern.fullmatch(text).record()) == exactly(expected)
    copies = [
        pickle.loads(pickle.dumps(pattern)),
        rxlisp.compile(json.loads(json.dumps(pattern.form))),
        rxlisp.compile(rxlisp.dumps(pattern)),
        rxlisp.compile(rxlisp.loads(source)),
    ]
    for copy in copies:
        assert copy == pattern
        assert exactly(copy.parse(text)) == exactly(expected)


def test_each_record_is_new():
    match = rxlisp.compile("(* (capture a any))").match("")
    match.record()["a"].append("mine")
    assert match.record() == {"a": []}


def test_regexes_and_bytes_have_records():
    assert rxlisp.re.search(r"(?P<k>\w)=(?:(?P<v>\d),?)+", " a=1,2").record() == {"k": "a", "v": ["1", "2"]}
    record = rxlisp.compile(PAIRS, binary=True).parse(memoryview(b"db:1 a=2"))
    assert record == {"host": b"db", "port": 1, "pair": [{"key": b"a", "value": 2}]}


@pytest.mark.parametrize(
    "source", ['"-" (capture port (as int (+ word)))', '"-" (+ (capture port (as int (+ word))))']
)
def test_a_text_that_does_not_convert_is_an_error_that_names_the_capture(source):
    match = rxlisp.compile(source).match("-8o")
    assert match["port"] == "8o"
    with pytest.raises(
        ValueError, match="capture 'port' took '8o' at 1, which does not convert to int"
    ) as raised:
        match.record()
    assert not isinstance(raised.value, rxlisp.Mismatch)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('(capture a "$" (as int digit))', "must be the whole body of a capture"),
        ("(capture a (+ (as int digit)))", "must be the whole body of a capture"),
        ("(as int (capture a digit))", "must be the whole body of a capture"),
        ("(capture a (as integer digit))", "one of int, float"),
        ("(capture a (as int))", "too few arguments"),
    ],
)
def test_a_conversion_that_could_do_nothing_is_refused(source, message):
    with pytest.raises(rxlisp.PatternError, match=message):
        rxlisp.compile(source)


def test_a_conversion_tells_patterns_apart_and_exports_drop_it():
    plain, converting = (rxlisp.compile(f"(capture a {body})") for body in ('"%d"', '(as int "%d")'))
    assert plain != converting
    assert rxlisp.to_regex(converting, "js") == rxlisp.to_regex(plain, "js")
