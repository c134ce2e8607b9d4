"""What is written means, in the target's real engine, what the pattern does."""

import itertools
import re
import string
import sys
import unicodedata

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp import oracles as engines
from rxlisp.tree.classes import NAMES
from tests.dialects.writing.differential import TEXT_ONLY, compare, first_difference, ours, theirs

PERL_LIKE = ("python", "pcre", "js", "ulisp")
WITH_BACKREFS = [dialect for dialect in dialects.DIALECTS if dialect != "go"]
IGNORE_DOUBTS = pytest.mark.filterwarnings("ignore::rxlisp.PatternWarning")
SHORT_TEXTS = ["".join(text) for size in range(5) for text in itertools.product("ab", repeat=size)]


def spans(pattern, dialect, texts):
    results = theirs(dialect, *rxlisp.to_regex(pattern, dialect), texts)
    return [found[0].span if found else None for found in results]


def assert_exact(pattern, dialect, texts, binary=False):
    compiled = rxlisp.compile(pattern, binary=binary)
    source, flags = rxlisp.to_regex(compiled, dialect)
    assert first_difference(ours(compiled._tree, texts), dialect, source, flags, texts) is None, source


# Faults that other translators have shipped. The spans are those of CPython, PCRE2 and Node.
SHIPPED = [
    ('(? (? "ab"))', "ab", (0, 2), PERL_LIKE),
    ('(seq (capture nil "test") (? (seq)))', "x", None, dialects.DIALECTS),
    ('(seq (capture nil "a") (backref 1) "0")', "aa0", (0, 3), WITH_BACKREFS),
    ('(set "a^")', "b", None, dialects.DIALECTS),
    ('(set "a-c")', "b", None, dialects.DIALECTS),
    ('(seq start "abc" end)', "abc\n", None, dialects.DIALECTS),
    ('(seq (? (capture nil "a")) "b" (backref 1))', "b", None, ("python", "pcre", "ulisp")),
]


@IGNORE_DOUBTS
@pytest.mark.parametrize(
    "pattern, text, span, dialect", [(*case, dialect) for *case, targets in SHIPPED for dialect in targets]
)
def test_faults_of_other_translators_are_not_repeated(pattern, text, span, dialect):
    assert spans(pattern, dialect, [text]) == [span]


REPEATS = [
    ["repeat", *counts, greedy]
    for counts in [(0, 1), (0, None), (1, None), (1, 2)]
    for greedy in (True, False)
]


@pytest.mark.parametrize("dialect", PERL_LIKE)
@pytest.mark.parametrize("body", ["a", "ab", ["or", "a", "b"], ["seq"], ["start"], ["ahead", "a"]], ids=str)
def test_a_quantifier_never_joins_the_one_before_it_or_takes_the_wrong_item(body, dialect):
    for outer, inner in itertools.product(REPEATS, repeat=2):
        pattern = ["seq", "b", [*outer, [*inner, body]]]
        try:
            assert_exact(pattern, dialect, SHORT_TEXTS[1::2])
        except rxlisp.Untranslatable:
            assert inner[1] == 0 and not inner[3], "only a lazy body that can be empty meets the loop rules"


@pytest.mark.parametrize("dialect", WITH_BACKREFS)
@pytest.mark.parametrize(
    "after", ["0", ["+", "7"], ["set", "1"], ["seq", ["seq"], ["nocase", "12"]]], ids=str
)
@pytest.mark.parametrize("group", [1, 9])
def test_a_digit_never_joins_a_backreference(group, after, dialect):
    pattern = ["seq", *[["capture", None, "a"]] * 12, ["backref", group], after]
    assert any(spans(pattern, dialect, ["a" * 13 + digits for digits in ("0", "7", "12")]))


@pytest.mark.parametrize("dialect", ["python", "pcre", "js"])
def test_a_character_code_never_joins_a_digit_and_a_high_reference_is_not_octal(dialect):
    pattern = ["seq", *[["capture", None, "a"]] * 12, ["backref", 12], "0", ["lit", "\x001\x01f\u2028a"]]
    assert spans(pattern, dialect, ["a" * 13 + "0\x001\x01f\u2028a"]) == [(0, 20)]


