"""Valid regexes that are likely to mean something else than their authors think."""

import warnings

import pytest

import rxlisp
from rxlisp import dialects, oracles


def doubts(regex, dialect, flags=""):
    heard = []
    dialects.read(regex, dialect, flags, on_doubt=heard.append)
    return heard


@pytest.mark.parametrize(
    ("regex", "code", "start", "fix"),
    [
        ("[[:digit:]]+", "posix-class", 1, "write [0-9]"),
        ("a[^_[:space:]]", "posix-class", 4, r"write \s in its place"),
        ("[[:^xdigit:]]", "posix-class", 1, "write [^0-9A-Fa-f]"),
        ("a[:alpha:]", "posix-class", 1, "write [A-Za-z]"),
        ("[[:<:]]a", "posix-class", 1, r"write \b"),
        (r"\<foo\>", "word-edge", 0, r"write \b"),
        (r"(a|b)+\> c", "word-edge", 6, r"write \b"),
        (r"x \<[a-z]", "word-edge", 2, r"write \b"),
        ("[a-z&&[^aeiou]]", "set-operator", 4, "lookahead"),
        (r"\d{1, 3}", "spaced-count", 2, "write {1,3}"),
    ],
)
def test_syntax_that_python_does_not_have_is_doubted(regex, code, start, fix):
    (doubt,) = doubts(regex, "python")
    assert (doubt.code, doubt.where.start) == (code, start)
    assert fix in doubt.message.partition("; ")[2]


@pytest.mark.parametrize(
    "regex",
    [
        *(r"\[:digit:]", r"[\[:digit:]]", "[[:]", "[::]", "[[:other:]]", "<a>", r"\\<a", r"[\<\>]", "[&&]"),
        *(r"\<b\>.*\</b\>", r"a \<\= b", r"\<\<a", r"-\>", "a{1,3}", r"\{1, 3}", "{ a }", "(?#[[:digit:]])"),
    ],
)
def test_what_only_resembles_such_syntax_is_not(regex):
    assert doubts(regex, "python") == []


@pytest.mark.parametrize(
    ("dialect", "regex", "text", "start"),
    [
        ("pcre", r"\xe2\x82\xac", "5€", 0),
        ("pcre", r"^[a-z\x80-\xff]+$", "aπ", 5),
        ("pcre", r"\303\251", "é", 0),
        ("pcre", "^é+$", "éé", 1),
        ("pcre", "^[éè]$", "é", 1),
        ("pcre", r"^\p{L}+$", "é", 1),
        ("pcre", r"^\X$", "é", 1),
        ("lua", "^é+$", "éé", 1),
        ("lua", "^a[\x80-\xff]+$", "aπ", 3),
        ("lua", "%b«»", "«a»", 0),
    ],
)
def test_a_regex_whose_engine_would_see_bytes_is_doubted(dialect, regex, text, start):
    with pytest.warns(rxlisp.PatternWarning, match="sees bytes.*; .* as bytes") as caught:
        pattern = rxlisp.compile(rxlisp.from_regex(regex, dialect))
    assert len(caught) == 1 and [doubt.where.start for doubt in doubts(regex, dialect)] == [start]
    source = regex.encode("latin-1") if "\x80" in regex else regex
    assert bool(pattern.search(text)) != bool(oracles.run(dialect, source, "", [text])[0])


@pytest.mark.parametrize(
    ("dialect", "regex", "flags"),
    [
        *[("pcre", regex, "") for regex in ("café s+", "(?:é)+", r"[^\x00-\x7f]\h", b"\xe2+", "(*UTF)é+")],
        ("pcre", r"[é\xe8]+\pL", "u"),
        ("pcre", "[a]+ # é", "x"),
        ("lua", "(é)%d+", ""),
        ("lua", "é+".encode(), ""),
    ],
)
def test_a_regex_that_means_the_same_in_bytes_is_not(dialect, regex, flags):
    assert doubts(regex, dialect, flags) == []


def test_the_replacement_for_re_has_no_doubts():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert rxlisp.re.search(r"(?#rare)\<a\>[:digit:]", "<a>d")
