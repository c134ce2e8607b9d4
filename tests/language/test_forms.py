import re
from pathlib import Path

import pytest

import rxlisp
from rxlisp.language.table import FORMS
from tests.support.rx import error_of, found

XML = """
;; <(%S+).*?(?:/>|>.*?</%1>)   an XML element.
(seq "<"
     (capture 'tag (repeat 1 nil t "%S"))
     (repeat 0 nil nil ".")
     (or "/>"
         (seq ">" (repeat 0 nil nil ".") "</" (backref 'tag) ">")))
"""


@pytest.mark.parametrize(("text", "span"), [("x <b id=1>hi</b> y", (2, 16)), ("<a><b>x</b></a>", (0, 15))])
def test_xml_element(backend, text, span):
    assert rxlisp.compile(XML).search(text).span() == span


@pytest.mark.parametrize(
    ("pattern", "text", "match"),
    [
        ('(seq (or "a" "aa") "b")', "aab", "aab"),
        ("(seq)", "a", ""),
        ("(or)", "a", None),
        ('(repeat 1 t t "a" "b")', "ababa", "abab"),
        ('(repeat 1 2 nil "a")', "aaa", "a"),
        ('(REPEAT 1 NIL T "a" DIGIT)', "a1a2A3", "a1a2"),
        ('(repeat 1 #f #t "a")', "aa", "aa"),
        ('(capture "x" any) (backref x) (backref 1) (backref \'x)', "abbbb", "bbbb"),
        ('(? (capture x "a")) "b" (backref x)', "b", None),
        ('(or (capture x "a") (capture x "b")) (backref x)', "ab bb", "bb"),
        ('(or (capture x "a") (capture y "b")) (backref x y)', "ab bb", "bb"),
        ('(+ (or (seq (backref x) "b") (capture x "a")))', "aab", "aab"),
        ('(lit "1.5%" "[")', "115%[ 1.5%[", "1.5%["),
        ('(optional t "a")', "aa", "a"),
        ('(optional nil "a")', "aa", ""),
        ('"b" (some t "a")', "b", "b"),
        ('(some t "a")', "aa", "aa"),
        ('"b" (more t "a")', "b", None),
        ('(more nil "a")', "aa", "a"),
        ('(? "a") (* "b") (+ "c")', "abbcc", "abbcc"),
        ('(= 2 "a")', "aaa", "aa"),
        ('(>= 2 "a")', "a aaa", "aaa"),
        ('(** 2 3 "a")', "a aaaa", "aaa"),
        ('(+? "a") (*? "a") (?? "a")', "aaa", "a"),
        ("(+ any)", "a\nb", "a\nb"),
        ("(+ nonl)", "a\nb", "a"),
        ("(+ digit) space (+ word)", "x٣1\xa0é_", "٣1\xa0é_"),
        ("(+ alpha)", "1aé2", "aé"),
        ("upper lower", "aAÉé", "Éé"),
        ("(+ hex)", "g0aFg", "0aF"),
        ("(+ punct)", "a!$¿b", "!$¿"),
        ('(unicode "Lu") (unicode "Greek")', "aαAα", "Aα"),
        ('(+ (set "x.%" digit (range "a" "f")))', "g.%xa1g", ".%xa1"),
        ('(+ (not "a-c" digit)) ; rxlisp: allow regex-in-string', "a-1bd", "bd"),
        ("(+ (and alpha hex))", "1abg", "ab"),
        ('(+ (minus word digit "_"))', "1_ab2", "ab"),
        ('(+ (set (seq "%d") (or "a" "b")))', "%d1ab", "1ab"),
        ('start "a"', "b\na", None),
        ('"a" end', "a\n", None),
        ('"a" soft-end', "a\n", "a"),
        ("line-start any line-end", "ab\nc\nde", "c"),
        ('word-boundary "a" any', "ba1 a2", "a2"),
        ('not-word-boundary "a" any', "a1 ba2", "a2"),
        ("(frontier digit) any any", "a123", "12"),
        ('any (ahead "b")', "acb", "c"),
        ('any (not-ahead "b")', "ab", "b"),
        ('(behind "a" (+ digit)) alpha', "1b a12c", "c"),
        ('(not-behind "a" (* digit)) upper', "a12B C", "C"),
        ('(atomic (+ "a")) "a"', "aaa", None),
        ('(? (capture p "<")) "a" (if p ">" "!")', "<a! <a>", "a!"),
        ('(? (capture p "<")) "a" (if 1 ">")', "<a>", "<a>"),
        ('(or (capture p "<") (capture q "(") "") "a" (if (captured p q) ";" "!")', "(a;", "(a;"),
        ('(if (ahead digit) (= 2 any) "x")', "a1b", "1b"),
        ('(capture p "(" (* (recurse p)) ")")', "((()())", "(()())"),
        ('"a" (? (recurse 0)) "b"', "aaabb", "aabb"),
        ('(capture p (if (recursing p) "b" (seq "a" (recurse p))))', "aab", "ab"),
        ('(branch-reset (capture nil "a") (capture nil "b")) (backref 1)', "ab bb", "bb"),
        ('"a" keep "b"', "ab", "b"),
        ('(nocase "a" (case "b")) "c"', "ABc AbC Abc", "Abc"),
        ("(ascii digit (not-ascii digit))", "٣٣1٣", "1٣"),
        ('(nocase (folding upper "k"))', "\u212aK", "K"),
        ('(balanced "(" ")")', "a(b(c))d)", "(b(c))"),
        (r'(regex python "\\d+")', "a12", "12"),
        (r'(regex python "a.b" "is") "c"', "A\nbC A\nbc", "A\nbc"),
        (r'(capture nil "x") (regex python "(a)\\1") (backref 2)', "xax xaaa", "xaaa"),
        (r'(regex js "(?<n>a|b)") (backref n)', "ab bb", "bb"),
        (r'(nocase (regex python "a"))', "A", "A"),
        (r'(semantics js (regex python "(a)?b\\1"))', "b", None),
        (r'(regex pcre "a(?R)?b")', "aabb", "aabb"),
        (r'"-" (regex pcre "(a(?1)?b)")', "-aabb", "-aabb"),
    ],
)
def test_matches(backend, pattern, text, match):
    assert found(pattern, text) == match