@pytest.mark.parametrize("dialect", dialects.DIALECTS)
@pytest.mark.parametrize("binary", [False, True])
def test_every_character_can_be_literal(dialect, binary):
    if binary and dialect in TEXT_ONLY:
        with pytest.raises(rxlisp.Untranslatable, match="only text"):
            rxlisp.to_regex('"a"', dialect, binary=True)
        return
    text = "".join(map(chr, range(256))) + "a{2}(?:[:a:])" + ("" if binary else "\u0301\u2028😀")
    subject = text.encode("latin-1") if binary else text
    source, flags = rxlisp.to_regex(["lit", text], dialect, binary=binary)
    assert isinstance(source, type(subject))
    assert theirs(dialect, source, flags, [subject])[0][0].span == (0, len(text))


@IGNORE_DOUBTS
@pytest.mark.filterwarnings("error::FutureWarning")
@pytest.mark.parametrize("dialect", dialects.DIALECTS)
def test_special_characters_are_plain_members_of_a_set(dialect):
    texts = list(string.printable)
    for members in itertools.combinations("^-]\\[%,.:&a", 3):
        for form in ("set", "not"):
            pattern = [form, "".join(members)]
            wanted = [(0, 1) if (text in members) == (form == "set") else None for text in texts]
            if dialect == "python":
                re.compile(rxlisp.to_regex(pattern).source)  # it must not warn of a nested set
            assert spans(pattern, dialect, texts) == wanted, pattern


@pytest.mark.parametrize("dialect", dialects.DIALECTS)
def test_special_characters_can_end_a_range(dialect):
    texts = list(string.printable)
    for first, last in itertools.combinations("\0%-9[\\]^z", 2):
        wanted = [(0, 1) if first <= text <= last else None for text in texts]
        assert spans(["range", first, last], dialect, texts) == wanted, (first, last)


@pytest.mark.parametrize("dialect", [*PERL_LIKE, "ruby", "java"])
@pytest.mark.parametrize(
    "position, regex",
    [
        ("start", r"\A"),
        ("end", r"\Z"),
        ("soft-end", "$"),
        ("line-start", "(?m:^)"),
        ("line-end", "(?m:$)"),
        ("word-boundary", r"\b"),
        ("not-word-boundary", r"\B"),
        ("(not-ahead word-boundary)", r"(?!\b)"),
        ("(ascii word-boundary)", r"(?a:\b)"),
        ("(ascii not-word-boundary)", r"(?a:\B)"),
    ],
)
def test_positions_hold_just_where_they_do_in_re(position, regex, dialect):
    texts = [
        "".join(text) for size in range(3) for text in itertools.product("a\n\r\u2028é😀\u0301", repeat=size)
    ]
    around = [("", "", ""), ("any", "", "."), ("", "any", "."), ('"a"', "", "a"), ("", '"\\n"', "\n")]
    for before, after, spelled in around:
        reference = re.compile(f"(?s){spelled * bool(before)}{regex}{spelled * bool(after)}")
        wanted = [match and match.span() for match in map(reference.search, texts)]
        assert spans(f"(seq {before} {position} {after})", dialect, texts) == wanted, (before, after)


# Characters that Unicode 3.2 had and that have kept their category, so that every engine knows them alike.
OLD_CHARACTERS = "".join(
    char
    for char in map(chr, [*range(0x3100), *range(0xFE00, 0x10500)])
    if unicodedata.ucd_3_2_0.category(char) == unicodedata.category(char) != "Cn" and char not in "ʕჼ"
)


@pytest.mark.parametrize(
    "dialect",
    [
        "python",
        "pcre",
        "js",
        *(pytest.param(name, marks=pytest.mark.long) for name in ("go", "ruby", "java")),
    ],
)
@pytest.mark.parametrize(
    "chars",
    [
        *NAMES,
        *['(unicode "Lu")', '(unicode "Greek")', '(unicode "LC")', "(ascii word)", "(ascii space)"],
        *[
            "(not word space)",
            "(minus word digit)",
            '(and alpha (unicode "Greek"))',
            "(set (not word) digit)",
        ],
        *['(nocase "[a-z]")', '(nocase (not "k"))', "(nocase word)", '(nocase (unicode "Ll"))'],
        *[
            '(folding upper (nocase "[a-zµ]"))',
            '(folding simple (nocase "[a-zß]"))',
            '(ascii (nocase "[a-zé]"))',
        ],
    ],
)
def test_a_class_takes_just_the_same_characters(chars, dialect):
    pattern = rxlisp.compile(f"(+ {chars})")
    found = engines.run(dialect, *rxlisp.to_regex(pattern, dialect), [OLD_CHARACTERS], "all")[0]
    assert [each.text for each in found] == pattern.findall(OLD_CHARACTERS)


