"""The file that `from-regex` prints names a dialect's own sets, and long pieces that recur."""

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp.language.named_pieces import to_named_text

BYTE = r"(25[0-5]|2[0-4]\d|1?\d\d?)"


def text_of(regex, dialect):
    return to_named_text(dialects.read(regex, dialect), dialect, short=True)


def test_a_set_of_the_dialect_is_spelled_out_once():
    text = text_of(r"\s.[\s,]\S.", "js")
    assert text.count("Zs") == 1 and text.count("js-space") == 4 and text.count("js-dot") == 3
    assert "; What \\s means in js\n(define js-space " in text
    pattern = rxlisp.compile(text)
    assert pattern.fullmatch("\ufeffa,bc") and not pattern.fullmatch(" \r,bc")


def test_a_long_piece_that_recurs_is_named_and_its_captures_stay():
    text = text_of(rf"{BYTE}\.{BYTE}", "python")
    assert text.count("25[0-5]") == 2  # in the comment, and in the definition
    assert rxlisp.compile(text).search("x255.19").groups() == ("255", "19")


@pytest.mark.parametrize("regex", [r"\s.\w\s.\w", BYTE, "(?:ab|c)x(?:ab|c)"])
def test_what_is_short_or_occurs_once_is_left_in_place(regex):
    assert "define" not in text_of(regex, "python")


def test_a_piece_follows_the_flags_at_each_use():
    word = "(?:january|february|march|april|august)"
    pattern = rxlisp.compile(text := text_of(f"{word}(?i:{word})", "python"))
    assert "define" in text and pattern.fullmatch("marchMARCH") and not pattern.fullmatch("MARCHmarch")
