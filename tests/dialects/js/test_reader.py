"""Matches are compared with those of Node."""

import pytest

import rxlisp
from tests.dialects.imports.comparison import check_error, check_match, compare
from tests.dialects.imports.generators import ASCII_TEXT, WIDE_TEXT

MATCHES = [
    # The legacy grammar
    (r"a{,2}]}{x\p{L}\k\-\8", "", "a{,2}]}{xp{L}k-8"),
    (r"\c\c1[\c1][\c]+\x4\u12\u{2}", "", "\\c\\c1\x11c\\x4u12uu"),
    (r"(a)\1\2\18\400\08", "", "aa\x02\x018 0\x008"),
    (r"[\d-x]+[\b]", "", "1-x\b"),
    (r"(?=(a))*(?=(a))+", "", "a"),
    (r"[]|[^]", "", "\n"),
    (r"\ud83d\ude00|😀", "", "a😀"),
    (r"a{0,99999999999999999999}", "dg", "aa"),
    # Halves
    (r"[\ud800-\udbff][\udc00-\udfff]", "", "a🚀"),
    (r"\ud83d[\ude80-\udec5]", "", "😀go🚀"),
    (r"^[\x00-\uffff]*$", "", "a🚀"),
    (r"[^\x00-\uffff]", "", "🚀"),
    (r"[^\ud800-\udfff]+|[\u0080-\uffff]+", "i", "aé🚀🚀"),
    (r"a\ud83c(?:\udff4b|[\udde6-\uddff](?:\ud83c[\udde6-\uddff])?)", "", "a🇩🇪a🏴b"),
    (r"(?<=\ud83d[\ude00-\udeff])a", "", "a🚀a"),
    # With `u`
    (r"\u{1f600}+[\ud83d\ude00-😎].", "u", "😀😀😁😀"),
    (r"\ud83d", "u", "😀\ud83d"),
    (r"\p{Script=Greek}\p{scx=Grek}\p{Letter}\P{ASCII}", "u", "α\u0342aé"),
    (r"\P{Lu}[^\P{Lu}]?", "iu", "AA"),
    (r"\b\w", "iu", " ſ"),
    (r"\b\w", "i", "ſs"),
    # Lines
    (r"^b$", "m", "a\u2028b\rc"),
    (r".+", "", "a\x85b\rc"),
    (r".+", "s", "a\rb"),
    (r"\B", "", ""),
    # Groups, loops and lookbehind
    (r"\k<$>(?<$>a)(?<\u{1d4d1}>b)\k<𝓑>", "", "abb"),
    (r"(?:(a)|(b))+", "", "ab"),
    (r"(a*)*b(|c)?", "", "bc"),
    (r"(?<=(\d+)(\d+))$", "", "1053"),
    (r"(?<=\1(\w))d", "i", "abcCd"),
    (r"(?<=(\w){3})d", "", "abcd"),
]


@pytest.mark.parametrize(("regex", "flags", "text"), MATCHES)
def test_matches_as_node_does(regex, flags, text, backend):
    check_match("js", regex, flags, text)


@pytest.mark.parametrize("flags", ["", "i", "u", "iu"])
def test_classes_and_case_are_those_of_node(flags):
    regexes = [r"\d", r"\s", r"\w", r"\W", r"[^\W]", ".", "[a-z]", "[^k]", *WIDE_TEXT]
    assert {compare("js", regex, flags, list(ASCII_TEXT + WIDE_TEXT + "SKiIẞΜ")) for regex in regexes} == {
        "same"
    }


@pytest.mark.parametrize(
    "regex",
    [
        *(r"\ud83d", r"a[\udc00-\udfff]", r"[^\ud800-\udbff]", r"[\ud83d\ude80]", r"\ud83d[\ude80]?"),
        *(r"(\ud83d)(\ude80)", r"[a\ud83d]\ude80", r"[\ud800-\udfff]{2}", r"[\ud800-\udfff][\ud800-\udfff]"),
        *(r"\ud83d.", r"\ud83d(?:\ude80|a)", r"[\x00-\udbff]+", r"\ud83d(?=\ude80)"),
    ],
)
def test_what_can_match_one_half_of_a_character_is_refused(regex):
    with pytest.raises(rxlisp.Untranslatable, match="one half"):
        rxlisp.from_regex(regex, "js")


def test_without_u_a_text_is_still_code_points():
    assert rxlisp.compile(rxlisp.from_regex("^.$", "js")).search("😀").span() == (0, 1)


@pytest.mark.parametrize(
    ("before", "after", "flags", "message"),
    [
        ("a", "(b", "", "missing )"),
        ("a", "\\", "", "backslash"),
        ("a+", "+", "", "repeat"),
        ("|", "{1}", "", "nothing to repeat"),
        ("a{", "2,1}", "", "greater"),
        ("(?<=a)", "*", "", "nothing to repeat"),
        ("(?=a)", "*", "u", "nothing to repeat"),
        ("(", "?>a)", "", "unknown extension"),
        ("[", "b-a]", "", "range"),
        ("[", r"\d-a]", "u", "range"),
        ("a", "{", "u", r"\{"),
        ("a", "]", "u", r"\]"),
        ("a", r"\-", "u", "invalid escape"),
        ("a", r"\00", "u", "invalid escape"),
        ("a", r"\u{110000}", "u", "invalid escape"),
        ("(a)", r"\2", "u", "no group 2"),
        ("a", r"\p{Greek}", "u", r"write \p{Script=Greek}"),
        ("a", r"\p{lu}", "u", "unknown property"),
        ("(?<a", "-b>x)", "", "group name"),
        ("(?<n>a)(?<", "n>b)", "", "two groups"),
        (r"(?<n>a)\k<", "m>", "", "unknown group"),
        ("(?<n>a)[", r"\k]", "", r"\k"),
        ("", "a", "ii", "twice"),
        ("", "a", "uv", "exclude"),
        ("", "(?ii:a)", "", "each once"),
        ("(?<n>a)(?<", "n>b)", "", "two groups"),
        ("[a&&b", "c]", "v", "expected &&"),
        ("[a", "(]", "v", r"write \("),
        ("", r"[^\q{ab}]", "v", "cannot hold strings"),
        ("", "a", "x", "no flag 'x'"),
    ],
)
def test_an_error_points_at_its_cause(before, after, flags, message):
    check_error("js", before, after, flags, message)


@pytest.mark.parametrize(
    ("regex", "flags"),
    [("😀+", ""), ("[😀]", ""), (r"\p{RGI_Emoji}", "v")],
)
def test_what_has_no_exact_equivalent_is_refused(regex, flags):
    with pytest.raises(rxlisp.Untranslatable):
        rxlisp.from_regex(regex, "js", flags)


@pytest.mark.parametrize(
    ("regex", "flags", "text"),
    [
        ("a|b", "y", "xab"),
        (r"[\p{L}--[a-z]]+", "v", "aÉ1B"),
        (r"[[\w&&\D]\q{12|123|}]3", "v", "1233a3"),
        (r"\P{Lu}", "iv", "aA1"),
        ("a(?i:b(?-i:c))(?s:.)", "", "aBc\naBC\n"),
        (r"(?:(?<n>a)|(?<n>b))+\k<n>", "", "abbaa"),
    ],
)
def test_what_came_after_es2023_is_read(regex, flags, text):
    check_match("js", regex, flags, text)
