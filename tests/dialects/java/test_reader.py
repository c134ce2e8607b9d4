"""Matches are compared with those of Java."""

import pytest

import rxlisp
from rxlisp.chars import folding
from rxlisp.dialects.java.classes import BINARY_PROPERTIES, BLOCKS
from tests.dialects.imports.comparison import check_error, check_match, check_texts, compare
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


@pytest.mark.parametrize(
    "regex",
    [
        r"(?:^|a){2}$",
        r"(|a){2,}?b",
        r"(a*?){2,3}?$",
        r"(?:\b|(a)){1,3}b",
        r"(a?)(\1)*b",
        r"(\1)*a",
        "a(?:()){0,2}",
    ],
)
def test_an_iteration_that_matches_nothing_is_treated_as_in_java(regex, backend):
    check_texts("java", regex)


@pytest.mark.parametrize(
    "regex",
    [
        r"(?<=(a?))b",
        r"(?<=(a|ba))b",
        r"(?<=(a+))b",
        r"(?<=a*+)b",
        r"(?<!(?>ba|b)a*)",
        r"(?<=(a)|(.a))",
        r"(?<=a+b+a+)",
    ],
)
def test_a_lookbehind_matches_forward_from_the_nearest_start(regex, backend):
    check_texts("java", regex)


@pytest.mark.parametrize(
    ("regex", "effect"),
    [
        ("(?<=a+b+)", "never finds it;"),
        ("(?<!a*b*)", "never finds it;"),
        ("(?<=b?a?a*)", "before position 1;"),
    ],
)
def test_a_lookbehind_that_java_miscounts_is_copied_with_a_warning(regex, effect):
    check_texts("java", regex)
    with pytest.warns(rxlisp.PatternWarning, match=effect):
        rxlisp.from_regex(regex, "java")


def test_a_backreference_ignores_case_by_the_rule_of_java(backend):
    classes = [chars for rule in folding.UNICODE_RULES for chars in folding.find_classes(rule)[1]]
    texts = [one + other for chars in (*classes, "aAéÉ𐐀𐐨") for one in chars for other in chars]
    assert compare("java", r"^(.)\1", "iu", texts) == "same"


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
        ("a", "(?<=a+b{2})", "no limit"),
        ("a", "(?<=(?:a(){0,2}){2})", "no limit"),
        ("a", r"\y", "not an escape"),
    ],
)
def test_an_error_points_at_its_cause(before, after, message):
    check_error("java", before, after, "", message)


@pytest.mark.parametrize("regex", [r"\X", "(?<=a|b+c)d", "[a&&]", r"\c\Q8", r"\p{InRunic}"])
def test_what_has_no_exact_equivalent_is_refused(regex):
    with pytest.raises(rxlisp.Untranslatable):
        rxlisp.from_regex(regex, "java")
