import json

import pytest

import rxlisp
from tests.support.rx import error_of, found


def weekday_ends(text, position):
    for name in ("monday", "mon"):
        if text.startswith(name, position):
            yield position + len(name)


@pytest.fixture
def env():
    env = rxlisp.Environment()
    env.define("octet", ["number", 0, 255])
    env.define(["joined", "item", "sep"], ["seq", ["item"], ["*", ["sep"], ["item"]]])
    env.define_form("quoted", lambda body: ["seq", '"', body, '"'])
    env.define_form("mirrored", lambda body: ["seq", ["capture", "m", ["any"]], body, ["backref", "m"]])
    env.define_form("copied", lambda body: json.loads(json.dumps(body)))
    env.define_form("times", lambda count, body: ["seq", *[body] * count])
    env.define_class("vowel", lambda char: char in "aeiou")
    env.define_matcher("weekday", weekday_ends)
    return env


@pytest.mark.parametrize(
    ("pattern", "text", "match"),
    [
        ("octet", "256", "25"),
        ('(joined octet ",")', "1,2,", "1,2"),
        ("(quoted (+ vowel))", '"xy" "ae"', '"ae"'),
        ('(+ (minus vowel "a"))', "aeib", "ei"),
        ("(+ (not vowel))", "axyb", "xyb"),
        ("weekday", "monday", "monday"),
        ('weekday "day"', "monday", "monday"),
        ("(mirrored (mirrored digit))", "ab1bb ab1ba", "ab1ba"),
        ("(capture m digit) (mirrored (backref m))", "1aaa 1a1a", "1a1a"),
        ("(define (f n x) (times n x)) (f 2 digit)", "1 23", "23"),
        ("(define (f x) (copied x)) (define d digit) (f (f (+ d)))", "a12", "12"),
        ('(define any "x") (mirrored any)', "aya axa", "axa"),
        ('(define octet "o") octet', "1o", "o"),
    ],
)
def test_matches(backend, env, pattern, text, match):
    assert found(pattern, text, env.compile) == match


def test_a_macro_gets_its_arguments_as_loads_gives_them(env):
    given = []
    env.define_form("spy", lambda *forms: given.extend(forms) or ["seq"])
    env.compile('(spy "a" digit 3 t nil (capture x (+ "b")))')
    assert given == ["a", ["digit"], 3, True, None, ["capture", "x", ["+", "b"]]]


def test_files_and_their_imports_see_the_environment_but_std_does_not(env, tmp_path):
    (tmp_path / "lib.rx").write_text("(define vowels (+ vowel))")
    (tmp_path / "top.rx").write_text('(import "lib.rx") (quoted vowels)')
    assert env.load(tmp_path / "top.rx").fullmatch('"ae"')
    for name in ("digit", "hex", "number"):
        env.define(name, "!")
    assert env.compile("(import std) ipv4 uuid") == rxlisp.compile("(import std) ipv4 uuid")


def test_patterns_with_different_host_functions_are_unequal(env):
    other = rxlisp.Environment()
    other.define_class("vowel", lambda char: char == "y")
    assert env.compile("vowel") == env.compile("vowel") != other.compile("vowel")


def test_a_definition_does_not_follow_later_changes_to_its_list(env):
    form = ["or", "a", "b"]
    env.define("x", form)
    form.append("c")
    assert env.compile("x").form == ["or", "a", "b"]


def test_a_type_error_inside_a_macro_is_not_taken_for_wrong_arguments(env):
    env.define_form("broken", lambda: len(1))
    with pytest.raises(TypeError, match="has no len"):
        env.compile("broken")


def test_form_names_host_classes_and_matchers(env):
    assert env.compile("(quoted vowel) weekday").form == ["seq", '"', ["vowel"], '"', ["weekday"]]


@pytest.mark.parametrize(
    ("function", "pattern", "message"),
    [
        (lambda body: body, "(m)", "wrong arguments for 'm'"),
        (lambda: None, "(m)", "returned None"),
        (lambda: ["m"], "(m)", "nested too deeply"),
        (lambda: ["sqe"], "any (m)", "<pattern>:1:5: unknown form 'sqe'"),
        (lambda body: ["+", body], "(m\n (sqe any))", "<pattern>:2:2: unknown form 'sqe'"),
        (lambda: ["seq", "-", ["regex", "pcre", "a(?R)?"]], "(m)", "cannot be part of a larger pattern"),
        (None, "(vowel any)", "takes no arguments"),
        (None, "vowl", "did you mean 'vowel'?"),
    ],
)
def test_errors(env, function, pattern, message):
    if function:
        env.define_form("m", function)
    assert message in str(error_of(pattern, env.compile))


def test_bad_definitions_are_refused_at_once(env):
    with pytest.raises(TypeError, match="a name and a function"):
        env.define_class("x", "aeiou")
    for name in ("seq", "two words", "nil", "12"):
        with pytest.raises(rxlisp.PatternError):
            env.define_form(name, list)
