import pytest
import sexpdata

import rxlisp
from tests.support.lisps import LISPS, Atom, Cell, Symbol, lisp_with_its_own_values, plain_lisp

DATE = '\'(seq (capture \'year (= 4 digit)) "-" (capture #f (= 2 digit)) (? (capture rest "x")))'
FOUND = f'(rx-search {DATE} "on 2024-05")'

# A program, and its value as quoted data.
PROGRAMS = [
    (f"(rx-group {FOUND} 'year)", '"2024"'),
    (f'(rx-group {FOUND} "year")', '"2024"'),
    (f"(rx-group {FOUND} 2)", '"05"'),
    (f"(rx-group {FOUND})", '"2024-05"'),
    (f"(rx-group {FOUND} 'rest)", "#f"),
    (f"(rx-span {FOUND})", "(3 10)"),
    (f"(rx-span {FOUND} 'year)", "(3 7)"),
    (f"(rx-span {FOUND} 3)", "#f"),
    (f'(rx-match {DATE} "2024-05 ")', "#f"),
    (f'(rx-search {DATE} "2024")', "#f"),
    ('(rx-group (rx-match \'(or "a" "ab") "ab") 0)', '"ab"'),
    ('(rx-group (rx-match \'(capture e (* "a")) "") \'e)', '""'),
    (f'(rx-all {DATE} "2024-05 1999-12")', '("2024-05" "1999-12")'),
    (f'(rx-all (rx-compile {DATE}) "none")', "()"),
    ('(rx-all \'digit "a1 digit")', '("1")'),
    ('(rx-all "digit" "a1 digit")', '("digit")'),
    ('(rx-all "(%d)" "(1) 2")', '("(1)")'),
    ('(rx-all \'(repeat 1 #f #t "a") "aab")', '("aa")'),
    ('(rx-all \'(repeat 1 #t #f "a") "aab")', '("a" "a")'),
    ('(rx-all \'(REPEAT 1 NIL T DIGIT) "12b")', '("12")'),
    ('(rx-all \'(seq (import std) ipv4) "at 192.0.2.1")', '("192.0.2.1")'),
    ('(rx-split \'(capture comma ",") "a,b,,")', '("a" "b" "" "")'),
    ('(rx-replace \'(capture d digit) "\\\\1$1%1" "a1")', '"a\\\\1$1%1"'),
    ('(rx-replace \'(+ digit) rx-group "a12")', '"a12"'),
    ("(rx-define 'octet '(number 0 255)) (rx-all 'octet \"256\")", '("25" "6")'),
    ('(rx-define \'sep ",") (rx-split \'sep "a,b")', '("a" "b")'),
    ("(rx-define '(twice x) '(seq x x)) (rx-all '(twice digit) \"123\")", '("12")'),
    ('(rx-to-regex \'(+ (or "ab" digit)))', '("(?:ab|\\\\d)+" "")'),
    ('(rx-all (rx-from-regex "a+?b|\\\\d") "aab 1")', '("aab" "1")'),
    ('(rx-all (rx-from-regex "A" \'js "i") "aA")', '("a" "A")'),
]


@pytest.fixture(params=LISPS)
def lisp(request):
    return request.param()


@pytest.mark.filterwarnings('ignore:"digit" is read as text')
@pytest.mark.parametrize(("program", "value"), PROGRAMS)
def test_procedures_speak_the_hosts_values(lisp, program, value):
    result, expected = lisp(program), lisp.data(value)
    assert (result, type(result)) == (expected, type(expected))


def test_every_match_as_a_list():
    matches = plain_lisp()('(rx-search-all \'digit "a1b2")')
    assert [match.span() for match in matches] == [(1, 2), (3, 4)]


def test_captures_as_lists_of_two():
    assert plain_lisp()(f"(rx-captures {FOUND})") == [["year", "2024"], [2, "05"], ["rest", False]]


def test_captures_as_pairs():
    lisp = lisp_with_its_own_values()
    pairs = [
        Cell(Atom("year"), lisp.string("2024")),
        Cell(2, lisp.string("05")),
        Cell(Atom("rest"), lisp("#f")),
    ]
    assert lisp(f"(rx-captures {FOUND})") == lisp.make_list(pairs)


def test_a_name_that_is_captured_twice_has_one_entry():
    found = '(rx-match \'(or (capture x "a") (capture x "b")) "b")'
    assert plain_lisp()(f"(rx-captures {found})") == [["x", "b"]]


def test_a_regex_becomes_the_hosts_own_data():
    lisp = lisp_with_its_own_values()
    assert lisp('(rx-from-regex "a\\\\d+")') == lisp.data('(seq "a" (repeat 1 #f #t digit))')


