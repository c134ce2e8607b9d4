"""Fuzzes the C reader of common regexes: what it takes, the dialect's parser reads the same, with no warning.

The first byte of an input chooses the flags, and whether the rest is `bytes` or text.
"""

import re

from tests.fuzz.harness import fuzz, text_of
from tests.fuzz.regexes import WORDS
from tests.support.common_regexes import is_read_alike

FLAGS = [re.I, re.M, re.S, re.X, re.A, re.U]
SEEDS = [
    r"(?i)^(?P<n>a|b\.)+?[^\d\]a-f]{2,3}(?<!\x41)(?P=n)\1(?(1)x|y)(?#c)$ # note",
    r"\A(?>ab|ac|é)*+\b(?=\W)(?<=a.|\u00e9\0)[]\101-\U0001f600\b-]{,2}(?a-x:\w)\B\Z",
]


def target(data):
    choice = data[0] if data else 0
    regex = data[1:] if choice & 0x80 else text_of(data[1:])
    is_read_alike(regex, sum(flag for bit, flag in enumerate(FLAGS) if choice >> bit & 1), [regex[:40]])


if __name__ == "__main__":
    fuzz(target, [f"\0{seed}" for seed in SEEDS], WORDS)
