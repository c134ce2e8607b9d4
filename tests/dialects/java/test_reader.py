"""Matches are compared with those of Java."""

import pytest

import rxlisp
from rxlisp.dialects.java.classes import BINARY_PROPERTIES, BLOCKS
from tests.dialects.imports.comparison import check_error, check_match, compare
from tests.dialects.imports.generators import ASCII_TEXT, ASTRAL_TEXT, WIDE_TEXT

MATCHES = [
    (r".$", "", "a\r\nb\x85"),
    (r"^.*$", "m", "a\r\n\u2028b\r"),
    (r"^.*$", "dm", "a\r\n\nb"),
    (r"\R\n|\R{2}", "", "\r\n\r\n"),
    (r"\b.\B", "", "é\u0301a\u0301 _\u0301b"),
    (r"\b\w+\b", "U", "é\u0301a ²"),
    (r"[a-z&&[^aeiou]][^a[b]][\d-x]", "", "acbc-"),
    ("é[a-z]", "i", "Éaéſéa"),
    ("é[A-Z]ß+aß", "iu", "Éſßaẞéıẞaß"),
    (r"a {1, 2} ? [ b ] # note", "x", "aab"),
    (r"\Q[\E[\Q]-\E]\0101\ud83d\ude00\N{DIGIT ONE}\cA", "", "[-A😀1\x01"),
    (r"(a)\11\2?a{2}{2}", "", "aa1aa"),
    (r"(?:a|ab){2}+c", "", "abacaac"),
    (r"(?<=\w+:)a|(?<!\p{L})b", "", "x:a𐐀béb"),
    (r"()*(a*)+(|b){2,3}c", "", "abc"),
]


@pytest.mark.parametrize(("regex", "flags", "text"), MATCHES)
def test_a_regex_matches_as_in_java(regex, flags, text):
    check_match("java", regex, flags, text)


NAMES = "Alnum Alpha Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit"
NAMES += " L1 LD IsGreek IsWord IsTitlecase"
METHODS = (
    "Whitespace LowerCase LetterOrDigit JavaIdentifierStart JavaIdentifierPart SpaceChar Mirrored ISOControl"
)


@pytest.mark.parametrize("flags", ["", "iU"])
def test_a_property_takes_the_same_characters(flags):
    names = [
        *NAMES.split(),
        *(f"java{name}" for name in METHODS.split()),
        *(f"Is{name}" for name in BINARY_PROPERTIES),
    ]
    for name in names:
        assert (
            compare("java", f"\\p{{{name}}}", flags, [*ASCII_TEXT, *WIDE_TEXT, *ASTRAL_TEXT, "$"]) == "same"
        )


def test_a_block_has_the_same_ends():
    for name, ends in BLOCKS.items():
        texts = [chr(ord(end) + step) for end in ends for step in (-1, 0, 1) if ord(end) + step >= 0]
        assert compare("java", f"\\p{{In{name}}}", "", texts) == "same"


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("a", "{x}", r"write \{"),
        ("(?<", "a_b>c)", "letters and digits"),
        ("a", r"\p{Greek}", r"write \p{IsGreek}"),
        ("a", "(?<=(?:a|b){2})", "no limit"),
        ("a", r"\y", "not an escape"),
    ],
)
def test_an_error_points_at_its_cause(before, after, message):
    check_error("java", before, after, "", message)


@pytest.mark.parametrize(
    "regex", [r"\X", "(?<=a+b+)c", "(?<=a*+)b", "(?<=(a?))b", "[a&&]", r"(?iu)(.)\1", r"\p{InRunic}"]
)
def test_what_has_no_exact_equivalent_is_refused(regex):
    with pytest.raises(rxlisp.Untranslatable):
        rxlisp.from_regex(regex, "java")
