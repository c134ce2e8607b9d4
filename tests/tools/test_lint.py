import random

import pytest

from rxlisp import PatternError
from rxlisp.api.environment import pattern_of
from rxlisp.syntax.files import source_of
from rxlisp.tools.lint import (
    alternatives,
    anchors,
    check_file,
    check_regex,
    check_source,
    references,
    repeats,
)
from rxlisp.tools.lint.sites import sites
from rxlisp.tree import nodes
from rxlisp.tree.walking import walk
from tests.support.exportable_trees import TreeMaker


def found(text):
    return [(each.code, each.where.text) for each in check_source(source_of(text))]


# (pattern, code, the text that the finding points at)
FLAWED = [
    ('(or "a" "b" "a")', "duplicate-alternative", '"a"'),
    ("(or (ahead digit) (seq (ahead digit)))", "duplicate-alternative", "(seq (ahead digit))"),
    ('(or word "a")', "unreachable-alternative", '"a"'),
    ('(seq (or (+ word) "cat") "!")', "unreachable-alternative", '"cat"'),
    ('(or "a" "b" "[ab]")', "unreachable-alternative", "[ab]"),
    ('(nocase (or "ab" "AB"))', "unreachable-alternative", '"AB"'),
    ('(or "in" "int")', "unreachable-alternative", '"int"'),
    ('(seq (atomic (or "a" "ab")) "c")', "unreachable-alternative", '"ab"'),
    ('(* (+ "a"))', "nested-repeat", '(* (+ "a"))'),
    ("(? (+ digit))", "nested-repeat", "(? (+ digit))"),
    ('(+ (capture x (+ "a")))', "nested-repeat", '(+ (capture x (+ "a")))'),
    ("(define run (+ word)) (* run)", "nested-repeat", "(* run)"),
    ('(seq (+ start) "a")', "repeated-position", "(+ start)"),
    ('(seq (? (ahead "a")) any)', "repeated-position", '(? (ahead "a"))'),
    ('(* (? "a") (? "b"))', "empty-repeat", '(* (? "a") (? "b"))'),
    ('(+ (or "a" end))', "empty-repeat", '(+ (or "a" end))'),
    ('(? (capture x (* "a")))', "empty-repeat", '(? (capture x (* "a")))'),
    ("(seq (+ word) (* digit))", "needless-repeat", "(* digit)"),
    ("(seq (+ digit) (+ word))", "needless-repeat", "(+ digit)"),
    ('(seq (* "ab") (? "ab"))', "needless-repeat", '(? "ab")'),
    ('(set "aba")', "overlapping-set", '"aba"'),
    ("(set digit word)", "overlapping-set", "digit"),
    ('"[a-mk-z]"', "overlapping-set", "a-m"),
    ('"[^a-zq]"', "overlapping-set", "q"),
    ('(define vowel (set "aeiou")) (set alpha vowel)', "overlapping-set", "(set alpha vowel)"),
    ('"[A-z]"', "odd-range", "A-z"),
    ('(range "0" "Z")', "odd-range", '(range "0" "Z")'),
    ('(seq "a" end "b")', "after-end", "end"),
    ('(seq (capture x "a" soft-end) (? "c") "bb")', "after-end", "soft-end"),
    ("(seq line-end (+ digit))", "after-end", "line-end"),
    ('(seq "a" start)', "before-start", "start"),
    ('(seq "a" search-start)', "before-start", "search-start"),
    ('(seq "a" line-start)', "before-start", "line-start"),
    ('(seq (+ digit) "." (+ digit))', "bare-dot", "."),
    ('"a+"', "regex-in-string", "a+"),
    ('"(x|y)"', "regex-in-string", "(x|y)"),
    ('"id=%d+"', "regex-in-string", "%d+"),
    ('"[a-z]{2,3}"', "regex-in-string", "[a-z]{2,3}"),
    ('"colou?r"', "regex-in-string", "u?"),
    ('"cat|dog"', "regex-in-string", "t|d"),
    ('"^abc"', "regex-in-string", "^a"),
    ('"(ab)*"', "regex-in-string", "(ab)*"),
    (r'"\\d"', "regex-in-string", r"\\d"),
    ('(set "a-z")', "regex-in-string", '"a-z"'),
    ('(not "%d")', "regex-in-string", '"%d"'),
    ('(not "[ab]")', "regex-in-string", '"[ab]"'),
    ('(define spare "x") "a"', "unused-definition", '(define spare "x")'),
    ('(import std) "a"', "unused-import", "std"),
    ("(seq (capture x any) (backref x))", "not-linear", "(backref x)"),
    ('"%b()"', "not-linear", "%b()"),
    ('"a" ; rxlisp: allow bare-dot', "unused-allow", "; rxlisp: allow bare-dot"),
    ('"a" ; rxlisp: allow bare-dots', "unused-allow", "; rxlisp: allow bare-dots"),
]

