"""Matches are compared with those of PCRE2 itself."""

from itertools import product

import pytest

import rxlisp
from rxlisp import oracles as engines
from rxlisp.dialects.reading.posix import POSIX_NAMES
from tests.dialects.imports.comparison import check_error, check_match, compare
from tests.dialects.imports.generators import ASCII_TEXT, ASTRAL_TEXT, WIDE_TEXT

MATCHES = [
    # Groups and references
    (r"(?<a>x)(?'b'y)(?P<c>z)\k<a>\k'b'\k{c}\g{a}(?P=b)", "", "xyzxyzxy"),
    (r"(a)(b)\g1\g{2}\g-1\g{ -2 }", "", "ababba"),
    (r"(?:\g{+1}x|(a))+", "", "aax"),
    (r"(?|(a)|(b)(c))(d)\1", "", "bcdb"),
    (r"(?|(y)|(?<n>x))\k<n>(?&n)", "", "xxy"),
    (r"(?<n>a)(?<n>b)\k<n>", "J", "abb aba"),
    (r"(?J)(?:(?<n>a)|(?<n>b))(?(n)x)\k<n>", "", "bxb"),
    (r"(a)(?<n>b)", "n", "ab"),
    (r"(?<é>a)\k<é>", "u", "aa"),
    (r"(*atomic:a+)(*pla:b)(*negative_lookbehind:c)", "", "aab"),
    # Calls and conditions
    (r"^((.)(?1)\2|.?)$", "", "abccba"),
    (r"<(?:[^<>]++|(?R))*>", "", "<<a><b>"),
    (r"(?<n>a|b)(?-1)(?+1)(?P>n)\g<n>\g'2'(c)", "", "abcbacc"),
    (r"(?i:(a))(?1)", "", "aA"),
    (r"(?(DEFINE)(?<pair>\d\d))(?&pair):(?&pair)", "", "12:30"),
    (r"((?(R1)a|b(?1)))(?(R)x|y)", "", "bay"),
    (r"(?<R>a)(?(R)b|c)", "", "ab"),
    (r"(?(?!(a))x|ab)(?(?#c)(?<=b)c)", "", "abc"),
    (r"a(*FAIL)|a(*F)|b", "", "ab"),
    # Options and their reach
    (r"(a(?i)b|c)d", "", "CD Cd"),
    (r"a(?^)b(?s-i:.)", "i", "AB\nAb\n"),
    ("a + (?#c) # d\n ?", "x", "aa"),
    (r"(?xx)[a - c]+(?x)[ ]", "", "b "),
    (r"[ ^a]+", "xx", "a ^"),
    (r"(a+)(a+?)(a*+)", "U", "aaaa"),
    (r"a$", "D", "a\n"),
    (r"^$", "m", "a\n"),
    (r"(*UTF)\w+é", "i", "ſkÉ"),
    (r"(*UTF8)\x{100}", "", "Ā"),
    (r"(?aD)\d\w", "u", "٣٣1٣"),
    (r"(*BSR_ANYCRLF)(*NO_JIT)(*LIMIT_MATCH=999)\R", "", "\v\r\n"),
    # Escapes
    (r"\Qa.\E+\Q\E?\E\Q(", "", "a..("),
    (r"[\E^\Q]-\Ea-\Qc\E]", "", "]-bd"),
    (r"\0\07\101\18\o{ 102 }\x4\x{43}\cz\e", "", "\0\aA\x018B\x04C\x1a\x1b"),
    (r"\N{U+e9}\N{2}", "su", "é\nxéxy"),
    (r"\R\n|\Aa\Z\s\z", "", "\r\n"),
    (r"a\Kb", "", "ab"),
    (r"\B", "", ""),
    (r"[[:<:]]a[[:>:]]", "", "aa a"),
    (r"\ba", "u", "\u0301a a"),
    (r"\p{Greek}\p{sc:Greek}\p{ ^ lu }\p{bidi_class=AL}", "u", "\u0342αaا"),
    (r"[k\p{Greek}]+", "iu", "µK\u212aα"),
    (r"(?[ (\w - [a-c]) & !\d ^ [x\]] ])+", "i", "A1xd]"),
    # Repeats and lookbehind
    (r"a{,2}b{ 1, 2 }c{,}", "", "aaabc{,}"),
    (r"(?:()|a){0,3}b", "", "aab"),
    (r"(?=(\1?a))+", "", "aaa"),
    (r"(?<=(a)|(ba))x", "", "bax"),
    (r"(?<=(?:(a)|(ba)))x", "", "bax"),
    (r"(?<=(?:(a)|(ba))(?#c))x", "", "bax"),
    (r"(?<=(a{1,3}?)(?1))x", "", "aaaax"),
    (rb"\h\xe9[[:^ascii:]]\p{Lu}", "i", b"\xa0\xc9\xa0\xe9\xff\xe9"),
]


