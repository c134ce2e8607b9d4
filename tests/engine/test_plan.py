"""The plan picks the fast paths that a reader of the pattern would expect."""

import pytest

from rxlisp.dialects import read
from rxlisp.engine.listing import disassemble
from rxlisp.engine.lowering import lower
from rxlisp.engine.plan import Plan, describe
from rxlisp.engine.tuning import Tuning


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
