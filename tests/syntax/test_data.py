import json
import re

import hy
import pytest
import sexpdata

import rxlisp
from tests.support.rx import error_of, found

TEXT = """(seq (capture 'year (= 4 digit)) "-" (repeat 0 nil t "[a-z]") (backref year))"""
DATA = [
    "seq",
    ["capture", "year", ["=", 4, ["digit"]]],
    "-",
    ["repeat", 0, None, True, "[a-z]"],
    ["backref", "year"],
]


class Symbol(str):
    pass


def as_tuples(data):
    return tuple(map(as_tuples, data)) if isinstance(data, list) else data


@pytest.mark.parametrize(
    "notation",
    [
        DATA,
        json.loads(json.dumps(DATA)),
        as_tuples(DATA),
        sexpdata.loads(TEXT),
        sexpdata.loads(TEXT.replace("(= 4 digit)", "[= 4 digit]")),
        hy.read(TEXT),
        hy.read(TEXT.replace("nil t", "None True").replace("'year", ":year")),
        [Symbol("SEQ"), ["capture", Symbol("year"), ["=", 4, Symbol("DIGIT")]], *DATA[2:]],
    ],
    ids=["lists", "json", "tuples", "sexpdata", "brackets", "hy", "hy constants", "host symbols"],
)
def test_every_notation_gives_the_same_pattern(backend, notation):
    pattern = rxlisp.compile(notation)
    assert pattern == rxlisp.compile(TEXT)
    assert pattern.search("in 2024-ad2024").group(0, "year") == ("2024-ad2024", "2024")


def test_a_string_is_an_atom_and_a_symbol_is_a_name():
    assert found(["seq", "digit"], "1 digit") == "digit"
    assert found(hy.read('"digit"'), "1 digit") == "digit"
    assert found(Symbol("digit"), "digit 1") == "1"


def test_names_that_sexpdata_reads_as_numbers_are_names_again():
    assert list(rxlisp.compile(sexpdata.loads("(capture inf (capture nan any))")).groupindex) == [
        "inf",
        "nan",
    ]


def test_a_compiled_pattern_can_be_an_item(backend):
    double = rxlisp.compile("(capture nil any) (backref 1)")
    assert rxlisp.compile(["seq", double, "-", double]).search("aa-ab bb-cc").groups() == ("b", "c")


def test_later_changes_to_a_list_do_not_reach_the_pattern():
    data = ["or", "a", "b"]
    pattern = rxlisp.compile(data)
    data.append("c")
    assert pattern.form == ["or", "a", "b"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (["seq", ["repaet", 1, None, "a"]], "did you mean 'repeat'?\n  in (repaet 1 nil \"a\")"),
        (["or", "a", "100%"], 'in (or "a" "100%")'),
        (re.compile("a"), "compiled by Python's re; use rxlisp.re.compile"),
        (["seq", {"a": 1}], "a value of type dict cannot be part of a pattern"),
        (
            ["=", 1.5, "a"],
            "1.5 cannot be part of a pattern; use lists, strings and whole numbers\n  in (= ...)",
        ),
        (["=", True, "a"], "expects a count"),
        (["=", 10**5000, "a"], "at most 100 digits"),
        ([["seq"], "a"], "a list must start with the name of a form"),
        ([], "expected a pattern, not nil"),
        (
            hy.read('(seq "a"\n  (+ digt))'),
            "line 2, column 6: unknown form 'digt'; did you mean 'digit'?\n  in (+ digt)",
        ),
    ],
    ids=range(10),
)
def test_errors_show_the_offending_form(data, message):
    assert message in str(error_of(data))
