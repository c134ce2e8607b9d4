"""Every command takes a pattern at the depth limit, with little stack to spare."""

import inspect
import sys

import pytest

from rxlisp.tools.explain import STAGES
from rxlisp.tree.limits import MAX_DEPTH
from tests.support.cli import run

SPARE_FRAMES = 100
PAIRS = (MAX_DEPTH - 2) // 2
PATTERNS = {
    "loops": "(seq " + '(? "b" ' * (MAX_DEPTH - 1) + ")" * (MAX_DEPTH - 1) + ' "a")',
    "choices": '(or "b" (capture nil ' * PAIRS + '"a"' + "))" * PAIRS,
    "sets": '(not "b" (not "c" ' * PAIRS + '"a"' + "))" * PAIRS,
}
COMMANDS = [
    ["grep", "-iw"],
    ["grep", "--json"],
    ["sub", "x"],
    ["match", "a"],
    ["trace", "a"],
    ["trace", "a", "--html", "-"],
    ["to-regex"],
    ["diagram"],
    ["emit"],
    *(["explain", "--stage", stage] for stage in STAGES),
]


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
@pytest.mark.parametrize("shape", PATTERNS)
def test_the_deepest_pattern(shape, words):
    run(words[0], '"a"', *words[1:])  # so that imports are done
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + SPARE_FRAMES)
    try:
        result = run(words[0], PATTERNS[shape], *words[1:], stdin="a\n")
    finally:
        sys.setrecursionlimit(limit)
    assert (result.status, result.err) == (0, "")
    if words == ["emit"]:
        exec(result.out, module := {})
        assert module["search"]("-a")[0] == (1, 2)
