"""What a host can count on when it extends the language."""

import gc
import itertools
import re
import weakref

import pytest

import rxlisp

pytestmark = pytest.mark.usefixtures("backend")


def ends_of(*words):
    def ends(text, position):
        for word in words:
            if text.startswith(word, position):
                yield position + len(word)

    return ends


@pytest.fixture
def env():
    env = rxlisp.Environment()
    env.define("octet", ["number", 0, 255])
    env.define_form("quoted", lambda body: ["seq", '"', body, '"'])
    env.define_class("vowel", lambda char: char in "aeiou")
    env.define_matcher("piece", ends_of("ab", "a", "", "abb"))
    return env


# Patterns with extensions, and regexes that mean the same.
EQUIVALENTS = [
    ('(capture nil piece) "b"', "(ab|a||abb)b"),
    ("(capture nil piece) (capture nil piece) end", r"(ab|a||abb)(ab|a||abb)\Z"),
    ('(* (capture nil piece)) "e"', "(ab|a||abb)*e"),
    ('(capture nil (+? piece)) "be"', "((?:ab|a||abb)+?)be"),
    ('(** 2 3 (capture nil piece)) "b"', "(ab|a||abb){2,3}b"),
    ('(capture x piece) "b" (backref x)', r"(ab|a||abb)b\1"),
    ('(atomic (capture nil piece)) "b"', r"(?=(ab|a||abb))\1b"),
    ('(not-ahead piece "e") any', "(?!(?:ab|a||abb)e)."),
    ('(or (seq (capture nil piece) "e") (capture nil vowel))', "(ab|a||abb)e|([ae])"),
    ('(capture nil (* vowel)) "ab"', "([ae]*)ab"),
    ("(behind vowel) (+ (not vowel))", "(?<=[ae])[^ae]+"),
    ('(+ (minus (set vowel "b") "a"))', "[eb]+"),
]
TEXTS = ["".join(chars) for size in range(6) for chars in itertools.product("abe", repeat=size)]


@pytest.mark.parametrize(("source", "regex"), EQUIVALENTS)
def test_extensions_match_as_the_equivalent_regex_does(env, source, regex):
    ours, theirs = env.compile(source), re.compile(regex)
    for text in TEXTS:
        assert [m.regs for m in ours.finditer(text)] == [m.regs for m in theirs.finditer(text)], text
        assert bool(ours.fullmatch(text)) == bool(theirs.fullmatch(text)), text


def test_definitions_and_macros_combine(env):
    assert env.compile("(quoted (or octet (+ vowel)))").findall('"255" "256" "io"') == ['"255"', '"io"']


def test_a_matcher_is_asked_for_no_more_ends_than_are_needed():
    env = rxlisp.Environment()
    env.define_matcher("onward", lambda text, position: itertools.count(position))
    assert env.compile('onward "c"').match("abc").end() == 3


@pytest.mark.parametrize("end", [-1, 0, 99, "1", None, 1.5])
def test_an_impossible_end_is_an_error(end):
    env = rxlisp.Environment()
    env.define_matcher("wild", lambda text, position: [end])
    with pytest.raises((TypeError, ValueError), match="host matcher"):
        env.compile('"a" wild').match("abc")


class HostFault(Exception):
    pass


@pytest.mark.parametrize("kind", [HostFault, TypeError, ValueError, KeyboardInterrupt, StopIteration])
@pytest.mark.parametrize("definer", ["define_form", "define_class", "define_matcher"])
def test_an_exception_in_a_callback_reaches_the_caller(definer, kind):
    error = kind("from the host")

    def fail(*arguments):
        raise error

    env = rxlisp.Environment()
    getattr(env, definer)("broken", fail)
    with pytest.raises(kind) as caught:
        env.compile('"a" (broken)').search("xab")
    assert caught.value is error


def test_a_pattern_still_works_after_an_exception_met_while_backtracking():
    def ends(text, position):
        yield position + 1
        raise HostFault

    env = rxlisp.Environment()
    env.define_matcher("one", ends)
    pattern = env.compile('(capture nil one) "b"')
    with pytest.raises(HostFault):
        pattern.match("ac")
    assert pattern.match("ab").regs == ((0, 2), (0, 1))


def test_a_matcher_may_match_with_the_pattern_that_called_it():
    def nested(text, position):
        if inner := pattern.match(text, position):
            yield inner.end()

    env = rxlisp.Environment()
    env.define_matcher("nested", nested)
    pattern = env.compile('"(" (capture inside (* (or alpha nested))) ")"')
    assert pattern.search("x ((a(b)c)(d)) y")["inside"] == "(a(b)c)(d)"


def test_a_class_may_match_with_the_pattern_that_called_it():
    env = rxlisp.Environment()
    env.define_class(
        "letter", lambda char: char.islower() or (char.isupper() and pattern.match(char.lower()))
    )
    pattern = env.compile("(capture run (+ letter))")
    assert pattern.search("12aBCd3").regs == ((2, 6), (2, 6))


def test_environments_do_not_leak():
    first, second = rxlisp.Environment(), rxlisp.Environment()
    first.define("thing", "a")
    second.define_class("thing", str.isdigit)
    for source in ("(+ thing)", ["+", ["thing"]]):
        assert first.compile(source).findall("aa11") == ["aa"]
        assert second.compile(source).findall("aa11") == ["11"]
        for stranger in (rxlisp, rxlisp.Environment()):
            with pytest.raises(rxlisp.PatternError, match="thing"):
                stranger.compile(source)


def test_a_files_definitions_stay_out_of_the_environment(env):
    env.compile('(define local "a") local')
    with pytest.raises(rxlisp.PatternError, match="local"):
        env.compile("local")


def test_a_new_definition_changes_only_later_patterns(env):
    before = env.compile("(+ vowel)")
    env.define_class("vowel", lambda char: char == "y")
    assert (before.findall("aye"), env.compile("(+ vowel)").findall("aye")) == (["a", "e"], ["y"])


@pytest.mark.parametrize("name", ["vowel", "piece"])
def test_a_callback_has_no_regex(env, name):
    with pytest.raises(rxlisp.Untranslatable, match=name):
        rxlisp.to_regex(env.compile(name), dialect="python")


def test_a_pattern_that_its_own_callback_refers_to_is_collected():
    class Matcher:
        def __call__(self, text, position):
            yield from (position + 1, position)

    matcher, env = Matcher(), rxlisp.Environment()
    env.define_matcher("one", matcher)
    matcher.pattern = env.compile('one "b"')
    assert matcher.pattern.search("ab").span() == (0, 2)
    watcher = weakref.ref(matcher)
    del matcher, env
    gc.collect()
    assert watcher() is None


def test_matchers_that_were_left_half_way_are_let_go():
    under_way = []

    def ends(text, position):
        under_way.append(position)
        try:
            yield from (position + 1, position)
        finally:
            under_way.remove(position)

    env = rxlisp.Environment()
    env.define_matcher("one", ends)
    match = env.compile('(atomic one) one (not-ahead one "x") one').match("abcd")
    assert (match[0], under_way) == ("abc", [])
