"""Reading the dialects `emacs` and `rx`. Emacs gives the expected matches."""

import pytest

import rxlisp
from rxlisp import PatternError, Untranslatable, dialects
from rxlisp.chars import emacs as tables
from rxlisp.chars import folding
from rxlisp.chars.charset import CharSet
from rxlisp.dialects.emacs.classes import CLASSES
from rxlisp.tree.limits import MAX_DEPTH
from tests.dialects.emacs import sources
from tests.dialects.emacs.differential import compare, compare_read, matches, read
from tests.support.few_frames import with_few_frames

TEXTS = [
    "",
    "ab",
    "abab-c",
    "a_b $a%",
    "*a+",
    "a^b$c",
    "{2}",
    "aa\nb",
    "int in",
    "Aβ жア",
    "]-^\\",
    "é\x1b(\x01",
]

REGEXES = [
    *(r"\(?:ab\)+\_>", r"\<\w+\>", r"\B.\b", r"\_<.+?\_>", r"\s-\S_", r"\s(\|\s.", r"\`a\|c\'", "^b$"),
    *("*a+", r"\(*a\)", r"x\|+", "^*", "a^b$c", r"\{2\}", "a**", "a+?b", r"a\{,1\}\{2\}", r"\(a\)\1"),
    *("[]-^]+", r"[\]", "[^]a]", "[z-a]", "[^z-a]", "[[:alpha:]-]+", "[[:a]", r"\(a*\)*", r"\(?:a?b*\)*"),
    *(r"\(?3:a\)\(b\)", r"\(?1:b\)\|\(?1:a\)", r"\(?2:b\)\|\(?1:a\)", r"\(?2:a\)\1\|\2"),
]
FORMS = [
    '(rx bol (group (+ (any "a-z" ?_))))',
    '(rx (or "in" "int" (| ?i "")))',
    '(rx (or "in" (seq "int")))',
    '(rx (and "a" any) "." )',
    '(rx (? "a") (?? "b") (\\? "a") ; why\n (opt "b"))',
    '(rx (minimal-match (seq (1+ nonl) (+ "b") (maximal-match (0+ "-")))))',
    r'(rx (any (?a . ?c) "x-z-" ?\] #x5e) (not (in ?\s ?\n)))',
    r'(rx "\u00e9\e" ?\( (or ?\C-a "\^b" "\N{DIGIT ONE}" "\101\x41\ \s"))',
    '(rx (not (or "a" (not (intersection (any "a-z") (not ?c))))))',
    r'(rx (group "a") (regexp "\\1\\|\\(b\\)") (literal "") (group-n 5 anything))',
    "(rx (not (syntax w)) (not-syntax whitespace) (not word-boundary) (not upper))",
    "(rx-to-string '(repeat 1 2 alpha) t)",
    '`(: bow (= 2 (not-char "b")))',
    'bos "a"',
    '(rx (+ (or "a" "" "b")) (* (or "" "")))',
]


@pytest.mark.parametrize("flags", ["", "i"])
@pytest.mark.parametrize(
    ("dialect", "source"), [*(("emacs", s) for s in REGEXES), *(("rx", s) for s in FORMS)]
)
def test_it_matches_as_in_emacs(dialect, source, flags, emacs):
    assert compare_read(dialect, source, flags, TEXTS, by_forms=True) == ("same", None)


@pytest.mark.parametrize(
    ("dialect", "marked", "words"),
    [
        ("rx", '(rx "a" @(eval name))', "only Emacs can run Lisp code"),
        ("rx", "(rx @(literal name))", "only Emacs can run Lisp code"),
        ("rx", "(rx-to-string @form)", "only Emacs can run Lisp code"),
        ("rx", '(rx "a" @point)', "cursor"),
        ("rx", "(rx @(not (category greek)))", "categories"),
        ("rx", '(rx (group-n 2 "a") @(group-n 1 "b"))', "group 1 comes after group 2"),
        ("rx", '(rx "a" @(opt eos))', "repeats what stands before it"),
        ("rx", '(rx @(opt (or "a" "")))', 'drop the ""'),
        ("rx", '(rx @(any "^-a"))', r"takes the \^"),
        ("rx", r'(rx "a" @(regexp "\\|") "b")', "join"),
        ("emacs", r"a@\=", "cursor"),
        ("emacs", r"a@\cg", "categories"),
        ("emacs", r"\(@\(?:b*?\)*\)+", "skips some iterations"),
        ("emacs", r"\(?:a?\)@\{1,\}", "misses some matches"),
    ],
)
def test_what_has_no_exact_meaning_is_refused_at_its_place(dialect, marked, words):
    with pytest.raises(Untranslatable, match=words) as caught:
        rxlisp.from_regex(marked.replace("@", ""), dialect)
    assert caught.value.pos == marked.index("@")


def test_strings_whose_order_depends_on_case_are_refused():
    with pytest.raises(Untranslatable, match="different case"):
        rxlisp.from_regex('(or "A" "ab")', "rx", "i")


