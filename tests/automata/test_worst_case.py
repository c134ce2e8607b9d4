import math
import pickle
import random
import re

import pytest

import rxlisp
from rxlisp import dialects
from rxlisp.api.expanded import pattern_of
from rxlisp.api.pattern import build
from rxlisp.engine.tuning import NEVER, Tuning
from rxlisp.language.modules import standard_library
from tests.re.differences import NoAnswer, patience
from tests.support.cli import run
from tests.support.random_trees import TreeMaker

EXPONENTIAL = [
    r"(a+)+$",
    r"(a|aa)+$",
    r"^(\w+\s?)*$",
    r"(?=(a+)+b)",
    r'"(\\.|[^"])*"',
    r"(?i)^(ab|AB)+$",
    r"^(\d+)*\b",
    r"(a|a){1,40}$",
    r"(a+)+\1b",
    r"aa|a.(c+)+$",  # the first way in is a match
    r"^(a+)+$|.*",  # it does match, but late
    rb"(\xff+)+$",
]


def worst_case(source, dialect="python"):
    return rxlisp.worst_case(pattern_of(dialects.read(source, dialect)))


@pytest.mark.parametrize("source", EXPONENTIAL)
def test_an_exponential_text_stops_re(source):
    result = worst_case(source)
    assert result.degree == math.inf and len(result.text(40)) < 200
    with pytest.raises(NoAnswer), patience(0.05):
        re.search(source, result.text(40))


@pytest.mark.parametrize(
    ("source", "degree"),
    [
        (r"", 1),
        (r"^(a+)+", 1),
        (r"(a|a)*", 1),
        (r"(?s).*|(a+)+$", 1),
        (r"(?s)^(.|\s)*$", 1),
        (r"\b\w+\b!", 1),
        (r"\w{1,64}@", 1),
        (r"(?:a{1,3}){1,3}b", 1),
        (r"\s+$", 2),
        (r"^\s+|\s+$", 2),
        (r"^a*a*b", 2),
        (r"/\*.*?\*/", 2),  # the shortest way to start again, /*/*, is a match
        (r"(?:a*b|a)*", 2),
        (r"^(?:(?=a*)a)*", 2),
        (r"^(a*)\1$", 2),
        (r"a*a*b", 3),
        (r"^a*a*b*b*c", 3),
        (r".*.*=.*;", 4),
        (r"^.*.*.*.*.*x", 5),
        pytest.param(r"(\w+\s?){1,10}$", 11, marks=pytest.mark.long),
    ],
)
def test_polynomial_degrees(source, degree):
    result = worst_case(source)
    assert result.degree == degree and type(result.degree) is int


@pytest.mark.parametrize(
    ("dialect", "source", "degree"),
    [
        ("pcre", r"^(?>a+)+b", 1),
        ("pcre", r"a*+b", 2),
        ("pcre", r"\((?:[^()]+|(?R))*\)", math.inf),
        ("js", r"(?<=ba*)a", 2),
        ("lua", "%b()", 2),
    ],
)
def test_forms_that_re_lacks(dialect, source, degree):
    assert worst_case(source, dialect).degree == degree


def test_std_has_no_exponential_pattern():
    names = [name for name, each in standard_library().definitions.items() if not each.parameters]
    assert max(rxlisp.worst_case(rxlisp.load("std", name)).degree for name in names) == 2


def is_missed(seed):
    """Whether a blind try of short pumps finds fast growth in a pattern that was called linear."""
    tree = TreeMaker(random.Random(seed), linear=True).tree(3)
    if rxlisp.worst_case(pattern_of(tree)).degree > 1:
        return False
    pattern = build(tree, None, "python", tuning=Tuning(memo_after=NEVER, bounds=False))

    def steps(text):
        search = pattern._search(text, 0, len(text), 5)
        search.find()
        return search.steps

    shapes = [
        (lead, pump, tail) for lead in ("", "b") for pump in ("a", "b", "ab", " ") for tail in ("", "\n!")
    ]
    return any(
        steps(lead + pump * 80 + tail) > 3 * steps(lead + pump * 40 + tail) for lead, pump, tail in shapes
    )


@pytest.mark.long
def test_a_blind_search_seldom_finds_what_it_missed():
    assert len(list(filter(is_missed, range(200)))) <= 1


def test_a_count_must_not_be_negative():
    with pytest.raises(ValueError, match="0 or more"):
        rxlisp.worst_case("any").text(-1)


@pytest.mark.parametrize(
    ("source", "warning"), [("(a+)+b", "exponential"), ("a*a*b", "cubic"), ("a*b", None)]
)
def test_an_export_warns_from_cubic_time_on(source, warning):
    result = run("to-regex", "-E", source)
    assert (result.status, result.out) == (0, source + "\n")
    assert f"{warning} time" in result.err if warning else not result.err


def test_a_verdict_pickles():
    verdict = rxlisp.worst_case('(seq (+ (+ "a")) "b")')
    copy = pickle.loads(pickle.dumps(verdict))
    assert (copy.degree, copy.text(3)) == (math.inf, verdict.text(3))
