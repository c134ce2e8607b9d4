"""Steps, not seconds, grow linearly with the text."""

import random

import pytest

import rxlisp
from rxlisp.api.pattern import build
from rxlisp.dialects import read
from rxlisp.engine import _native
from rxlisp.engine.reference.search import Programs
from rxlisp.engine.stages import Stages
from rxlisp.engine.tuning import NEVER, Tuning
from tests.support.engines import PLAIN, tuned
from tests.support.random_trees import TreeMaker

# Each text holds the literals that its pattern needs, so that the interpreter has to answer.
HARD = {
    r"(a+)+$": "{}!",
    r"(a|aa)+$": "{}!",
    r"(.*)*x": "{}\nx",
    r"^(\w+\s?)*$": "{}!",
    r".*.*=.*;": "={}\n;",
    r"(?=(a+)+b)": "{}!b",
    r"(?:(?=a*)a)*b": "{}!b",
    r"(?>a*)b": "{}!b",
    r"(?:a{1,3}){1,3}b": "{}!b",
    r".*b|a": "{}\nb",
    r"(?=(a*))": "{}",
    r"a*?a*?b": "{}!b",
    r"[ab]*a[ab]*c": "{}!ac",
    r"(?:aa)*aaaa(?:aa)*c": "{}!c",
}

# Outside the promise, but the memo is sound for them and has to be used.
HELPED = {r"^(b?)(?:a+)+\1c": "{}!c", r"(?:a+)+(b)\1": "{}!bb", r"(b)?(?:a|aa)+(?(1)c|d)": "{}!d"}

MEMO_ONLY = {"memo_after": 0}
FAST_PATHS = {"prefilter_after": 0, "dfa_after": 0}
NO_DFA = {"prefilter_after": 0, "dfa_after": NEVER}
WAYS = [
    ("python", {}),
    ("python", MEMO_ONLY),
    *[("native", way) for way in ({}, MEMO_ONLY, FAST_PATHS, NO_DFA)],
]


def assert_linear(tree, backend, switches, text_of, size):
    """Below its budget a search may do as it likes, so the smaller search counts as at least that much."""
    small, large = tuned(tree, backend, **switches), tuned(tree, backend, **switches)
    stages = Stages(tree, Tuning(**switches))
    free, per_character = (
        _native.describe(stages, False)["budget"]
        if backend == "native"
        else Programs(stages.core, stages.tuning).budget
    )
    allowed = max(small._steps(text_of(size)), 3 * (free + per_character * size), 30 * size)
    assert large._steps(text_of(10 * size)) <= 13 * allowed, (tree.root, text_of(8), switches)


@pytest.mark.parametrize(("backend", "switches"), WAYS)
@pytest.mark.parametrize("regex", [*HARD, *HELPED])
def test_known_hard_patterns(regex, backend, switches):
    layout = {**HARD, **HELPED}[regex]
    size = 50_000 if backend == "native" else 300
    assert_linear(read(regex, "python"), backend, switches, lambda count: layout.format("a" * count), size)


@pytest.mark.parametrize(("backend", "switches"), WAYS)
@pytest.mark.long
def test_random_patterns_that_claim_to_be_linear(backend, switches):
    count, size = (400, 3000) if backend == "native" else (60, 60)
    for seed in range(count):
        maker = TreeMaker(random.Random(seed), linear=True)
        tree = maker.tree()
        assert build(tree, None, backend).linear
        head, pump, tail = maker.text(2), maker.text(2) or "a", maker.text(2) + "!"
        assert_linear(tree, backend, switches, lambda n, parts=(head, pump, tail): _pumped(*parts, n), size)


def _pumped(head, pump, tail, size):
    return head + (pump * size)[:size] + tail


@pytest.mark.parametrize("backend", ["python", "native"])
def test_the_count_of_steps_sees_quadratic_work(backend):
    pattern = tuned(read("(?:aa?)?(?:a.)*b", "python"), backend, **PLAIN)
    assert pattern._steps("a" * 400) > 50 * pattern._steps("a" * 40)


def test_unbounded_lookbehind_is_linear(backend):
    tree = rxlisp.compile('(seq (behind "b" (* "a")) "a")')._tree
    assert_linear(tree, backend, {}, lambda count: "a" * count + "b", 20_000 if backend == "native" else 300)


@pytest.mark.parametrize(
    ("source", "culprit", "column"),
    [
        ('(seq (capture nil "a") (backref 1))', "a backreference", 24),
        ('(seq (capture nil "a") (if 1 "b"))', "a conditional", 24),
        ('(seq "a" (? (recurse 0)))', "recursion", 13),
        ('(seq "a" (balanced "(" ")"))', "a balanced run", 10),
        ('(semantics ruby (* "a"))', "the ruby loop rule", 17),
    ],
)
def test_linear_refuses_a_pattern_outside_the_promise(backend, source, culprit, column):
    assert not rxlisp.compile(source).linear
    with pytest.raises(rxlisp.PatternError, match=f":1:{column}: .*{culprit}"):
        rxlisp.compile(source, linear=True)


def test_a_long_loop_needs_no_recursion(backend):
    size = 10_000_000 if backend == "native" else 1_000_000
    assert rxlisp.compile('(* (or "a" "bc"))').fullmatch("abcbc" * (size // 5)).end() == size
