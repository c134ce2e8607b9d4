"""Matches are compared with those of Go."""

import pytest

import rxlisp
from tests.dialects.imports.comparison import check_error, check_match, check_texts

MATCHES = [
    (r"\d\w\s\b.$", "", "٣é\v1a b\n"),
    (r"(?i)\w[^k]\b", "", "ſ\u212aaſk"),
    (r"(?U)a+(a+?)", "", "aaaa"),
    (r"a(?i)(?U)+?b|C", "", "aAaBc"),
    (r"[[:^alpha:]\d-x]\pL\p{^Greek}\Q.*\E\101\x{1F600}", "", "-éa.*A😀"),
    (r"a{,2}b{01}^*", "m", "a{,2}b{01}"),
    (r"(?P<n>a)(?<n>b)", "", "ab"),
    (r"a(?m)+\Q\E*b", "", "aab"),
    (r"\p{LC}+", "i", "\u0345ιΙ"),
    (r"\P{Cased_Letter}[^\p{LC}k][\p{LC}1]+[\p{LC}ι]", "i", "\u0345\u0345ι1\u0345"),
    (r"[^\P{LC}\W]+\p{Ll}", "i", "\u0345ιſK\u0345"),
    # An iteration that matches nothing
    (r"(a*)*b", "", "aab"),
    (r"(a|){2,}b", "", "aaab"),
    (r"(|a)*b", "", "aab"),
    (r"(a*?){2,}b", "", "aab"),
    (r"(|a){1,3}b", "", "aab"),
]


@pytest.mark.parametrize(("regex", "flags", "text"), MATCHES)
def test_a_regex_matches_as_in_go(regex, flags, text):
    check_match("go", regex, flags, text)


@pytest.mark.parametrize(
    "regex",
    [
        r"(a*|b)*",
        r"(?:(a)|(b?))*",
        r"(a||b){2,}$",
        r"(|a|(b))+?$",
        r"(?:^a??|b)+",
        r"(a{0,2}?)+b",
        r"(?:(a)*?){2,}b",
    ],
)
def test_an_iteration_that_matches_nothing_is_treated_as_in_go(regex, backend):
    check_texts("go", regex)


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("a", "(?=b)", "no lookaround"),
        ("(a)", r"\1", "no backreferences"),
        ("a", r"\Z", r"write \z"),
        ("a{", "1001}", "up to 1000"),
        ("b", "(a{40}){40}", "multiply"),
        ("a*", "+", "multiple repeat"),
        ("[", "[:any:]]", "POSIX"),
        ("", r"\p{Alphabetic}", "categories and scripts"),
    ],
)
def test_an_error_points_at_its_cause(before, after, message):
    check_error("go", before, after, "", message)


@pytest.mark.parametrize("regex", [r"(a*?|b)*", b"a"])
def test_what_has_no_exact_equivalent_is_refused(regex):
    with pytest.raises(rxlisp.Untranslatable):
        rxlisp.from_regex(regex, "go")
