"""A regex is written as a person who knows the dialect would write it."""

import sys

import pytest

import rxlisp

SPELLINGS = [
    ('(seq (capture year (= 4 digit)) "-")', "python", r"(?P<year>\d{4})-", ""),
    ('(seq (capture year (= 4 digit)) "-")', "pcre", r"(?<year>\d{4})-", "u"),
    ('(seq (capture year (= 4 digit)) "-")', "js", r"(?<year>\p{Nd}{4})-", "u"),
    ('(seq (capture year (= 4 "%d")) "-")', "lua", "(%d%d%d%d)%-", ""),
    ('(seq (capture year (= 4 "%d")) "-")', "ulisp", "(?<year>%d{4})-", ""),
    (
        "(seq word-boundary (+ word) word-boundary)",
        "js",
        r"(?<![\p{L}\p{N}_])[\p{L}\p{N}_]+(?![\p{L}\p{N}_])",
        "u",
    ),
    ("(ascii word-boundary (+ word) word-boundary)", "python", r"(?a)\b\w+\b", ""),
    ("(ascii word-boundary (+ word) word-boundary)", "js", r"\b\w+\b", "u"),
    ("(ascii word-boundary (+ word) word-boundary)", "lua", "%f[%w_][%w_]+%f[^%w_]", ""),
    ('(seq (capture q (set "\'`")) (*? any) (backref q))', "js", r"(?<q>['`]).*?\k<q>", "su"),
    ('(seq (capture q (set "\'`")) (*? any) (backref q))', "python", "(?s)(?P<q>['`]).*?(?P=q)", ""),
    ('(nocase "select" (+ "[a-z]"))', "python", "(?i)select[a-z]+", ""),
    ('(nocase "select")', "js", "select", "iu"),
    ('(seq "OK:" (nocase "select"))', "pcre", "OK:(?i:select)", "u"),
    ('(seq "X" (nocase "ab"))', "js", "X[Aa][Bb]", "u"),
    ('(seq line-start "#" (* nonl) line-end)', "python", "(?m)^#.*$", ""),
    ('(seq line-start "#" (* nonl) line-end)', "pcre", "(?m)^#.*$", "u"),
    ("(seq start (+ hex) end)", "pcre", r"^[0-9A-Fa-f]+\z", ""),
    ('(* "a")', "pcre", "a*", "u"),
    ('(unicode "Greek")', "js", r"\p{Script=Greek}", "u"),
    ('(not (unicode "Greek"))', "pcre", r"\P{sc:Greek}", "u"),
    ('(minus (unicode "L") (unicode "Greek"))', "js", r"[^\P{L}\p{Script=Greek}]", "u"),
    ('(minus word digit "_")', "python", r"[^\W\d_]", ""),
    ('(set (range "A" "Z") "@-")', "python", "[@A-Z-]", ""),
    ('"a/b"', "js", r"a\/b", "u"),
    ("(seq)", "js", "(?:)", "u"),
    ('(seq (capture nil start (* "%s")) (*? any) (or "a" "b") end)', "lua", "^(%s*).-[ab]$", ""),
    ('(seq (capture year (= 4 "%d")) "-")', "go", r"(?P<year>\d{4})-", ""),
    ('(seq line-start (+ hex) "/" any end)', "ruby", r"(?m)^\h+\/.\z", ""),
    ('(seq start (* nonl) (unicode "Greek") soft-end)', "java", r"(?d)^.*\p{IsGreek}$", ""),
    ('(regex js "\\\\bselect\\\\b" "i")', "js", r"\bselect\b", "i"),
    ('(regex js "\\\\bselect\\\\b" "i")', "pcre", r"(?i)\bselect\b", ""),
    ('(seq (+ "%d") (not-ahead "%d"))', "lua", "%d+%f[%D]", ""),
    ('(seq (** 1 3 "a") (+? "b") (>= 2 "c"))', "lua", "aa?a?bb-cc+", ""),
]


@pytest.mark.parametrize("pattern, dialect, source, flags", SPELLINGS)
def test_a_pattern_is_spelled_plainly(pattern, dialect, source, flags):
    assert rxlisp.to_regex(pattern, dialect) == (source, flags)


@pytest.mark.parametrize(
    "dialect, regex, flags",
    [
        ("python", r"(?i)\b(?P<w>\w+)\s+(?P=w)\B[^\d,]*?(?(1)a|b)$", ""),
        ("python", rb"(?m)^\xff\w+", ""),
        ("pcre", r"\b\w+\s\h(?:ab)*+\K(?|(a)|(b))\((?:[^()]|(?R))*\)", "u"),
        ("js", r"^\w+\s\B(?:(a)|b)*(?<=a+).\1$", "u"),
        ("js", r"^select \w+ .*$", "im"),
        ("pcre", "(?m)^$", "u"),
        ("go", r"(?i)^\w+\s\b(?P<key>\p{Greek}+?)$", ""),
        ("ruby", r"(?i)^class\s\b(?<p>\((?:[^()]|\g<p>)*\))\h++$", ""),
        ("java", r"(?im)^\bfoo\B.\s\h(?<n>a++)\k<n>$", ""),
        ("lua", "^%f[%w](%a+)()%b()[^%d%s]-%1$", ""),
        ("ulisp", "<(%S+).*?(?:/>|>.*?</%1>)", ""),
    ],
)
def test_a_plain_regex_comes_back_as_it_was(dialect, regex, flags):
    form = rxlisp.from_regex(regex, dialect, flags)
    source, written_flags = rxlisp.to_regex(form, dialect, binary=isinstance(regex, bytes))
    assert (source, written_flags) == (regex, flags)


def test_python_gets_atomic_groups_only_if_it_has_them():
    expected = "a++b" if sys.version_info >= (3, 11) else "a+(?!a)b"
    assert rxlisp.to_regex('(seq (atomic (+ "a")) "b")').source == expected


@pytest.mark.parametrize(
    "regex, source",
    [
        ("a{1,40}", "a" + "a?" * 39),  # nothing after it can fail
        (r"^a{3,20}\Z", "^aaa" + "a?" * 17 + "$"),
        ("(?:a{1,4}:){7}!", "aa?a?a?:" * 7 + "!"),
        ("(?:a?b?,){30}", "a?b?," * 30),
        ("(?:a+,){30}", "a+," * 30),
        ("(?ai)(?:ababababab){9999}", "[Aa][Bb]" * 5 * 9999),
        ("(?:^){3}(?:(?:ab){3}c){4}", "^" + "abababc" * 4),
    ],
    ids=lambda value: value[:30],
)
def test_lua_gets_counts_written_out_where_that_is_harmless(regex, source):
    assert rxlisp.to_regex(rxlisp.from_regex(regex), "lua").source == source


@pytest.mark.parametrize("regex", [r"\X", r"^(\X{2})a\X+", r"(?i)hello\X"])
@pytest.mark.parametrize("short", [False, True])
def test_pcre_gets_its_grapheme_cluster_back(regex, short):
    assert rxlisp.to_regex(rxlisp.from_regex(regex, "pcre", "u", short=short), "pcre") == (regex, "u")