def test_a_macro_takes_and_gives_the_hosts_data(lisp):
    lisp.globals["bracket"] = lambda *forms: lisp.make_list([lisp.symbol("seq"), lisp.string("<"), *forms])
    lisp("(rx-define-form 'tagged bracket)")
    assert lisp('(rx-all \'(tagged (+ alpha) digit ">" (seq)) "<ab1> <2>")') == lisp.data('("<ab1>")')


def test_a_macro_sees_its_arguments_as_they_were_written():
    lisp, seen = lisp_with_its_own_values(), []
    lisp.globals["spy"] = lambda *forms: seen.extend(forms) or lisp.string("")
    lisp("(rx-define-form 'spy spy) (rx-compile '(spy digit \"digit\" (+ word) 3 #t))")
    assert lisp.make_list(seen) == lisp.data('(digit "digit" (+ word) 3 #t)')


def test_a_compiled_pattern_may_be_part_of_another(lisp):
    pattern = lisp.make_list([lisp.symbol("+"), lisp("(rx-compile '(seq alpha digit))")])
    assert lisp.globals["rx-all"](pattern, lisp.string("a1b2c")) == lisp.data('("a1b2")')


def test_sexpdatas_output_is_taken_as_it_comes():
    pattern = sexpdata.loads("(seq (capture 'a (repeat 1 nil t digit)) [backref 'a])")
    assert plain_lisp().globals["rx-all"](pattern, "1212 34") == ["1212"]


def test_procedures_are_stored_and_called_the_hosts_way():
    names = {}
    rxlisp.lisp.install(
        names,
        key=Atom,
        wrap=lambda function: ("builtin", function),
        call=lambda procedure, *arguments: procedure[1](*arguments),
    )
    tag, replace = names[Atom("rx-replace")]
    assert (tag, replace(Symbol("alpha"), ("closure", lambda match: match[0].upper()), "a1")) == (
        "builtin",
        "A1",
    )


def test_patterns_see_the_environment_that_was_given():
    environment = rxlisp.Environment()
    lisp = plain_lisp(environment=environment)
    environment.define_class("vowel", "aeiou".__contains__)
    lisp("(rx-define 'vowels '(+ vowel))")
    assert lisp('(rx-all \'vowels "queue")') == environment.compile("vowels").findall("queue") == ["ueue"]


def test_two_interpreters_share_no_names():
    plain_lisp()("(rx-define 'mine \"a\") (rx-compile 'mine)")
    with pytest.raises(rxlisp.PatternError, match="mine"):
        plain_lisp()("(rx-compile 'mine)")


@pytest.mark.parametrize(
    ("program", "kind", "words"),
    [
        ('(rx-compile \'(seq "a" (repaet 1 2 digit)))', rxlisp.PatternError, "(repaet 1 2 digit)"),
        ('(rx-compile \'(seq "100%" digit))', rxlisp.PatternError, '(seq "100%" digit)'),
        ("(rx-compile '(seq 1.5))", rxlisp.PatternError, "1.5 cannot be part of a pattern"),
        ("(rx-compile '())", rxlisp.PatternError, "nil"),
        ("(rx-search 'digit 12)", TypeError, "expected string"),
        ('(rx-group (rx-search \'digit "a") 0)', TypeError, "rx-group: expected a match"),
        (f"(rx-group {FOUND} 'month)", IndexError, "rx-group: the pattern has no capture month"),
        (f"(rx-span {FOUND} 4)", IndexError, "rx-span: the pattern has no capture 4"),
        ('(rx-replace \'digit rx-span "1")', TypeError, "must give a string"),
        ('(rx-to-regex \'(or "ab" "c") \'lua)', rxlisp.Untranslatable, ""),
    ],
)
def test_errors_name_the_cause(lisp, program, kind, words):
    with pytest.raises(kind) as caught:
        lisp(program)
    assert words in str(caught.value)


def test_a_dotted_list_is_refused():
    with pytest.raises(rxlisp.PatternError, match=r"\(seq \.\.\. \. digit\)"):
        lisp_with_its_own_values().globals["rx-compile"](Cell(Atom("seq"), Atom("digit")))


@pytest.mark.parametrize("field", ["head", "tail"])
def test_cyclic_pairs_are_refused(field):
    lisp = lisp_with_its_own_values()
    pattern = lisp.data('(seq "a")')
    setattr(pattern.tail, field, pattern)
    with pytest.raises(rxlisp.PatternError, match="cyclic"):
        lisp.globals["rx-compile"](pattern)


@pytest.mark.parametrize(("levels", "copies", "words"), [(5000, 1, "too deeply"), (60, 2, "too large")])
def test_the_limits_hold(lisp, levels, copies, words):
    pattern = lisp.string("a")
    for _ in range(levels):
        pattern = lisp.make_list([lisp.symbol("seq"), *[pattern] * copies])
    with pytest.raises(rxlisp.PatternError, match=words):
        lisp.globals["rx-compile"](pattern)
