"""What cannot be written exactly is refused, with the form, the reason and the place."""

import pytest

import rxlisp
from rxlisp import dialects

# `@` marks the form at fault.
REFUSALS = [
    ("js", '(seq (? (capture nil "a")) "b" @(backref 1))', "backref", "may be unset"),
    ("js", '@(+ (or (capture nil "a") "b"))', "repeat", "skip one of its captures"),
    ("python pcre", '(semantics js @(+ (or (capture nil "a") "b")))', "repeat", "skip one of its captures"),
    ("js", '@(* (capture nil (* "a")))', "repeat", "can match nothing"),
    ("js", '@(* (or "" "a"))', "repeat", "can match nothing"),
    ("pcre", '@(** 0 2 (or "a" "" "b"))', "repeat", "python and pcre rules"),
    ("pcre", '@(+ (or keep "a"))', "repeat", "can match nothing"),
    (
        "python pcre js",
        '(semantics java @(behind (or (capture nil "ab") (capture nil "b"))))',
        "behind",
        "direction",
    ),
    ("python pcre js", '(semantics java @(= 2 (or start "a")))', "repeat", "java"),
    ("java", "@(behind (= 0 (capture nil (backref 1))))", "behind", "limited width"),
    ("python pcre", '(semantics go @(* (or (* "a") "b")))', "repeat", "go"),
    ("python pcre", '(semantics onigmo @(* (capture nil (* "a")) (? "b")))', "repeat", "onigmo"),
    ("python pcre", '(semantics ruby @(* (or "a" (capture nil))))', "repeat", "ruby"),
    ("js", '@(atomic (* "a") (* "ab"))', "atomic", "no atomic groups"),
    ("js ulisp", '(seq (? (capture x "<")) @(if x ">"))', "if", "no conditionals"),
    ("python js lua ulisp", '(seq "a" (? @(recurse 0)))', "recurse", "no recursion"),
    (
        "python js",
        '(seq (capture x (capture y "a") (backref y)) @(recurse x))',
        "recurse",
        "captures of its own",
    ),
    ("pcre", '(capture x (or (seq @(recurse x) "a") "b"))', "recurse", "before any character"),
    ("python js lua ulisp", '(seq "a" @keep "b")', "keep", "start of a match"),
    ("python js", '@(branch-reset (capture nil "a") (capture nil "b"))', "branch-reset", "same number"),
    ("python js", '(seq "a" "@%b()")', "balanced", "no recursion"),
    ("pcre", '(seq "a" "@%b()")', "balanced", "whole body of a capture"),
    ("python", '@(behind "a" (+ "b"))', "behind", "fixed width"),
    ("pcre", '@(not-behind "a" (+ "b"))', "not-behind", "limited width"),
    ("pcre", '@(behind "a" (** 1 300 "b"))', "behind", "at most 255"),
    ("js", "@(behind (= 2 (capture nil any)))", "behind", "another direction"),
    ("pcre", '@(behind (capture nil (** 1 2 "a")))', "behind", "another direction"),
    ("python", '(+ (or @(backref 1) (capture nil "a")))', "backref", "not yet ended"),
    ("python", '(+ (capture x (if @x "b" "a")) "-")', "if", "from inside it"),
    ("python", '(behind (capture nil "a") @(backref 1))', "backref", "before the lookbehind"),
    ("python", "(seq " + '(capture nil "a") ' * 100 + "@(backref 100))", "backref", "up to 99"),
    ("lua ulisp", "(seq " + '(capture nil "a") ' * 10 + "@(backref 10))", "backref", "1 to 9"),
    ("pcre js", "(nocase (capture nil (+ word)) @(backref 1))", "backref", "ignore case"),
    ("python pcre js ulisp", '@(capture first-name "a")', "capture", "rename"),
    ("python js", '(or (capture x "a") @(capture x "b"))', "capture", "two captures named 'x'"),
    ("pcre", '(seq (+ (or (capture x "a") (capture x "b"))) @(backref x))', "backref", "matched last"),
    ("pcre", '@(= 65536 "a")', "repeat", "up to 65535"),
    ("lua", '@(or "ab" "c")', "or", "single characters"),
    ("lua", '@(+ "ab")', "repeat", "single characters"),
    ("lua", '@(+ "é")', "repeat", "last byte"),
    ("lua", '@(?? "a")', "repeat", "lazy"),
    ("lua", '@(** 0 200 "a")', "repeat", "199"),
    ("lua", '(= 1000 @(= 1000 (= 1000 "a")))', "repeat", "no counts"),
    ("lua", '(seq start @(** 1 40 "[a-z]") end)', "repeat", "exponential"),
    ("lua", '(seq (= 30 @(? "a")) "b")', "repeat", "exponential"),
    ("lua", '(seq (= 30 @(* "a")) "b")', "repeat", "exponential"),
    ("lua", '(seq (= 30 @(? "a") "[ab]") "c")', "repeat", "exponential"),
    ("lua", '(seq (capture nil (** 0 12 "%d")) @(** 0 12 "%w") "!")', "repeat", "exponential"),
    ("lua", '(seq (= 4 @(** 1 10 "%d") "-") "!")', "repeat", "exponential"),
    ("lua", "(+ @digit)", "digit", "beyond ASCII"),
    ("lua", '(seq "a" @start)', "start", "edge"),
    ("lua", '(seq "a" @line-end)', "line-end", "two ends"),
    ("lua", "(ascii @word-boundary)", "word-boundary", "frontier"),
    ("lua", '@(ahead "a")', "ahead", "no lookaround"),
    ("lua", "(seq " + '(capture nil "a") ' * 32 + '@(capture nil "a"))', "capture", "32"),
]