SOUND = [
    '(seq (or "a" "aa") "b")',
    '(or "int" "in")',
    '(define keyword (or "in" "int"))',
    '(or "a" word)',
    '(or "" "a")',
    "(number 0 255)",
    "(+ (= 2 hex))",
    "(? (= 4 digit))",
    "(= 2 (= 4 hex))",
    "(? (capture n (+ digit)))",
    "(define count (+ digit)) (? count)",
    '(define gap (* " ")) (? gap)',
    '(* (+ word) " ")',
    '(= 3 (? "a") (? "b"))',
    '(? (or start ","))',
    '(seq (? (ahead (capture x "a"))) any)',
    '(* (not-ahead "*/") any)',
    "(seq digit (? digit))",
    "(seq (+ word) (= 3 digit))",
    "(seq (*? any) (* space))",
    "(seq (+ alpha) (* digit))",
    '(nocase "[a-zA-Z]")',
    "(set alpha hex)",
    '(seq "[ -~]" "[!-/:-@]" "[А-я]")',
    r'(range "\x30" "\x5a")',
    '(seq "a" soft-end "\\n")',
    '(seq "a" line-end (? "\\r") "\\n" line-start "b")',
    '(seq (* space) start "a" end (* space))',
    '(seq "a" (or end ",") (? "b"))',
    '(seq (behind start "a") "b")',
    '(seq "<" (*? ".") ">" "%.")',
    '(lit "a+ (x|y) 1.5%")',
    '(or "c++" "/*" "*/" "<?xml" "?>" "||" "$5" "+=" "svn+ssh" "GMT+1" "f()" "(c)" "**" "Why?")',
    r'(or "/find?q=" "a%+" "[a+]" "%d-%d" "C:\\dir" "{}" "%%d%+")',
    '(set "+-" "a" "[()]")',
    '(define a "a") (define b "b")',
    '(define spare "x") (test spare (rejects "a+")) "a"',
    '(define n 3) (define marks ".!%") (= n (set marks))',
    '(define (twice x) x x) (define unit "a") (twice unit)',
    "(import std) ipv4",
    "(import std)",
]


@pytest.mark.parametrize(("pattern", "code", "culprit"), FLAWED)
def test_a_flaw_is_found_once_with_a_fix(pattern, code, culprit):
    assert found(pattern) == [(code, culprit)]
    assert check_source(source_of(pattern))[0].fix


@pytest.mark.parametrize("pattern", SOUND)
def test_a_sound_pattern_raises_no_alarm(pattern):
    assert found(pattern) == []


@pytest.mark.parametrize(
    ("pattern", "unset"),
    [
        ('(seq (backref x) (capture x "a"))', True),
        ('(or (capture x "a") (backref x))', True),
        ('(capture x "a" (backref x))', True),
        ('(seq (not-ahead (capture x "a")) (backref x))', True),
        ('(semantics js (+ (or (backref x) (capture x "a")) "b"))', True),
        ('(seq (if x "b") (capture x "a"))', True),
        ("(backref nowhere)", False),
        ('(+ (or (backref x) (capture x "a")))', False),
        ('(seq (? (capture x "a")) (backref x))', False),
        ('(behind (backref x) (capture x (+ "a")))', False),
    ],
)
def test_a_reference_needs_a_path_through_its_capture(pattern, unset):
    assert ("unset-capture" in dict(found(pattern))) is unset


@pytest.mark.parametrize(
    ("regex", "dialect", "expected"),
    [
        (r"(a+)+$", "python", [("nested-repeat", "(a+)+")]),
        (r"[A-z]|x$y", "python", [("odd-range", "A-z"), ("after-end", "$")]),
        (r"[cat|dog|x]", "js", [("overlapping-set", "[cat|dog|x]")]),
        (r"(\w)\1", "pcre", [("not-linear", r"\1")]),
        (r"(\w)\1(?#rxlisp: allow not-linear)", "python", []),
        (r"^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$", "python", []),
        (r'^.*"(?:[^"\\]|\\.)*"\s*$', "js", []),
        (r"^\R\X[\s\S]\h\b$", "pcre", [("bytes-engine", r"\X")]),
        (r"</?[^>]+>", "python", []),
        (r"^%s*(.-)%s*$", "lua", []),
        (r"[a\-z]a\+", "python", []),
    ],
)
def test_a_regex_is_linted_in_its_own_text(regex, dialect, expected):
    assert [(each.code, each.where.text) for each in check_regex(regex, dialect)] == expected


def test_a_doubt_in_a_regex_is_a_finding_that_can_be_allowed():
    assert [each.code for each in check_regex("[[:digit:]]")] == ["posix-class"]
    assert [code for code, _ in found('(regex python "[[:digit:]]")')] == ["posix-class"]
    assert [each.code for each in check_regex(r"\<a")] == ["word-edge"]
    assert check_regex(r"\<a(?#rxlisp: allow word-edge)") == []
    (finding,) = check_source(source_of(r'(regex python "\\s \\<foo\\b")'))
    assert (finding.code, finding.where.column) == ("word-edge", 20)