@pytest.mark.parametrize(("regex", "flags", "text"), MATCHES)
def test_matches_as_pcre2_does(regex, flags, text, backend):
    check_match("pcre", regex, flags, text)


@pytest.mark.parametrize(("options", "flags"), [("", "u"), ("", "iu"), ("(*UTF)", "i"), ("(?aT)", "u")])
def test_classes_hold_what_they_hold_in_pcre2(options, flags):
    classes = [f"[[:{name}:]]" for name in POSIX_NAMES]
    classes += [rf"\{letter}" for letter in "dswhvN"] + [
        rf"\p{{X{name}}}" for name in ("an", "sp", "uc", "wd")
    ]
    characters = list(ASCII_TEXT + WIDE_TEXT + ASTRAL_TEXT + "$\x7f\u061c\u2066Ａｇ²€")
    assert {compare("pcre", options + each, flags, characters) for each in classes} == {"same"}


def test_grapheme_clusters_end_where_they_do_in_pcre2():
    kinds = "a\r\n\u0301\u200d\u0600\u0903\u1100\u1160\u11a8가각🇦👩"
    texts = list(map("".join, product(kinds, repeat=3)))
    assert {compare("pcre", regex, "u", texts) for regex in (r"\X", r"(?s).\X")} == {"same"}


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("a", "(b", "missing )"),
        ("a", ")", "unbalanced"),
        ("a", "[b", "unterminated"),
        (r"\b", "+", "nothing to repeat"),
        ("a{1}", "{2}", "nothing to repeat"),
        ("a{", "65536}", "65535"),
        ("[a", r"\d-z]", "range"),
        ("a", "[:alpha:]", "inside a set"),
        ("[", "[:alfa:]]", "alfa"),
        ("[", "[.a.]]", "collating"),
        ("a", r"\y", r"\y"),
        ("a", r"\u0041", r"\x{"),
        ("a", r"\x", "hex"),
        ("a", r"\x{100}", "flag u"),
        ("(*UTF)", r"\x{d800}", "no such character"),
        ("a", r"\p{Letter}", "Letter"),
        ("(a)", r"\2", "no group 2"),
        (r"(a)\g{", "-2}", "no group -2"),
        ("(a)", "(?&b)", "no group 'b'"),
        ("(?<", "1a>x)", "group name"),
        ("(?<n>a)(?<", "n>b)", "(?J)"),
        ("(?|(?<m>a)|(?<", "n>b))", "already named"),
        ("(?i", "q)", "'q'"),
        ("(?", "(?:a)b)", "condition"),
        ("(?(DEFINE)a", "|b)", "one branch"),
        ("a", "(*FOO)", "verb"),
        ("(?=", r"\K)", "lookahead"),
        ("a", "(?<=b+)", "bound"),
        ("a", "(?<=(?<=(b))+)", "bound"),
        ("(a", r"(?<=(?1)))", "bound"),
        ("(a(?=", r"(?<=\1)))", "bound"),
        ("((?(DEFINE)", "(?<=(?1))))", "bound"),
        ("a", "(?<=b{1,256})", "255"),
        ("(?[[a]", "[b]])", "operator"),
    ],
)
def test_an_error_points_at_its_cause(before, after, message):
    check_error("pcre", before, after, "", message)


@pytest.mark.parametrize(
    ("regex", "flags"),
    [
        *[
            (f"a(*{verb})b", "")
            for verb in ("ACCEPT", "COMMIT", "PRUNE", "SKIP", "THEN", ":x", "sr:a", "napla:a")
        ],
        *[(f"(*{setting})a", "") for setting in ("CRLF", "ANY", "NOTEMPTY")],
        ("a(?C1)", ""),
        ("(?r)k", "iu"),
        ("(a)(?1(1))", ""),
        ("(?(VERSION>=10)a)", ""),
        ("(a)?(?<=(?(1)a))", ""),
        (r"(?=(?1))(a)\K", ""),
        (b"a", "u"),
    ],
)
def test_what_has_no_exact_equivalent_is_refused(regex, flags):
    engines.run("pcre", regex, flags, [])  # it is valid
    with pytest.raises(rxlisp.Untranslatable):
        rxlisp.from_regex(regex, "pcre", flags)


@pytest.mark.parametrize(("regex", "flags"), [(r"\Ga|b", ""), ("a|b", "A"), (r"(?<=\G.)a", "")])
def test_a_match_can_be_tied_to_where_the_search_began(regex, flags):
    check_match("pcre", regex, flags, "xaab")
