from random import Random

import pytest

import rxlisp
from rxlisp.analysis.first import first_characters, first_set
from rxlisp.api.environment import pattern_of
from rxlisp.api.trees import to_tree
from rxlisp.chars.charset import EVERYTHING, CharSet
from rxlisp.tree.modes import Modes
from tests.support.exportable_trees import TreeMaker


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ('(seq (* "a") (or "bc" (capture nil "d")) "e")', "abd"),
        ('(seq (behind "x") start "" (nocase "k"))', "kK\u212a"),
        ('(seq (if (ahead "x") "a") "%b()")', "a("),
        ('(* "a")', None),
        ('(seq (ahead (capture nil any)) (backref 1) "a")', None),
    ],
)
def test_first_characters(pattern, expected):
    assert first_characters(to_tree(pattern)) == (EVERYTHING if expected is None else CharSet.of(expected))


def test_last_characters():
    assert first_set(to_tree('(seq "a" "bc" (? "de"))').root, Modes(), last=True) == CharSet.of("ce")


def test_no_attempt_succeeds_outside_the_first_set():
    ruled_out = 0
    for seed in range(300):
        maker = TreeMaker(Random(seed))
        try:
            pattern = pattern_of(tree := maker.tree())
        except rxlisp.PatternError:
            continue
        first = first_characters(tree)
        for text in maker.texts(4):
            starts = [at for at, char in enumerate(text) if ord(char) not in first]
            ruled_out += len(starts)
            assert not any(pattern.match(text, at) for at in starts), (tree.root, text)
    assert ruled_out > 300
