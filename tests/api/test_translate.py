import pickle

import pytest

import rxlisp


def test_from_regex_gives_the_core_forms_unless_asked_for_short_ones():
    assert rxlisp.from_regex("a+|b") == ["or", ["repeat", 1, None, True, "a"], "b"]
    assert rxlisp.from_regex("a+|b", dialect="pcre", flags="", short=True) == ["or", ["+", "a"], "b"]


@pytest.mark.parametrize(
    "pattern",
    [
        "(+ digit)",
        ["+", ["digit"]],
        ("+", ("digit",)),
        rxlisp.compile("(+ digit)"),
        rxlisp.re.compile(r"\d+"),
    ],
)
def test_to_regex_takes_whatever_compile_takes_or_a_pattern(pattern):
    assert rxlisp.to_regex(pattern) == rxlisp.Regex(source=r"\d+", flags="")


def test_a_binary_pattern_gives_bytes():
    assert rxlisp.to_regex("(+ digit)", binary=True).source == rb"\d+"
    assert rxlisp.to_regex(rxlisp.compile("(+ digit)", binary=True), "lua").source == b"%d+"


def test_an_unknown_dialect_is_an_error_that_lists_them():
    with pytest.raises(rxlisp.PatternError, match=r"python, pcre, js, .*lua, ulisp"):
        rxlisp.to_regex('"a"', "perl")


def test_a_regex_pickles_under_its_public_name():
    data = pickle.dumps(rxlisp.to_regex('"a"', "js"))
    assert b"_translate" not in data
    assert pickle.loads(data) == ("a", "u")
