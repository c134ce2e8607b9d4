"""Doing what a refusal advises gives an export."""

import pytest

import rxlisp

WIDE = r'(range "\x80" "\u{10ffff}")'
DOUBLED = "(capture nil (+ word)) (backref 1)"
HUNDRED = '(capture nil "a") ' * 99

# The dialects, a pattern, the advice, and the pattern once it is followed.
ADVICE = [
    ("lua", "(+ digit)", "put it in (ascii …)", "(+ (ascii digit))"),
    ("lua", '(nocase "k")', "put it in (ascii …)", '(ascii (nocase "k"))'),
    ("lua", '(+ (or "-" alpha))', "put it in (ascii …)", '(+ (or "-" (ascii alpha)))'),
    ("lua", '(regex js "a.*b")', "under the flag s", '(regex js "a.*b" "s")'),
    ("lua", '(+ (not "é,"))', f"(set … {WIDE})", f'(+ (set (not "é,") {WIDE}))'),
    ("lua", '(unicode "L")', f"(ascii (minus … {WIDE}))", f'(ascii (minus (unicode "L") {WIDE}))'),
    ("lua", '(nocase "[ké]")', f"(ascii (minus … {WIDE}))", f'(nocase (ascii (minus (set "ké") {WIDE})))'),
    ("lua", '(seq (** 1 40 "%a") end)', "use (+ …)", '(seq (+ "%a") end)'),
    (
        "python js ulisp",
        '(seq "a" (+ "b") keep "c")',
        "capture the part",
        '(seq "a" (+ "b") (capture nil "c"))',
    ),
    ("js", f"(nocase {DOUBLED})", "(case …)", "(nocase (capture nil (+ word)) (case (backref 1)))"),
    (
        "js",
        "(nocase (capture nil any) (backref 1))",
        "(folding simple …)",
        "(folding simple (nocase (capture nil any) (backref 1)))",
    ),
    ("pcre", f"(nocase {DOUBLED})", "(folding simple …)", f"(folding simple (nocase {DOUBLED}))"),
    (
        "python",
        f"(folding simple (nocase {DOUBLED}))",
        "(folding python …)",
        f"(folding python (nocase {DOUBLED}))",
    ),
    ("ulisp", f"(nocase {DOUBLED})", "(case …)", "(nocase (capture nil (+ word)) (case (backref 1)))"),
    (
        "js",
        f'(seq "a" (nocase {DOUBLED}))',
        "(case …)",
        '(seq "a" (nocase (capture nil (+ word)) (case (backref 1))))',
    ),
    (
        "pcre js",
        "(ascii (nocase (capture nil any) (backref 1)))",
        "(case …)",
        "(ascii (nocase (capture nil any) (case (backref 1))))",
    ),
    ("js", '(+ (or (capture nil "a") "b"))', "out of the loop", '(capture nil (+ (or "a" "b")))'),
    ("js", '(* (capture nil (* "a")))', "take a character", '(* (capture nil (+ "a")))'),
    ("pcre", '(seq "a" "%b()")', "whole body of a capture", '(seq "a" (capture nil "%b()"))'),
    ("python pcre js ulisp", '(capture first-name "a")', "rename", '(capture first_name "a")'),
    (
        "python js",
        '(or (capture x "a") (capture x "b"))',
        "rename one",
        '(or (capture x "a") (capture y "b"))',
    ),
    (
        "python",
        f'(seq {HUNDRED} (capture nil "a") (backref 100))',
        "name the capture",
        f'(seq {HUNDRED} (capture x "a") (backref 100))',
    ),
]


@pytest.mark.parametrize(
    "dialect, pattern, advice, mended",
    [(dialect, *case) for targets, *case in ADVICE for dialect in targets.split()],
    ids=lambda value: value[:30],
)
def test_following_the_advice_gives_an_export(dialect, pattern, advice, mended):
    with pytest.raises(rxlisp.Untranslatable) as caught:
        rxlisp.to_regex(pattern, dialect)
    assert advice in caught.value.msg.partition("; ")[2]
    assert rxlisp.to_regex(mended, dialect).source