# Each needs a rewrite for at least one target, and none may be refused.
REWRITTEN = [
    ("python", r"(a*)?b"),
    ("python", r"(a*)??b"),
    ("python", r"(?:a*b?)*a"),
    ("python", r"(?:(a)b?){2}\1"),
    ("python", r"(a)|b\1"),
    ("python", r"(a)(?(1)b|(a))"),
    ("python", r"a*+b?+a{1,2}+"),
    ("python", r"(?>a|ab|b)b"),
    ("python", r"(?:a++|ba)*+b"),
    ("python", r"(?<=(a)|(b))a"),
    ("js", r"(a*)?b"),
    ("js", r"(a*b*)?a"),
    ("js", r"(?:a*?)*"),
    ("js", r"(?:|a){1,3}"),
    ("js", r"\1(a)(b\2)"),
    ("js", r"(?<=a+b)a"),
    ("js", r"(?<!ba?)a"),
    ("js", r"(?<=^a{1,2}|b)b"),
    ("pcre", r"(?(?=a)ab|b)"),
    ("pcre", r"(?(DEFINE)(?<x>a|ab))(?&x)b(?&x)"),
    ("pcre", r"(?|a|(b))"),
    ("pcre", r"(?:a|b?){1,3}b"),
]


@pytest.mark.parametrize("dialect", PERL_LIKE[:3])
@pytest.mark.parametrize("origin, regex", REWRITTEN)
def test_what_a_target_lacks_is_rewritten(origin, regex, dialect):
    assert_exact(["regex", origin, regex], dialect, SHORT_TEXTS)


@pytest.mark.parametrize("dialect", ["python", "pcre"])
@pytest.mark.parametrize(
    "regex, text, span",
    [(r"(a)?b\1", "b", (0, 1)), (r"(a)?b\1", "aba", (0, 3)), (r"^(?:(a)|b)\1$", "b", (0, 1))],
)
def test_an_unset_backreference_of_javascript_still_matches_nothing(regex, text, span, dialect):
    assert spans(["regex", "js", regex], dialect, [text]) == [span]


@pytest.mark.parametrize(
    "pattern",
    [
        '(seq (capture x "a") (? (capture x "b")) (backref x))',
        '(seq (or (capture x "a") (capture x "b") "") (if x "a" "b"))',
        '(seq "a" keep "b")',
        '(seq "a" (? (recurse 0)) "b")',
        '(seq (capture x "a" (if (recursing x) "b" (recurse x))))',
        '(seq (branch-reset (capture nil "a") (capture nil "b")) (backref 1))',
        '(seq (? (capture x "a")) (not-behind (if x "b")) "b")',
        '"%bab"',
        '(seq "b" (capture nil "%bab"))',
    ],
)
def test_pcre_takes_the_forms_that_only_it_has(pattern):
    assert_exact(pattern, "pcre", SHORT_TEXTS)


@pytest.mark.parametrize("dialect", PERL_LIKE[:3])
@pytest.mark.parametrize("regex", [r"\b(\w+) \1\b", r"<([a-z]+)>.*<\/\1>"])
def test_a_caseless_backreference_keeps_the_rule_of_javascript(regex, dialect):
    texts = ["ask ASK", "ask aſk", "ask as\u212a", "<k>😀</K>", "<k></\u212a>", "<s>😀\n</s>"]
    wanted = [found[0].span if found else None for found in engines.run("js", regex, "i", texts)]
    assert spans(["regex", "js", regex, "i"], dialect, texts) == wanted


@pytest.mark.parametrize("pattern", ["(not-ahead any)", "(seq (not-behind any) (not-ahead start))"])
def test_javascript_never_matches_inside_a_character(pattern):
    assert_exact(pattern, "js", ["😀", "a😀b"])


@pytest.mark.parametrize("form, span", [("set", (0, 1)), ("not", None)])
def test_pcre_keeps_a_range_that_runs_on_from_latin_1(form, span):
    assert spans([form, ["range", "a", "\u0500"], "😀😂😄😆😈😊😌"], "pcre", ["Σ"]) == [span]


def test_javascript_keeps_lone_surrogates_apart():
    source, _ = rxlisp.to_regex(["lit", "\ud83d\ude00"], "js")
    assert engines.run("js", source, "u", ["😀"]) == [[]]


