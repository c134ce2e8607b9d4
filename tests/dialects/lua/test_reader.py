"""Matches are compared with those of Lua 5.4."""

from string import ascii_letters

import pytest

from tests.dialects.imports.comparison import check_error, check_match, compare

MATCHES = [
    ("^(%a+)%s-=%s*(%d?)$", "ab = 1"),
    ("a$", "a\na"),
    ("a.-b.", "a\nb\nb\n"),
    ("a^b$c|{1}\\d", "a^b$c|{1}\\d"),
    ("*(a)+b*?c--", "*a+bb?c-"),
    ("^*a", "*a"),
    ("[]a]+[^]]", "]a]b"),
    ("[a-]+[%w-_]+[z-a]?", "a-b-_"),
    ("[%%-a]+", "%-a&"),
    ("[#-%%]+", "$%]"),
    ("%b()*", "(a(b)(c))*"),
    ("%b''", "'a'b'"),
    ("%f[%w]%w+%f[%z]", "one two"),
    ("%f[^%z]a", "a"),
    ("(.)%1*%10", "aa*a0"),
    ("()a(())", "ba"),
    ("()%1", "a"),
    (b"[\x80-\xff]%A", b"a\xc3\xa9"),
]


@pytest.mark.parametrize(("regex", "text"), MATCHES)
def test_matches_as_lua_does(regex, text, backend):
    check_match("lua", regex, "", text)


def test_every_letter_after_a_percent_sign_means_what_it_does_in_lua():
    texts = [bytes([byte]) for byte in range(256)]
    assert {compare("lua", f"[%{letter}]".encode(), "", texts) for letter in ascii_letters} == {"same"}


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("a", "%", "%%"),
        ("a", "[]", "missing ]"),
        ("a", "[%]", "missing ]"),
        ("a", "(", "missing )"),
        ("a", ")", "unbalanced"),
        ("a", "%b(", "two characters"),
        ("a", "%fa", "needs a set"),
        ("a", "%0", "capture 0"),
        ("(a", "%1)", "capture 1"),
        ("()" * 32, "()", "32"),
    ],
)
def test_an_error_points_at_its_cause(before, after, message):
    check_error("lua", before, after, "", message)