@pytest.mark.parametrize(
    "dialect, marked, form, reason",
    [(dialect, *case) for targets, *case in REFUSALS for dialect in targets.split()],
    ids=lambda value: value[:40],
)
def test_a_refusal_names_the_form_the_reason_and_the_place(dialect, marked, form, reason):
    with pytest.raises(rxlisp.Untranslatable) as caught:
        rxlisp.to_regex(marked.replace("@", ""), dialect)
    assert caught.value.msg.startswith(f"cannot write this '{form}' in {dialect}: ")
    assert reason in caught.value.msg
    assert caught.value.pos == marked.index("@")


@pytest.mark.parametrize("dialect", dialects.DIALECTS)
@pytest.mark.parametrize("pattern, name", [('(not "x" vowel)', "vowel"), ("(+ weekday)", "weekday")])
def test_the_hosts_functions_are_refused(pattern, name, dialect):
    environment = rxlisp.Environment()
    environment.define_class("vowel", "aeiou".__contains__)
    environment.define_matcher("weekday", lambda text, position: ())
    with pytest.raises(rxlisp.Untranslatable, match=f"'{name}'.*host"):
        rxlisp.to_regex(environment.compile(pattern), dialect)


@pytest.mark.parametrize("dialect", ["pcre", "lua", "ulisp"])
def test_only_python_follows_the_locale(dialect):
    with pytest.raises(rxlisp.Untranslatable, match="locale"):
        rxlisp.to_regex("(locale word)", dialect, binary=True)


def nested(wrap, times):
    form = "a"
    for _ in range(times):
        form = wrap(form)
    return form


@pytest.mark.parametrize(
    "dialect, form",
    [
        ("js", nested(lambda body: ["atomic", ["+", body, "b"]], 60)),
        ("python", nested(lambda body: ["if", ["ahead", body], "a", "b"], 60)),
        ("python", nested(lambda body: ["behind", "c", ["**", 0, 5, "b"], body], 60)),
        ("js", ["regex", "pcre", "".join(f"((?{n + 2}))" for n in range(1000)) + "(a)"]),
    ],
)
def test_a_stand_in_that_would_be_huge_is_refused(dialect, form):
    with pytest.raises(rxlisp.Untranslatable, match="large"):
        rxlisp.to_regex(form, dialect)


@pytest.mark.parametrize("dialect", ["python", "pcre", "js", "ulisp"])
def test_the_deepest_pattern_can_be_written(dialect):
    source, _ = rxlisp.to_regex(nested(lambda body: ["+", body, "b"], 199), dialect)
    assert source == "(?:" * 199 + "a" + "b)+" * 199
