"""Writing the dialects `emacs` and `rx`. Emacs says what each export matches."""

import itertools
import string

import pytest

import rxlisp
from rxlisp import Untranslatable, dialects
from tests.dialects.emacs.differential import compare, matches

BOTH = pytest.mark.parametrize("dialect", ["emacs", "rx"])
TEXTS = ["", *map("".join, itertools.product("ab", repeat=3)), "a", "Ab\nb", "k\u212a", "a-b_c", "a^$", "é"]


@pytest.mark.parametrize(
    ("form", "regex"),
    [
        ('(rx bol (group (+ (any "_a-z"))) eol)', r"^\([_a-z]+\)$"),
        ('(rx bos (or "cat" "dog") (opt "s") (** 2 3 digit) eos)', r"\`\(?:cat\|dog\)s?[0-9]\{2,3\}\'"),
        ("(rx word-start (+? wordchar) symbol-end)", r"\<\w+?\_>"),
        ('(rx (any alnum "_") (not space) (syntax symbol) nonl)', r"[[:alnum:]_][^[:space:]]\s_."),
        (
            '(rx (or (group "a") (group-n 1 "b")) (group-n 4 ".") (backref 4))',
            r"\(?:\(a\)\|\(?1:b\)\)\(?4:\.\)\4",
        ),
    ],
)
def test_what_an_emacs_user_wrote_comes_back(form, regex):
    for source, dialect in ((form, "rx"), (regex, "emacs")):
        pattern = rxlisp.from_regex(source, dialect)
        assert [rxlisp.to_regex(pattern, each) for each in ("rx", "emacs")] == [(form, ""), (regex, "")]


@BOTH
@pytest.mark.parametrize(
    "source",
    [
        '(or "a" "ab")',
        '(? (or "a" ""))',
        '(+? (or "ab" "a" ""))',
        '(+ "ab")',
        '(seq (* (or "ab" "ab")) end)',
        '(seq (repeat 1 3 nil (capture x "[ab]")) end)',
        '(seq (repeat 2 nil nil "a") "b")',
        '(>= 2 (? "a"))',
        '(seq "a" (* start) (? line-end) "b")',
        '(seq (* any) line-start "b" line-end (* any))',
        '(nocase "ab" (not "k"))',
        '(seq (nocase "a") "b")',
        '(nocase (or (not "a") "A"))',
        '(+ (range "^" "a"))',
        "(+ word)",
        r'(regex emacs "\\w*\\b.")',
        r'(regex emacs "\\(\\S_*\\)\\_<.")',
        '(regex emacs "é*[[:upper:]]" "i")',
        '(seq (atomic "a") (not-ahead nonl))',
        '(balanced "a" "a")',
    ],
)
def test_an_export_matches_the_same(source, dialect, emacs):
    pattern = rxlisp.compile(source)
    assert emacs(dialect, *rxlisp.to_regex(pattern, dialect), TEXTS) == matches(pattern, TEXTS)


@BOTH
def test_special_characters_are_plain_in_text_sets_and_ranges(dialect, emacs):
    text = "".join(map(chr, range(256))) + "\\{2\\}[:a:]\u2028😀"
    assert emacs(dialect, *rxlisp.to_regex(["lit", text], dialect), [text])[0][0].text == text
    sets = [
        [form, "".join(chars)] for chars in itertools.combinations("^-]\\[:a", 2) for form in ("set", "not")
    ]
    for form in sets + [["range", *ends] for ends in itertools.combinations("\0,-[\\]^_z", 2)]:
        found = emacs(dialect, *rxlisp.to_regex(form, dialect), [string.printable], "all")[0]
        assert [each.text for each in found] == rxlisp.compile(form).findall(string.printable), form


@BOTH
@pytest.mark.parametrize(
    ("source", "words"),
    [
        ('(ahead "a")', "'ahead'.*no lookaround"),
        ('(seq word-boundary "a")', r'write \(regex rx "word-boundary"\)'),
        ("soft-end", "write end or line-end"),
        ('(seq (atomic (* "a")) "a")', "'atomic'"),
        ('(= 70000 "a")', "65535"),
        ('(repeat 0 1000 nil "a")', "copies would be too many"),
        ("(seq (capture nil any) (nocase (backref 1)))", "folding emacs"),
        ("(seq " + '(capture nil "a")' * 10 + "(backref 10))", "first nine"),
        ('(* (capture nil (* (*? "a"))))', "skips some iterations"),
    ],
)
def test_what_emacs_cannot_say_is_refused(source, words, dialect):
    with pytest.raises(Untranslatable, match=words):
        rxlisp.to_regex(source, dialect)


def test_only_a_form_can_hold_a_lone_surrogate(emacs):
    form = ["range", "\ud7f0", "\ud805"]
    assert emacs("rx", *rxlisp.to_regex(form, "rx"), ["a\ud7f1"])[0][0].span == (1, 2)
    with pytest.raises(Untranslatable, match="surrogate"):
        rxlisp.to_regex(form, "emacs")


def test_a_quoted_regex_reads_back_in_emacs(emacs):
    text = 'a"b\\\n\0001\x7f\x85é\U000e0001'
    assert emacs("rx", dialects.named("emacs").quote(text), "", [text])[0][0].text == text


@pytest.mark.parametrize("dialect", [pytest.param("python", marks=pytest.mark.long), "ulisp"])
def test_emacss_own_classes_and_edges_go_to_other_dialects(dialect, emacs):
    regex, texts = r"\<\w+\>\s-?é?", ["_a$β", "- あア", "a É"]
    source, flags = rxlisp.to_regex(rxlisp.from_regex(regex, "emacs", "i"), dialect)
    pattern = rxlisp.compile(["regex", dialect, source, flags])
    assert matches(pattern, texts) == emacs("emacs", regex, "i", texts)


@BOTH
@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 1000), marks=pytest.mark.long)], ids=str)
def test_random_trees_mean_the_same(dialect, seeds, emacs):
    counts, differences = compare("write", dialect, seeds)
    assert differences == []
    assert counts["same"] > 0.7 * len(seeds)
