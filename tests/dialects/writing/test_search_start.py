"""`search-start` and the real engines, over all the matches in a text."""

import pytest

import rxlisp
from rxlisp import oracles as engines
from rxlisp.oracles import Found

TEXTS = ["", "aab", "baa", "abab,ab", "a,aa,b", "a😀a", "ababab"]
LEADING = [
    '(seq search-start "[ab]")',
    '(or (seq search-start "a") (capture nil search-start any))',
    '(nocase (not-ahead ",") search-start (+? (set "A")))',
]
ELSEWHERE = [
    '(seq (or search-start ",") "a")',
    "(seq (not-ahead search-start) any)",
    '(seq (behind search-start "[ab]") any)',
    '(+ search-start "a")',
]


def spans(matches):
    return [[each.span for each in found] for found in matches]


def ours(pattern):
    return spans([map(Found.of, pattern.finditer(text)) for text in TEXTS])


@pytest.mark.parametrize(
    ("dialect", "pattern"),
    [("js", each) for each in LEADING]
    + [(dialect, each) for dialect in ("pcre", "ruby", "java") for each in LEADING + ELSEWHERE],
)
def test_it_is_written_and_read_as_the_engine_has_it(dialect, pattern):
    source, flags = rxlisp.to_regex(pattern, dialect)
    expected = spans(engines.run(dialect, source, flags, TEXTS, "all"))
    assert ours(rxlisp.compile(pattern)) == expected
    assert ours(rxlisp.compile(rxlisp.from_regex(source, dialect, flags))) == expected


@pytest.mark.parametrize("source", ["[ab]", r"a(?R)?b"])
def test_the_flag_a_binds_the_attempt_and_not_a_call(source):
    expected = spans(engines.run("pcre", source, "A", [*TEXTS, "aabbab"], "all"))
    pattern = rxlisp.compile(rxlisp.from_regex(source, "pcre", "A"))
    assert [*ours(pattern), [match.span() for match in pattern.finditer("aabbab")]] == expected


@pytest.mark.parametrize(
    ("dialect", "pattern"),
    [("js", each) for each in ELSEWHERE]
    + [(dialect, LEADING[0]) for dialect in ("python", "go", "lua", "ulisp", "emacs", "rx")],
)
def test_elsewhere_it_is_refused(dialect, pattern):
    with pytest.raises(rxlisp.Untranslatable, match="'search-start'"):
        rxlisp.to_regex(pattern, dialect)
