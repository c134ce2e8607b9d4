"""The trees and errors of the python dialect. tests/re compares the matches with `re`'s."""

# ruff: noqa: SIM905
import fnmatch
import re
import sys

import pytest

import rxlisp
from rxlisp.dialects import read
from rxlisp.tree.walking import walk

FORMS = [
    (r"a\.b\n\x41\101\u0041\N{DIGIT ONE}", "", r'(seq "a%.b\nAAA1")'),
    ("abc+", "", '(seq "ab" (+ "c"))'),
    ("a(?:bc)(?:)d", "", '(seq "abcd")'),
    ("(?:ab)+?", "", '(+? "ab")'),
    (r"\d{2,}\W{,3}\s{4}", "", "(seq (>= 2 digit) (** 0 3 (not word)) (= 4 space))"),
    ("a{,x}", "", '(seq "a{,x}")'),
    ("a*+(?>b)", "", '(seq (atomic (* "a")) (atomic "b"))'),
    (r"[\d]", "", "digit"),
    (r"[^\w.-]", "", '(not word ".-")'),
    (r"^.$\A\Z\b\B", "", "(seq start nonl soft-end start end word-boundary not-word-boundary)"),
    ("^.$", "ms", "(seq line-start any line-end)"),
    ("(?i)a(?-i:b)", "", '(nocase "a" (case "b"))'),
    (r"\w(?u:\w)", "a", "(ascii word (not-ascii word))"),
    ("a b\\ c", "x", '(seq "ab c")'),
    (r"(?P<n>a)(b)(?P=n)\2", "", '(seq (capture n "a") (capture nil "b") (backref n) (backref 2))'),
    ("(?(1)a|b)(c)", "", '(seq (if 1 "a" "b") (capture nil "c"))'),
    ("(?=a)(?!b)(?<=c)(?<!d)", "", '(seq (ahead "a") (not-ahead "b") (behind "c") (not-behind "d"))'),
]


@pytest.mark.parametrize(("regex", "flags", "text"), FORMS)
def test_a_regex_becomes_what_a_person_would_write(regex, flags, text):
    assert rxlisp.dumps(rxlisp.from_regex(regex, flags=flags), short=True).strip() == text


@pytest.mark.parametrize(("regex", "matches"), [("a*+b", True), ("a*+ab", False), ("(?>a*)ab", False)])
def test_atomic_groups_and_possessive_repeats_work_on_every_python(regex, matches, backend):
    assert bool(rxlisp.compile(["regex", "python", regex]).match("aab")) == matches


def test_small_z_is_the_end_in_the_dialect_and_follows_the_running_python_in_re():
    assert read(r"a\z", "python").root == read(r"a\Z", "python").root
    for regex in (r"a\z", r"(?#rare)a\z"):
        if sys.version_info >= (3, 14):
            assert [bool(rxlisp.re.search(regex, text)) for text in ("a", "a\n")] == [True, False]
        else:
            with pytest.raises(re.error, match=r"bad escape \\z"):
                rxlisp.re.compile(regex)
    assert rxlisp.re.match(fnmatch.translate("*.py"), "a.py")


def test_each_node_knows_where_it_was_written():
    written = [node.where.text for node in walk(read(r"ab\.+?(c|[de])", "python").root)]
    assert written == [r"ab\.+?(c|[de])", "ab", r"\.+?", r"\.", "(c|[de])", "c|[de]", "c", "[de]"]


INVALID = r"""
    * a** ^* a{2,1} ( a) (? (?z) (?Px) (?<x) (?#a (?P<a (?P<>a) (?P<1>a) (?P<a>)(?P<a>) (?P=a) (?P<a>(?P=a))
    \1 (\1) (?(0)) (?(2))() (?(a)) ()(?(1)a|b|c) (?<=(a)\1) (?<=(?(1)))() \q \400 \x1 \U00110000 \N \N{none}
    [ [a- [b-a] [\d-a] [\8] (?i (?iz) (?-i) (?i-i:) (?-a:) (?L) (?au)
""".split()


@pytest.mark.parametrize("regex", INVALID)
def test_an_error_has_the_cause_and_position_that_re_gives(regex):
    with pytest.raises(re.error) as expected:
        re.compile(regex)
    with pytest.raises(rxlisp.PatternError) as raised:
        read(regex, "python")
    assert (raised.value.msg, raised.value.pos) == (expected.value.msg, expected.value.pos)


@pytest.mark.parametrize(
    ("regex", "flags", "message", "position"),
    [
        ("ab(?<=c*)", "", "look-behind requires fixed-width pattern", 2),
        ("a{4294967295}", "", "the repetition number is too large", 2),
        ("a{" + "9" * 5000 + "}", "", "the repetition number is too large", 2),
        ("a", "L", "cannot use LOCALE flag with a str pattern", 0),
        (b"a", "u", "cannot use UNICODE flag with a bytes pattern", 0),
        ("(?u)a", "a", "ASCII and UNICODE flags are incompatible", 0),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_re_refuses_without_a_position_gets_one(regex, flags, message, position):
    with pytest.raises(rxlisp.PatternError) as raised:
        read(regex, "python", flags)
    assert (raised.value.msg, raised.value.pos) == (message, position)


def test_a_long_chain_of_references_in_lookbehind_needs_no_recursion():
    links = sys.getrecursionlimit() * 2
    chain = "".join(f"(?P<g{number + 1}>(?P=g{number}))" for number in range(links))
    assert len(read(f"(?P<g0>a){chain}(?<=(?P=g{links}))", "python").names) == links + 1
