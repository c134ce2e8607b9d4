"""Fuzzes the C planner and engine: every fast path gives the answers of the plain Python interpreter."""

import contextlib
import random

from rxlisp import MatchTimeout, PatternError, PatternSet
from tests.fuzz.harness import fuzz
from tests.support.engines import answers, compile_with
from tests.support.random_trees import TreeMaker

ALPHABETS = ["ab", "aAb \n", "aabQÿшШ ", "abш\U00010061"]
SETTINGS = ["native, planned", "native, planned, memo always", "native, DFA", "native, DFA, tiny cache"]


class Choices(random.Random):
    """Takes its choices from the fuzzer's bytes, so a small change of input is a small change of tree."""

    def __init__(self, data):
        super().__init__(0)
        self._bytes = iter(data)

    def random(self):
        byte = next(self._bytes, None)
        return super().random() if byte is None else byte / 256

    def getrandbits(self, count):
        return int(self.random() * 2**count)


def target(data):
    choices = Choices(data)
    maker = TreeMaker(choices, choices.choice(ALPHABETS), wordiness=choices.random() / 3)
    tree, texts = maker.tree(3), [maker.text(8), maker.text(70)]
    with contextlib.suppress(PatternError, MatchTimeout):
        reference = compile_with("python", tree)
        patterns = [compile_with(setting, tree) for setting in SETTINGS]
        rules = PatternSet(patterns)
        for text in texts:
            reference._count(text, timeout=0.01)
            reference.fullmatch(text, timeout=0.01)
            expected = answers(reference, text)
            assert all(answers(pattern, text) == expected for pattern in patterns), (tree.root, text)
            assert rules.which(text) == ([*rules] if expected["finditer"] else []), (tree.root, text)


if __name__ == "__main__":
    fuzz(target, [random.Random(seed).randbytes(120) for seed in range(60)])
