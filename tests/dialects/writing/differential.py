"""Writes random trees in a dialect, and compares what its real engine finds with what we find.

python -m tests.dialects.writing.differential [--cases 100000] [--seed 0] [DIALECT…]
"""

import argparse
import re
import sys
import warnings
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from random import Random

from rxlisp import MatchTimeout, PatternError, Untranslatable, dialects
from rxlisp import oracles as engines
from rxlisp.api.environment import pattern_of
from rxlisp.oracles import Found
from tests.dialects.imports.generators import GENERATORS
from tests.support.exportable_trees import TreeMaker
from tests.support.python_regexes import Generator

TEXTS_PER_CASE = 12
TEXT_ONLY = ("js", "go", "ruby", "java", "rx", "emacs")
DIFFERENCES_SHOWN = 20


@dataclass
class Tally:
    compared: int = 0
    unanswered: int = 0  # the engine gave up, at its limit on backtracking
    refused: Counter = field(default_factory=Counter)
    differences: list = field(default_factory=list)


def ours(tree, texts):
    pattern = pattern_of(tree)
    matches = [pattern.search(text, timeout=2) for text in texts]
    return [[Found.of(match)] if match else [] for match in matches]


def theirs(dialect, source, flags, texts):
    """uLisp has no engine to install, so its regex is read back."""
    if dialect == "ulisp":
        return ours(dialects.read(source, dialect, flags), texts)
    return engines.run(dialect, source, flags, texts, "first")


def first_difference(expected, dialect, source, flags, texts):
    try:
        results = theirs(dialect, source, flags, texts)
    except (engines.EngineError, PatternError) as error:
        return f"{type(error).__name__}: {error}"
    for text, wanted, found in zip(texts, expected, results, strict=True):
        if len(wanted) != len(found) or not all(map(Found.agrees_with, wanted, found)):
            return f"on {text!r} we find {wanted}, and it finds {found}"
    return None


def random_case(dialect, random):
    binary = dialect not in TEXT_ONLY and random.random() < (0.4 if dialect == "lua" else 0.1)
    maker = TreeMaker(random, binary, ascii_texts=dialect == "lua")
    return maker.flat_tree() if dialect == "lua" else maker.tree(), maker.texts(TEXTS_PER_CASE)


def imported_case(dialect, random):
    """The tree of a random regex in some dialect, as users get by converting one to another."""
    origin = "lua" if dialect == "lua" else random.choice(("python", *GENERATORS))
    if origin == "python":
        regex, bits, texts = Generator(random).case()
        flags = "".join(flag for flag in "aiLmsx" if bits & getattr(re, flag.upper()))
    else:
        regex, flags, texts = GENERATORS[origin](random)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return dialects.read(regex, origin, flags), texts


def valid_case(dialect, seed):
    """A tree, some texts, and what we find in them. One tree in four is imported."""
    random = Random(f"{dialect} {seed}")
    while True:
        with suppress(re.error, ValueError, OverflowError, MatchTimeout):
            tree, texts = (random_case if seed % 4 else imported_case)(dialect, random)
            if not (tree.binary and dialect in TEXT_ONLY):
                return tree, texts, ours(tree, texts)


def compare(dialect, seeds):
    tally = Tally()
    for seed in seeds:
        tree, texts, expected = valid_case(dialect, seed)
        try:
            source, flags = dialects.write(tree, dialect)
        except Untranslatable as error:
            tally.refused[error.msg.partition(";")[0]] += 1
            continue
        difference = first_difference(expected, dialect, source, flags, texts)
        if difference and "match limit exceeded" in difference:
            tally.unanswered += 1
            continue
        tally.compared += 1
        if difference:
            tally.differences.append(
                f"seed {seed}: {tree.root}\n  as {source[:300]!r} {flags}\n  {difference}"
            )
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dialects", nargs="*", default=dialects.DIALECTS)
    parser.add_argument("--cases", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    args = parser.parse_args()
    failed = False
    for dialect in args.dialects:
        tally = compare(dialect, range(args.seed, args.seed + args.cases))
        refused = tally.refused.total()
        for difference in sorted(tally.differences, key=len)[:DIFFERENCES_SHOWN]:
            print(difference)
        print(f"{dialect}: {tally.compared} compared, {len(tally.differences)} differences, ", end="")
        print(f"{tally.unanswered} unanswered, {refused} refused ({refused / args.cases:.1%})")
        for reason, count in tally.refused.most_common():
            print(f"{count:8} {reason}", flush=True)
        failed |= bool(tally.differences)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
