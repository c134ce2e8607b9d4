"""Hosts with numbers, keywords, characters and errors of their own, described to `install` or not."""

import inspect
import warnings
from dataclasses import dataclass
from operator import attrgetter

import pytest

import rxlisp
import rxlisp.lisp
from tests.support.lisps import Symbol, Text

SEQ, PLUS, OR, CAPTURE, DIGIT = map(Symbol, ["seq", "+", "or", "capture", "digit"])
RECORD = """(+ (capture pair (capture key alpha) "=" (capture n (as int digit))) (? ","))
            " " (capture share (as float "0%.5")) (? (capture rest "!"))"""


@dataclass
class Boxed:
    value: int


class Keyword(str):
    pass


class Char(str):
    pass


class LispError(Exception):
    pass


@pytest.fixture(autouse=True)
def no_other_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield


def installed(**keywords):
    procedures = {}
    rxlisp.lisp.install(procedures, **keywords)
    return procedures


def test_numbers_go_both_ways():
    rx = installed(symbol=Symbol, number=Boxed, number_value=attrgetter("value"))
    found = rx["rx-search"]([CAPTURE, None, [Symbol("="), Boxed(2), DIGIT]], "a123")
    assert rx["rx-span"](found, Boxed(1)) == [Boxed(1), Boxed(3)]
    assert rx["rx-captures"](found) == [[Boxed(1), "12"]]
    assert rx["rx-from-regex"]("a{2,3}")[1:3] == [Boxed(2), Boxed(3)]
    assert rx["rx-all"]([Symbol("="), Boxed(3), DIGIT], "a123") == ["123"]


def test_a_fraction_is_never_rounded():
    rx = installed(number=float)
    assert rx["rx-all"]([Symbol("="), 2.0, DIGIT], "123") == ["12"]
    with pytest.raises(rxlisp.PatternError, match=r"2\.5"):
        rx["rx-compile"]([Symbol("="), 2.5, DIGIT])


@pytest.mark.parametrize(
    ("keywords", "make"),
    [
        ({"keyword": Keyword}, lambda name: Keyword(":" + name)),
        (
            {"keyword": lambda value: str(value)[:1] == "ʞ", "keyword_name": lambda value: value[1:]},
            "ʞ".__add__,
        ),
    ],
)
def test_keywords_name_things(keywords, make):
    rx = installed(**keywords)
    rx["rx-define"](make("figures"), [make("+"), make("digit")])
    found = rx["rx-search"]([CAPTURE, make("year"), make("figures")], "in 2024")
    assert rx["rx-group"](found, make("year")) == "2024"


@pytest.mark.parametrize(
    "keywords", [{"character": Char}, {"character": lambda value: isinstance(value, Char), "string": Text}]
)
def test_characters_are_literal_even_through_a_macro(keywords):
    rx = installed(symbol=Symbol, **keywords)
    rx["rx-define-form"]("twice", lambda form: [SEQ, form, form])
    assert rx["rx-all"](Char("."), "a.") == ["."]
    assert rx["rx-all"]([Symbol("range"), Char("%"), Char("&")], "a%") == ["%"]
    assert rx["rx-all"]([Symbol("twice"), Char(".")], "ab..") == [".."]


@pytest.mark.parametrize(
    ("pattern", "words", "found"),
    [
        (["+", "digit"], "symbol= and string=", ["digit"]),
        (["seq", "start", "1"], "symbol= and string=", []),
        ("digit", "symbol= and string=", ["digit"]),
        (("or", "('digit')", "('9')"), "literal=", []),
        ([PLUS, "ʞdigit"], "keyword=", []),
        ([PLUS, Keyword(":digit")], "keyword=", []),
        ([SEQ, Char("9")], "character=", ["9"]),
        ([OR, ["digit"]], "starts a list", ["1", "0", "9"]),
    ],
)
def test_a_doubtful_value_keeps_its_meaning_and_gets_one_warning(pattern, words, found):
    with pytest.warns(rxlisp.PatternWarning, match=words) as caught:
        assert installed()["rx-all"](pattern, "10 digit 9") == found
    assert len(caught) == 1


def test_a_defined_name_or_a_parameter_as_a_plain_str_is_doubted():
    rx = installed()
    with pytest.warns(rxlisp.PatternWarning, match='"x" is read as text'):
        rx["rx-define"](["twice", "x"], ["seq", "x", "x"])
    rx["rx-define"]("year", "%d%d")
    with pytest.warns(rxlisp.PatternWarning, match='"year" is read as text'):
        rx["rx-compile"](["+", "year"])


def test_the_keywords_that_the_warning_names_work():
    assert installed(symbol=str, string=Text)["rx-all"](["+", "digit"], Text("10 digit 9")) == ["10", "9"]


@pytest.mark.parametrize(
    "pattern", [["+", ["digit"]], ["lit", "digit"], ["capture", "word", "a"], [SEQ, "end"]]
)
def test_clear_data_gets_no_warning(pattern):
    assert isinstance(installed()["rx-compile"](pattern), rxlisp.Pattern)


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("rx-search", [[Symbol("repaet")], "a"], "rx-search: unknown form 'repaet'"),
        ("rx-search", [DIGIT], r"rx-search: wrong arguments, 1 given; write \(rx-search pattern text\)"),
        ("rx-all", [DIGIT, 3], "rx-all: expected string"),
        ("rx-group", [False], "^rx-group: expected a match"),
    ],
)
def test_errors_are_the_hosts_own(name, arguments, words):
    with pytest.raises(LispError, match=words):
        installed(error=LispError)[name](*arguments)


def test_a_wrong_count_of_arguments_names_the_lisp_procedure():
    procedure = installed()["rx-group"]
    with pytest.raises(TypeError, match=r"write \(rx-group match \[name\]\)"):
        procedure()
    assert list(inspect.signature(procedure).parameters) == ["match", "name"]


def test_an_error_in_the_hosts_own_procedure_is_left_alone():
    with pytest.raises(IndexError):
        installed(error=LispError)["rx-replace"](DIGIT, lambda match: [][0], "1")


def test_a_record_is_made_of_the_hosts_values():
    rx = installed(symbol=Symbol, number=Boxed, number_value=attrgetter("value"))
    found = rx["rx-search"](rxlisp.compile(RECORD), "a=1,b=2 0.5")
    pairs = [[["key", "a"], ["n", Boxed(1)]], [["key", "b"], ["n", Boxed(2)]]]
    assert rx["rx-record"](found) == [["pair", pairs], ["share", Boxed(0.5)], ["rest", False]]
    assert type(rx["rx-record"](found)[0][0]) is Symbol


def test_a_float_in_a_record_is_never_rounded():
    found = rxlisp.compile(RECORD).search("a=1 0.5")
    assert installed(make_number=int)["rx-record"](found)[1] == ["share", 0.5]
