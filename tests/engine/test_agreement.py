"""Every interpreter, stage and fast path gives the answers of the plain Python interpreter.

For a long run: python -m tests.engine.test_agreement FIRST_SEED LAST_SEED
"""

import random
import sys

import pytest

from rxlisp import MatchTimeout, PatternError
from tests.support.engines import SETTINGS, answers, compile_with
from tests.support.random_trees import TreeMaker

# Name: (letters, longest text, wordiness). Long texts reach the vector loops.
KINDS = {
    "two letters": ("ab", 7, 0),
    "words and lines": ("aAb \n", 12, 0.1),
    "search-start": ("aab", 9, 0),
    "long": ("aaabbcQZ_ \n", 150, 0.3),
    "two bytes wide": ("aabQÿшШŁ\u8061 ", 150, 0.3),
    "four bytes wide": ("aabQÿш\U00010061\U00010400 ", 150, 0.3),
}


def compare(seed, kind):
    """Returns whether the case was compared: an invalid or exponential one is not."""
    letters, longest, wordiness = KINDS[kind]
    rng = random.Random(f"{kind} {seed}")
    maker = TreeMaker(
        rng, letters, linear=seed % 2 == 0, wordiness=wordiness, stickiness=6 * (kind == "search-start")
    )
    tree = maker.tree(rng.randint(2, 4))
    cases = [(maker.text(longest), ()) for _ in range(3)]
    cases.append((maker.text(longest), (rng.randint(0, 3), rng.randint(2, longest))))
    try:
        patterns = {setting: compile_with(setting, tree) for setting in SETTINGS}
        for text, window in cases:
            patterns["python"]._count(text, *window, timeout=0.1)
            patterns["python"].fullmatch(text, *window, timeout=0.1)
    except (PatternError, MatchTimeout):
        return False
    for text, window in cases:
        expected = answers(patterns["python"], text, *window)
        for setting, pattern in patterns.items():
            case = (seed, setting, tree.root, text, window)
            assert answers(pattern, text, *window) == expected, case
            assert pattern._count(text, *window) == len(expected["finditer"]), case
    return True


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("scale", [1, pytest.param(5, marks=pytest.mark.long)])
def test_all_settings_agree_on_random_trees(kind, scale):
    count = scale * (100 if KINDS[kind][1] < 100 else 25)
    assert sum(compare(seed, kind) for seed in range(count, 2 * count)) > count * 0.7


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]), int(sys.argv[2]))
    print(sum(compare(seed, kind) for seed in seeds for kind in KINDS), "patterns agree in every setting")
