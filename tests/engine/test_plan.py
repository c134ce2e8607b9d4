"""The plan picks the fast paths that a reader of the pattern would expect."""

import re

import pytest

import rxlisp
from rxlisp.dialects import read
from rxlisp.engine.compile.listing import disassemble
from rxlisp.engine.compile.lowering import lower
from rxlisp.engine.plan import Plan, describe
from rxlisp.engine.tuning import Tuning, tuned
from tests.support.engines import summary


@pytest.mark.parametrize(
    ("regex", "phrase"),
    [
        (r"Sherlock", "vector instructions to Sherlock"),
        (r"\w+ Holmes", " Holmes, then go back"),
        (r"(?i)ox", "to [Oo][Xx]"),
        (r"^a|^b", "only at the start"),
        (r"\d{3}\Z", "within 4 characters of the end"),
        (r"\b\w+\b", "do not retry just after word"),
        (r"[a-z]+[0-9]", "each match with a lazy DFA"),
        (r"[a-z](?=ab)", "each likely start with a lazy DFA"),
        (r"a*", "run the interpreter at each start"),
    ],
)
def test_plan_in_words(regex, phrase):
    assert phrase in "\n".join(describe(read(regex, "python")))


@pytest.mark.parametrize(
    ("regex", "instructions"),
    [
        (r"a+b", ["run_all [a] min=1 max=inf", "char 'b'"]),
        (r"[ab]+b", ["run [ab] min=1 max=inf skip=[a]", "char 'b'"]),
        (r"\w+\b", ["run_all word min=1 max=inf", "boundary word wanted=1"]),
        (r"ab|ac", ["char 'a'", "set [bc]"]),
    ],
)
def test_shortcuts_leave_out_waypoints(regex, instructions):
    program = Plan(lower(read(regex, "python")), Tuning()).program
    assert [line.split(maxsplit=1)[1] for line in disassemble(program)] == ["fail", *instructions, "match"]


@pytest.mark.parametrize("depth", [49, 66, 99, 199])
@pytest.mark.parametrize("shape", ["({})", "(?:x|y{})?", "(?:(?:{})b|c)", "(?:{}){{1,2}}?"])
def test_a_deep_pattern_gets_through_every_stage(shape, depth, backend):
    regex = "a"
    for _ in range(depth):
        regex = shape.format(regex)
    for switches in ({"plan_after": 0, "dfa_after": 0}, {"memo_after": 0}):
        with tuned(**switches):
            rxlisp.re.purge()
            found = rxlisp.re.search(f"z{regex}", "-" * 40 + "za")
        assert summary(found) == summary(re.search(f"z{regex}", "-" * 40 + "za"))
