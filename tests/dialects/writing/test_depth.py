"""However deep a tree is, writing and linting it take only a few of Python's frames."""

import pytest

from rxlisp import Untranslatable, dialects
from rxlisp.dialects.reading.pruning import with_plain_positions, without_idle_modes
from rxlisp.dialects.reading.semantics import rules_matter
from rxlisp.tools.lint.trees import lint_tree
from rxlisp.tree import nodes as n
from rxlisp.tree.places import Source
from tests.support.few_frames import with_few_frames

A, B = n.Text("a"), n.Text("b")


def repeat(fewest, most, body):
    return n.Repeat(fewest, most, greedy=True, body=body)


def look(body, *, behind=False):
    return n.Look(behind=behind, negated=False, body=body)


# How to wrap a body at each level, which is numbered from the outside.
LEVELS = {
    "loops": lambda body, level: repeat(1, None, n.Seq((body, B))),
    "nullable loops": lambda body, level: repeat(0, None, body),
    "once": lambda body, level: repeat(1, 1, body),
    "captures": lambda body, level: n.Capture(level, None, body),
    "captures in loops": lambda body, level: repeat(1, None, n.Capture(level, None, body)),
    "alternatives": lambda body, level: n.Alt((n.Text(chr(0x4E00 + level)), body)),
    "optional sequences": lambda body, level: n.Alt((n.Seq((body, B)), n.Seq(()))),
    "atomic": lambda body, level: n.Atomic(body),
    "lookahead": lambda body, level: look(body),
    "lookbehind": lambda body, level: look(n.Seq((A, body)), behind=True),
    "conditionals": lambda body, level: n.If(look(A), body, B),
    "modes": lambda body, level: n.Mode("case", ("case", "nocase")[level % 2], body),
    "uses": lambda body, level: n.Use("x", body),
}
SURROUNDINGS = {
    "bare": lambda node: node,
    "atomic": n.Atomic,
    "behind": lambda node: look(node, behind=True),
    "js loop": lambda node: n.Mode("semantics", "js", repeat(0, None, node)),
    "references": lambda node: n.Seq((n.Capture(1, None, A), node, n.Backref((1,)), n.Recurse(1))),
}


def nested(wrap, depth, node=A):
    for level in range(depth, 0, -1):
        node = wrap(node, level)
    return node


def outcome(tree, dialect):
    try:
        return dialects.write(tree, dialect)
    except Untranslatable as error:
        return error.msg


def check(tree):
    for dialect in dialects.DIALECTS:
        expected = outcome(tree, dialect)  # this also imports what is needed
        assert with_few_frames(outcome, tree, dialect) == expected
    assert with_few_frames(lint_tree, tree, Source("", ""), True) == []  # no node has a place
    assert with_few_frames(with_plain_positions, tree.root) == tree.root
    with_few_frames(without_idle_modes, tree.root, False)
    with_few_frames(rules_matter, tree.root, "js")
    with_few_frames(rules_matter, tree.root, "pcre")


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    "around",
    [name if name == "bare" else pytest.param(name, marks=pytest.mark.long) for name in SURROUNDINGS],
)
def test_a_deep_tree_needs_few_frames(level, around):
    check(n.Tree(SURROUNDINGS[around](nested(LEVELS[level], 70))))


@pytest.mark.long
@pytest.mark.parametrize("level", LEVELS)
def test_a_tree_as_deep_as_re_allows_needs_few_frames(level):
    check(n.Tree(nested(LEVELS[level], 500)))


@pytest.mark.long
def test_deep_set_operations_need_few_frames():
    def wrap(body, level):
        return n.Difference((n.Union((n.Named("alpha"), n.Named("digit"))), body))

    check(n.Tree(nested(wrap, 30, n.Named("upper"))))


def test_a_thousand_loops_with_captures_are_written_out():
    tree = n.Tree(nested(LEVELS["captures in loops"], 1000))
    assert dialects.write(tree, "js") == ("(" * 1000 + "a" + ")+" * 1000, "u")


def test_a_long_chain_of_calls_needs_few_frames():
    chain = [n.Capture(group, None, n.Recurse(group + 1)) for group in range(1, 70)]
    check(n.Tree(n.Seq((*chain, n.Capture(70, None, A), look(n.Recurse(1), behind=True)))))
