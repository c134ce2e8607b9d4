"""Matches are compared with those of Ruby."""

import pytest

import rxlisp
from rxlisp.dialects.reading.posix import POSIX_NAMES
from rxlisp.dialects.ruby.folds import folding_long
from tests.dialects.imports.comparison import check_error, check_match, check_texts, compare
from tests.dialects.imports.generators import ASCII_TEXT, WIDE_TEXT

MATCHES = [
    (r"^.$\n^", "", "a\nb\nc\n"),
    (r"a.\h\Z", "m", "a\nF\n"),
    (r"\w\b(?u:\w)(?a:\b)", "", "aé a²"),
    (r"[a-z&&[^aeiou]][[:upper:]\d]", "", "aÉbÉ"),
    (r"a{2}+b{2}?c{,2}d{,}", "", "aaaacd{,}"),
    (r"a(?i)b|c", "", "aCc"),
    (r"(a)(?<n>b)(c)\k<n>(?(<n>)d|e)", "", "abcbd"),
    (r"(?<n>a)(?<n>ab)\k<n>", "", "aabaab"),
    (r"(a|b\1)+", "", "aba"),
    (r"\xc3\xa9\u{61 62}+\C-a\y", "", "éabb\x01y"),
    (r"a\Kb\R", "", "ab\r\n"),
    ("a*(?#note)?b+#note\n+b?", "x", "aabb"),
    ("[[:a:b:]]", "", "[]"),
    # Calls
    (r"(?<d>\d+)\.\g<d>", "", "1.23"),
    (r"(?<d>\d){0}\g<d>-\g<d>", "", "1-2"),
    (r"(?<p>\((?:a|\g<p>)*\))", "", "((a)a)"),
    # One character that equals several
    ("class first", "i", "claß ﬁrﬆ"),
    ("maße", "i", "MASSE"),
    ("cla s # note\n s+", "ix", "claßclass"),
    (r"s(?:s)|s\x73", "i", "ßss"),
    (r"st{1}|f{1}i|af{1}f|b{1}+", "i", "ﬆﬁaﬀbb"),
    (r"s{2}f{2,3}(?:s(?:)){2}", "i", "ßﬀfssßﬀß"),
    (r"(?<=(?:a|bc){1})d", "", "adbcd"),
    (r"\A[ßa]\z|[[:alpha:]]+!", "i", "ǰj\u030c!ss"),
    (r"\A[\W]\z", "i", "fﬁ"),
    (r"[\w][a-z]", "i", "ſ\u212aaſ"),
]


@pytest.mark.parametrize(("regex", "flags", "text"), MATCHES)
def test_a_regex_matches_as_in_ruby(regex, flags, text):
    check_match("ruby", regex, flags, text)


@pytest.mark.parametrize("name", POSIX_NAMES)
def test_a_posix_class_takes_the_same_characters(name):
    for regex in (f"[[:{name}:]]", f"(?a)[[:{name}:]]", f"\\p{{{name}}}"):
        assert compare("ruby", regex, "", [*ASCII_TEXT, *WIDE_TEXT, "$"]) == "same"


@pytest.mark.long
def test_every_character_that_folds_to_several_is_known():
    assert set(folding_long()) == {code for code in range(0x110000) if len(chr(code).casefold()) > 1}


@pytest.mark.parametrize(
    "regex",
    [
        r"(?:(a*)b?)*",
        r"(?:b(a?)+)+",
        r"(?:b(a?){3,})+",
        r"(?:(a*?)|b){2,3}$",
        r"(|a){2,3}?$",
        r"(|a){0,2}b",
        r"(|a){1,3}b",
        r"(a?){2}+",
        r"(?:^|a){2}$",
        r"(?:^|[ab]){2}$",
        r"(?:^|a){2,}$",
        r"(?:^|[ab]){2,}$",
    ],
)
def test_an_iteration_that_matches_nothing_is_treated_as_in_ruby(regex, backend):
    check_texts("ruby", regex)


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("(?<n>a)", r"\1", "only by name"),
        ("a", "(?<=b+)", "fixed width"),
        ("a", "(?<=(?a:b|cd))", "fixed width"),
        ("(?<=", "(?=a))", "no lookahead"),
        ("a", r"\xe9", "UTF-8"),
        ("(?<n>a|", r"\g<n>b)", "never end"),
        ("[", "[:alpha::]]", "POSIX"),
        ("(?<n>", r"\g<n>{0}a)", "never end"),
        ("a{", "100001}", "up to 100,000"),
    ],
)
def test_an_error_points_at_its_cause(before, after, message):
    check_error("ruby", before, after, "", message)


@pytest.mark.parametrize(
    "regex",
    [
        "(?~a)",
        "(?<n>a)(?(<1>)b)",
        r"(a)\k(?#)<1>",
        r"\X",
        r"(a)\g<1>?",
        r"(?<n>a)\k<n+0>",
        r"([ab]|){2}",
        r"\p{InThai}",
    ],
)
def test_what_has_no_exact_equivalent_is_refused(regex):
    with pytest.raises(rxlisp.Untranslatable):
        rxlisp.from_regex(regex, "ruby")