EMPTY_CHOICE = '(* (capture nil (or "a" (capture nil))))'
EMPTY_PROGRESS = (
    '(* (capture nil (or "a" (seq (backref 2) "b") (seq (backref 3) (capture nil)) (capture nil))))'
)
GROWING_CAPTURES = """(* (capture nil (ahead (capture nil (or (seq (backref 3) "a") "a")))
                                    (ahead (capture nil (backref 2) "a"))))"""


@pytest.mark.parametrize(
    ("semantics", "pattern", "text", "result"),
    [
        ("python", EMPTY_CHOICE, "aaa", ("aaa", "", "")),
        ("js", EMPTY_CHOICE, "aaa", ("aaa", "a", None)),
        ("ruby", EMPTY_CHOICE, "aaa", ("aaa", "", "")),
        ("python", EMPTY_PROGRESS, "aaabbb", ("aaa",)),
        ("ruby", EMPTY_PROGRESS, "aaabbb", ("aaabbb",)),
        ("js", '(* (or (capture nil "a") "b")) (backref 1)', "ab", ("ab", None)),
        *[
            (semantics, '(* (capture nil (? "a")))', "aaaa", ("aaaa",))
            for semantics in ("python", "js", "ruby")
        ],
        *[(semantics, GROWING_CAPTURES, "aaaa", ("",)) for semantics in ("python", "js", "ruby")],
    ],
)
def test_loops_whose_body_can_match_nothing(backend, semantics, pattern, text, result):
    match = rxlisp.compile(f"(semantics {semantics} {pattern})").match(text)
    assert (match[0], *match.groups())[: len(result)] == result


def test_a_name_captured_twice_gives_the_one_that_matched_last(backend):
    pattern = rxlisp.compile("(+ (or (capture x digit) (capture x alpha)))")
    assert [pattern.match(text)["x"] for text in ("1a", "a1")] == ["a", "1"]
    assert pattern.groups == 2


@pytest.mark.parametrize(
    ("low", "high"), [(0, 255), (0, 0), (7, 7), (1, 12), (17, 1203), (99, 100), (230, 239)]
)
def test_number_matches_just_its_range_longest_first(low, high):
    pattern = rxlisp.compile(["number", low, high])
    for text in [*map(str, range(1500)), "00", "007", "012"]:
        prefixes = [text[:end] for end in range(len(text), 0, -1)]
        valid = [each for each in prefixes if each == str(int(each)) and low <= int(each) <= high]
        match = pattern.match(text)
        assert (match and match[0]) == (valid[0] if valid else None)