@pytest.mark.parametrize(
    ("dialect", "source", "words"),
    [
        ("rx", "(rx my-name)", "unknown rx name 'my-name'; if rx-define"),
        ("rx", "(rx (digit))", "no parentheses"),
        ("rx", "(rx seq)", r"write \(seq"),
        ("rx", '(rx (any "z-a"))', "backwards"),
        ("rx", '(rx (not "ab"))', "set operation"),
        ("rx", '(rx (= "a"))', "whole number"),
        ("rx", "(rx ?ab)", "one character"),
        ("rx", '(rx "a"', "never ends"),
        ("rx", "`(seq ,name)", "comma"),
        ("rx", " ; nothing", "no rx form"),
        ("emacs", r"\(a", "missing"),
        ("emacs", r"\(a\1\)", "has not ended"),
        ("emacs", "[[:vowel:]]", "class name"),
        ("emacs", r"a\{65536\}", "65535"),
        ("emacs", "a\\", "backslash"),
    ],
)
def test_what_emacs_rejects_is_an_error(dialect, source, words, emacs):
    assert compare_read(dialect, source, "", [""]) == ("invalid", None)
    with pytest.raises(PatternError, match=words):
        rxlisp.from_regex(source, dialect)


@pytest.mark.parametrize(("dialect", "source"), [("emacs", b"a"), ("rx", b'"a"'), ("rx", r'"\xe9"')])
def test_bytes_are_refused(dialect, source):
    with pytest.raises(PatternError, match="byte"):
        rxlisp.from_regex(source, dialect)


@pytest.mark.parametrize(("regex", "words"), [(r"\d+", r"\[0-9\]"), (r"\\(a\\)", "Lisp string")])
def test_a_likely_misreading_gets_a_warning(regex, words):
    with pytest.warns(rxlisp.PatternWarning, match=words):
        rxlisp.from_regex(regex, "emacs")


@pytest.mark.parametrize(
    ("dialect", "nest"),
    [("emacs", lambda n: r"\(" * n + "a" + r"\)" * n), ("rx", lambda n: "(group " * n + "?a" + ")" * n)],
)
def test_depth_is_limited_and_takes_no_stack(dialect, nest):
    dialects.write(read(nest(1), dialect, ""), dialect)  # this imports what is needed
    tree = with_few_frames(read, nest(MAX_DEPTH), dialect, "")
    assert nest(MAX_DEPTH).replace("?a", '"a"') in with_few_frames(dialects.write, tree, dialect)[0]
    with pytest.raises(PatternError, match="nested more than"):
        read(nest(100_000), dialect, "")


def test_a_form_works_in_a_file_among_other_captures():
    pattern = rxlisp.compile('(seq (capture n "%d") (regex rx "(rx (group alpha) (backref 1) eow)"))')
    assert pattern.search("1aab 2bb").groups() == ("2", "b")


@pytest.mark.parametrize("dialect", ["emacs", "rx"])
@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 1200), marks=pytest.mark.long)], ids=str)
def test_random_sources_mean_the_same(dialect, seeds, emacs):
    counts, differences = compare("read", dialect, seeds)
    assert differences == []
    assert counts["same"] > 0.7 * len(seeds)


@pytest.mark.long
def test_words_end_between_the_same_scripts(emacs):
    kinds = [chars for name, chars in tables.classes().items() if "script-" in name or "category-" in name]
    codes = {code for chars in kinds for pair in chars.ranges()[:2] for code in pair}
    alike = {(code < 256, *(code in chars for chars in kinds)): code for code in codes}
    samples = [chr(code) for code in alike.values() if not 0xD800 <= code < 0xE000]
    texts = [one + other for one in samples for other in [*samples[::7], one, "あ", "ア", "\u0301", "中"]]
    assert matches(rxlisp.compile(["regex", "emacs", r".\B"]), texts) == emacs("emacs", r".\B", "", texts)


@pytest.mark.long
@pytest.mark.parametrize("flags", ["", "i"])
def test_classes_hold_the_same_characters(flags, emacs):
    text = "".join(map(chr, [*range(0x530), *range(0x2000, 0x2065), 0x212A, 0x3000, 0x10400]))
    for regex in [*(f"[[:{name}:]]+" for name in CLASSES), *(rf"\s{code}+" for code in "-._()\"\\'")]:
        found = rxlisp.compile(["regex", "emacs", regex, flags]).finditer(text)
        assert [each.span() for each in found] == [
            each.span for each in emacs("emacs", regex, flags, [text], "all")[0]
        ]


def test_case_is_folded_alike(emacs):
    text = "kK\u212asSſiIİıσςΣßẞµμΜ\u0390\u1fd3\ufb05\ufb06ǄǅǆΩω\u2126𐐀𐐨"
    for char in text:
        found = emacs("emacs", char, "i", [text], "all")[0]
        assert folding.close(CharSet.of(char), "emacs") == CharSet.of("".join(each.text for each in found))


@pytest.mark.long
def test_nearly_every_form_in_emacss_own_sources_is_read(emacs):
    counts, differences = sources.survey()
    if not counts:
        pytest.skip("Emacs's Lisp sources are not installed; Debian's package is emacs-el")
    assert differences == []
    assert counts["read"] >= 0.95 * counts.total()
