"""The C side shares the instruction set, and refuses a program that could make it stray."""

import pytest

from rxlisp.api.pattern import _native
from rxlisp.chars.charset import EMPTY, CharSet
from rxlisp.dialects import read
from rxlisp.engine.compile.instructions import INSTRUCTIONS
from rxlisp.engine.stages import Stages

FAULTS = {
    "unknown name": ["launch"],
    "no name": [],
    "missing operand": ["jump"],
    "address past the end": ["jump", 99],
    "negative address": ["split", 0, -1],
    "register past the end": ["save", 99],
    "the interpreter's own register": ["store", 0, 5],
    "span with no end": ["backref", 6, None, 0, 0],
    "group that does not exist": ["close", 6, 2],
    "min above max": ["run", EMPTY, 3, 2, EMPTY],
    "negative count": ["step_back", -1],
    "text that is no str": ["text", b"a"],
    "unsorted set": ["set", CharSet((5, 3))],
    "short dispatch table": ["dispatch", ((1,),)],
    "dispatch past the end": ["dispatch", ((99,),) * 513],
    "memo key past the end": ["memo", 0, ((99, 0),)],
}


def load(*code):
    stages = Stages(read("(a)", "python"))
    stages.plain.code = [["fail"], *code]
    return _native().make_pattern(stages, None)


def test_both_sides_have_the_same_instructions():
    assert _native().instructions() == {name: kinds for name, (kinds, _, _) in INSTRUCTIONS.items()}


@pytest.mark.parametrize("instruction", FAULTS.values(), ids=FAULTS)
def test_a_faulty_instruction_is_refused(instruction):
    with pytest.raises(ValueError, match="invalid program"):
        load(instruction, ["match"])


def test_a_program_that_can_run_off_its_end_is_refused():
    with pytest.raises(ValueError, match="run off its end"):
        load(["char", 97])


@pytest.mark.parametrize("instruction", [["leave", 0], ["return"], ["memo", 0, ()]])
def test_an_instruction_out_of_its_context_fails(instruction):
    assert load(["char", 97], ["match"]).match("a")
    assert load(instruction, ["char", 97], ["match"]).match("a") is None
