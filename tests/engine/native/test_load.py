"""The C side knows every kind of core node, and refuses a tree that could make it stray."""

import re
from pathlib import Path

import pytest

from rxlisp.chars.charset import CharSet
from rxlisp.dialects import read
from rxlisp.engine import _native
from rxlisp.engine.compile import core
from rxlisp.engine.compile.compiler import Compiler
from rxlisp.engine.compile.instructions import INSTRUCTIONS
from rxlisp.engine.stages import Stages
from rxlisp.tree import nodes
from rxlisp.tree.nodes import Capture, If, Seq, Text

PLAN = Path(core.__file__).parents[1] / "native" / "plan"
A = Text("a")

FAULTS = {
    "not a node": 5,
    "a node that lowering removes": nodes.Named("digit"),
    "group that does not exist": Capture(2, None, A),
    "group zero": Capture(0, None, A),
    "reference to no group": core.Backreference((), None, False),
    "reference past the last group": core.Backreference((2,), None, False),
    "call past the last group": nodes.Recurse(2),
    "min above max": core.Loop(3, 2, True, "python", A),
    "negative count": core.Loop(-1, 2, True, "python", A),
    "unknown rule": core.Loop(1, 2, True, "perl", A),
    "text that is no str": Text(b"a"),
    "unsorted set": core.OneOf(CharSet((5, 3))),
    "set with no end": core.OneOf(CharSet((5,))),
    "position that lowering removes": nodes.Position("line-end"),
    "balanced run of no character": nodes.Balanced("", ")"),
    "test outside a conditional": Seq([nodes.IsSet((1,))]),
    "conditional with no test": If(A, A, A),
}


def load(root):
    stages = Stages(read("(a)", "python"))
    stages.core = core.Core(root, stages.tree, set(), recursive=False, calls_host=False)
    return _native.make_pattern(stages, None)


def listed(header, macro):
    body = (PLAN / header).read_text().partition(f"#define {macro}(X)")[2].partition("\n\n")[0]
    return re.findall(r"X\((\w+), \"?([\w.]*)", body)


def test_both_sides_have_the_same_instructions_but_for_the_shortcuts():
    ours = {name: re.sub("[^a]", ".", kinds).rstrip(".") for name, (kinds, _, _) in INSTRUCTIONS.items()}
    shortcuts = {"choose": "aa", "dispatch": "", "commit": ""}
    assert dict(listed("program.h", "INSTRUCTIONS")) == ours | shortcuts


def test_both_sides_have_the_same_nodes():
    compiled = {kind.__name__ for kind in Compiler._METHODS}
    assert {name for _, name in listed("tree.h", "NODE_KINDS")} == compiled | {"IsSet", "Recursing"}


@pytest.mark.parametrize("root", FAULTS.values(), ids=FAULTS)
def test_a_faulty_tree_is_refused(root):
    assert load(A).match("a")
    with pytest.raises(ValueError, match="invalid pattern"):
        load(root)


def test_a_call_of_a_group_that_is_not_there_fails():
    assert load(Seq([nodes.Recurse(1), A])).match("aa") is None