def test_every_error_is_reported_and_lint_goes_on():
    text = '(define a (repaet 1 2 t "x"))\n(define (b p) "[x" p)\n(seq a (b "[A-z]") (backref nope))'
    findings = check_source(source_of(text))
    assert [(each.where.line, each.code) for each in findings if each.code != "not-linear"] == [
        (1, "error"),
        (2, "error"),
        (3, "error"),
        (3, "odd-range"),
    ]
    assert findings[0].fix == "did you mean 'repeat'?"


@pytest.mark.parametrize(
    "text",
    [
        "(define year (= 4 digit)) (seq yaer)",
        "(import std) (seq ipv5)",
        r'"a\.b"',
        r'(or "\d" "\w" (set "\d\w"))',
        '(seq (repaet "a.b")) ; rxlisp: allow bare-dot',
    ],
)
def test_no_lint_follows_from_an_error(text):
    assert {code for code, _ in found(text)} == {"error"}


def test_a_file_that_cannot_be_decoded_is_one_error():
    assert [(each.code, each.where.column) for each in check_file(b'"caf\xe9"', "old.rx")] == [("error", 5)]


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ('"a.b" ; rxlisp: allow bare-dot', []),
        (';; rxlisp: allow bare-dot, as any separator will do\n;; More.\n\n"a.b"', []),
        ('#| rxlisp: allow bare-dot |# "a.b"', []),
        ('(seq "a.b" "[A-z]") ; rxlisp: allow odd-range, bare-dot', []),
        ('"a.b.c" ; rxlisp: allow bare-dot', ["bare-dot"]),
        ('"a.b" ; rxlisp: allow bare-dot\n"c.d"', ["bare-dot"]),
        ('"a" ; rxlisp: allow bare-dot\n"c.d"', ["unused-allow", "bare-dot"]),
        ('"a.b" ; rxlisp: allow odd-range', ["bare-dot", "unused-allow"]),
        ("(nope) ; rxlisp: allow error", ["error", "unused-allow"]),
    ],
)
def test_a_comment_silences_one_finding(text, left):
    assert [code for code, _ in found(text)] == left


@pytest.mark.parametrize(
    "text", ['(behind "a" search-start)', '(define after-a "a" search-start) (behind after-a)']
)
def test_lookbehind_may_take_text_from_before_the_search(text):
    assert found(text) == []


CYCLES = """(define a "a" (? b)){}
(define b "b" (? c)){}
(define c "c" (? a)){}
(define other "(" (? other) ")")
"""


@pytest.mark.parametrize("allowed", [(), (0,), (2,), (0, 1, 2)])
def test_a_cycle_of_definitions_is_one_finding(allowed):
    notes = [" ; rxlisp: allow not-linear" * (line in allowed) for line in range(3)]
    findings = check_source(source_of(CYCLES.format(*notes)))
    lines = [4] if allowed else [1, 4]
    assert [(each.where.line, each.code) for each in findings] == [(line, "not-linear") for line in lines]


def test_an_imported_file_answers_for_its_own_flaws(tmp_path):
    (tmp_path / "parts.rx").write_text('(define twin (capture c "[A-z].") (backref c))')
    findings = check_file(b'(import "parts.rx")\n(seq twin)', str(tmp_path / "main.rx"))
    assert [(each.code, each.where.text) for each in findings] == [("not-linear", "twin")]


def test_the_deepest_nesting_is_checked():
    assert found('(or "b" (seq "a" ' * 99 + '"[A-z]"' + "))" * 99) == [("odd-range", "A-z")]


def replaced(node, old, new):
    return new if node is old else node.with_children([replaced(child, old, new) for child in node.children])


def claims(tree):
    """For each finding that says a node is dead weight: the node, and what could stand in its place."""
    kinds = {type(node) for node in walk(tree.root)}
    for site in sites(tree, searched=True):
        if not any(issubclass(kind, nodes.Reference | nodes.Recurse) for kind in kinds):
            yield from ((flaw.node, nodes.Alt(())) for flaw in alternatives.unreachable(site))
        yield from ((flaw.node, nodes.Alt(())) for flaw in anchors.misplaced(site))
        for node, *_ in repeats.neighbours(site):
            yield node, nodes.Repeat(node.min, node.min, True, node.body)
    if nodes.Recurse not in kinds:
        for node, *_ in references.never_set(tree):
            yield node, type(node)((len(tree.names) + 1,))


def test_what_a_lint_calls_dead_can_go_without_changing_a_search():
    source, tried = random.Random(1), 0
    for _ in range(2500):
        maker = TreeMaker(source)
        tree = maker.tree()
        for old, new in claims(tree):
            try:
                before = pattern_of(tree)
            except PatternError:
                break
            after = pattern_of(nodes.Tree(replaced(tree.root, old, new), names=(*tree.names, None)))
            tried += 1
            for text in maker.texts(10):
                one, other = before.search(text), after.search(text)
                assert (one and one.regs) == (other and other.regs[:-1]), (tree.root, old, text)
    assert tried > 200