@pytest.mark.parametrize(
    "regex, text",
    [
        (r"(?a:\W)x\w", "éxé"),
        (r"(?a:[^\d])\d", "٣٣"),
        ("(?i)[𐐀x]", "𐐀"),
        ("(?i)𐐀|x", "𐐀"),
        ("(?:a|ab){2}+", "aba"),
    ],
)
def test_the_faults_of_re_are_steered_around(regex, text):
    if "+" in regex and sys.version_info < (3, 11):
        pytest.skip("re has no atomic groups before Python 3.11")
    assert spans(["regex", "python", regex], "python", [text]) == [(0, len(text))]


@pytest.mark.parametrize(
    "regex", [rb"(?L)\b\w+[\w-]\d", rb"(?Li)a[^b-c]\s.(a)\1", rb"(?L:\w)\w", rb"(?i)\xe9[^a]"]
)
def test_bytes_and_the_locale_survive(regex):
    texts = [b"ab-1", b"Ad \xe9aA", b"\xe9b", b"\xc9b", b"aB \naa"]
    pattern = rxlisp.compile(rxlisp.from_regex(regex), binary=True)
    assert engines.run("python", *rxlisp.to_regex(pattern), texts) == engines.run("python", regex, "", texts)


@pytest.mark.parametrize("dialect", [each for each in dialects.DIALECTS if each not in ("rx", "emacs")])
@pytest.mark.parametrize(
    "seeds", [range(100), pytest.param(range(100, 1000), marks=pytest.mark.long)], ids=str
)
def test_random_trees_mean_the_same(dialect, seeds):
    tally = compare(dialect, seeds)
    assert tally.differences == []
    assert tally.compared > (0.45 if dialect == "go" else 0.6) * len(seeds)


def test_a_grapheme_cluster_means_the_same_in_pcre():
    texts = ["e\u0301x", "\r\n", "🇫🇷🇩🇪", "👩\u200d👩x", "\u1100\u1161\u11a8", ""]
    assert_exact(["regex", "pcre", r"(\X)\X?", "u"], "pcre", texts)


@pytest.mark.parametrize("regex", ["(?iu)class", "(?i)s{2}|f[i]", "(?i)aß+", r"(?i)\w[^\d]\S"])
def test_ruby_never_takes_one_character_for_several(regex):
    assert_exact(["regex", "python", regex], "ruby", ["claß", "CLASS", "ß", "ﬁ", "ass", "aẞ", "ssss", "ßßßß"])


@pytest.mark.parametrize("regex", ["(?:(a)b)*ab", "(?:(a)*b)*", "(?!(a))[ab]", "()*b"])
def test_java_keeps_no_capture_from_a_path_that_failed(regex):
    assert_exact(["regex", "python", regex], "java", SHORT_TEXTS)


@pytest.mark.parametrize(
    "regex", [r"\ba", "(?<=^.)a", r"(?a)(?<!^)(?!\Z)", "(?<!𐐀)a", r"(?as)(?<!^)(?<!\w)."]
)
def test_java_never_sees_half_of_a_character(regex):
    assert_exact(["regex", "python", regex], "java", ["𐐀a", "😀a", "😀"])


@pytest.mark.parametrize("regex", ["a+(?!a)", "(a)(?=[b,])", "(?<![ab])(a+)", r"a(?=[b\0]|\Z)", "(?<=b)a"])
def test_a_lookaround_that_a_frontier_can_say_is_written_in_lua(regex):
    assert_exact(["regex", "python", regex], "lua", [*SHORT_TEXTS, "a\0", "\0a"])


@pytest.mark.parametrize("regex", ["a(?=a)", "a(?![b])", "a*(?=b)", r"a(?=b|\Z)", "a(?=bb)"])
def test_any_other_lookaround_is_refused_in_lua(regex):
    with pytest.raises(rxlisp.Untranslatable, match="no lookaround"):
        rxlisp.to_regex(["regex", "python", regex], "lua")


@pytest.mark.parametrize("regex", [r"(?m)\n(x?)\1^b", r"(?a)(x?)\1\bb"])
def test_ruby_judges_a_position_rightly_after_an_empty_backreference(regex):
    assert_exact(["regex", "python", regex], "ruby", ["\nb", "ab", "a b"])


@pytest.mark.parametrize("repeat", ["+?", "repeat 1 3 nil"])
def test_an_atomic_lazy_repeat_stops_after_its_first_iteration(repeat):
    assert_exact(f'(atomic ({repeat} (or "ab" "a")))', "js", ["abab", "aab", "b"])


def test_alternatives_inside_a_branch_reset_keep_their_numbers():
    assert_exact('(branch-reset (or (capture nil "a") (capture nil "b")) (capture nil "c"))', "pcre", "abc")