def test_a_binary_pattern_matches_bytes(backend):
    assert found(r'"\xff" (+ word) (regex python "\\d")', b"\xff\xe9 \xffa1", binary=True) == b"\xffa1"
    assert found(["locale", b"\xff", ["word"]], b"\xffa", binary=True) == b"\xffa"


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ('"€"', r"write \xe2\x82\xac"),
        ('(range "a" "€")', "is not a byte"),
        ('(unicode "Lu")', "no Unicode properties"),
        ("(not-ascii word)", "only for text patterns"),
    ],
)
def test_a_binary_pattern_refuses_what_bytes_cannot_be(pattern, message):
    assert message in error_of(pattern, binary=True).msg


@pytest.mark.parametrize(
    ("pattern", "column", "message"),
    [
        ("(repaet 1 2 t any)", 2, "unknown form 'repaet'; did you mean 'repeat'?"),
        ("(group any)", 2, "did you mean 'capture'?"),
        ("(seq hello)", 6, "text goes in double quotes"),
        ('(seq "a" , "b")', 10, "separated by spaces"),
        ("(+ ipv4)", 4, "add (import std)"),
        ("(+ seq)", 4, "write (seq x…)"),
        ('(digit "a")', 1, "too many arguments; write digit"),
        ("(repeat 1 2)", 1, "too few arguments; write (repeat min max greedy x…)"),
        ('(repeat 1 2 "a")', 13, "expects t (greedy) or nil (lazy)"),
        ('(some "a")', 7, "some expects t (greedy) or nil (lazy)"),
        ('(** 3 2 "a")', 1, "the minimum 3 is above the maximum 2"),
        ('(= -1 "a")', 4, "a count of 0 or more"),
        ('(= 4294967295 "a")', 4, "too large"),
        ("(seq 12)", 6, 'write "12"'),
        ("(seq nil)", 6, "write (seq)"),
        ("(capture (+ digit))", 10, "expected a capture's name, or nil"),
        ("(capture year any) (backref yaer)", 29, "did you mean 'year'?"),
        ("(capture nil any) (backref 2)", 28, "there is no capture 2"),
        ("(backref 0)", 10, "there is no capture 0"),
        ('(if x "a")', 5, "no capture named 'x'"),
        ("(recurse nil)", 10, "expected a capture's name or number"),
        ('(range "z" "a")', 1, "backwards"),
        ('(range "ab" "z")', 8, "a string of one character"),
        ('(not (seq "ab"))', 6, "use not-ahead"),
        ('(unicode "Greak")', 10, "did you mean 'Greek'?"),
        ("(semantics rubi any)", 12, "did you mean 'ruby'?"),
        ("(ahead (+ keep))", 11, "inside lookaround"),
        ("(locale word)", 1, "only for binary patterns"),
        ("(number 5 1)", 1, "the lower first"),
        ('(number 0 "9")', 11, "a whole number"),
        (r'(regex python "\\d(")', 19, "in the python regex: missing )"),
        ('(regex perl "a")', 8, "one of python, pcre, js,"),
        ('"-" (regex pcre "a(?R)?b")', 5, "cannot be part of a larger pattern"),
        ("(+ (define a any))", 4, "belongs at the top level"),
        ('(matches "a")', 1, "belongs in a test"),
    ],
)
def test_errors_have_a_place_and_a_fix(pattern, column, message):
    error = error_of(pattern)
    assert message in error.msg
    assert error.colno == column


def test_an_error_shows_its_line_with_a_caret():
    error = error_of('(seq "a"\n     (repaet 1 2 t any))')
    assert isinstance(error, re.error)
    assert str(error).splitlines() == [
        "<pattern>:2:7: unknown form 'repaet'; did you mean 'repeat'?",
        "       (repaet 1 2 t any))",
        "        ^",
    ]


@pytest.mark.parametrize("entry", FORMS.values(), ids=FORMS)
def test_the_reference_lists_every_form(entry):
    page = (Path(__file__).parents[2] / "docs" / "language.md").read_text("utf-8")
    assert f"| `{entry.signature}` | {entry.meaning} |" in page


def test_each_form_in_the_table_of_regex_syntax_matches_as_its_regex_does():
    page = (Path(__file__).parents[2] / "docs" / "language.md").read_text(encoding="utf-8")
    table = page.partition("## From regex syntax")[2].partition("\n## ")[0]
    pairs = re.findall(r"\| `(.+?)` \| `(.+?)` ", table)
    text = "a.b ab aaaaaa,A;é_٣\nba\n"
    assert len(pairs) > 30
    for regex, form in pairs:
        expected = [(match.regs, match.groupdict()) for match in re.finditer(regex.replace(r"\|", "|"), text)]
        assert [
            (match.regs, match.groupdict()) for match in rxlisp.compile(form).finditer(text)
        ] == expected, form
