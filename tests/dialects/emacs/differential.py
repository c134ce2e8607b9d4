"""Compares the dialects `emacs` and `rx` with Emacs, each way.

python -m tests.dialects.emacs.differential [--cases 10000] [--seed 0] [--way read|write] [DIALECT…]
"""

import argparse
import sys
from collections import Counter
from contextlib import suppress
from itertools import product
from random import Random
from unittest.mock import patch

from rxlisp import MatchTimeout, PatternError, Untranslatable, dialects, oracles
from rxlisp import compile as compile_pattern
from rxlisp.api.environment import pattern_of
from rxlisp.dialects.emacs import lowering
from rxlisp.language.unparse import to_form
from rxlisp.oracles import Found
from tests.dialects.emacs.generators import Maker
from tests.support.exportable_trees import TreeMaker

DIALECTS = ("emacs", "rx")


def read(source, dialect, flags):
    return dialects.read(source, dialect, flags, on_doubt=lambda doubt: None)


def matches(pattern, texts):
    found = [pattern.search(text, timeout=5) for text in texts]
    return [[Found.of(match)] if match else [] for match in found]


def difference(ours, theirs, texts):
    for text, one, other in zip(texts, ours, theirs, strict=True):
        if one != other:
            return f"on {text!r} we find {one}, and Emacs finds {other}"
    return None


def meets_faulty_shortcut(tree, ours, texts):
    """Whether Emacs agrees once the loops are spelled so that it backtracks into them, and only then."""
    with suppress(Untranslatable):
        steered = dialects.write(tree, "emacs")
        with patch.object(lowering, "without_faulty_shortcuts", lambda root, folded: root):
            plain = dialects.write(tree, "emacs")
        return oracles.run("emacs", *steered, texts) == ours != oracles.run("emacs", *plain, texts)
    return False


def random_source(dialect, random):
    maker = Maker(random)
    return maker.rx() if dialect == "rx" else maker.regex(), maker.flags, maker.texts()


def read_case(dialect, seed):
    return compare_read(dialect, *random_source(dialect, Random(f"{dialect} {seed}")), by_forms=seed % 4 == 0)


def compare_read(dialect, source, flags, texts, by_forms=False):
    """The outcome, and any difference. The tree may go by way of its forms, which `from_regex` gives."""
    try:
        tree = read(source, dialect, flags)
    except Untranslatable as error:
        return f"refused: {error.msg[:70]}", None
    except PatternError as error:
        tree, complaint = None, error.msg
    try:
        theirs = oracles.run(dialect, source, flags, texts)
    except oracles.RegexRejected:
        theirs = None
    except oracles.EngineError:
        return "no answer", None
    if tree is None:
        return "invalid" if theirs is None else f"refused: {complaint[:70]}", None
    if theirs is None:
        return "different", f"{source!r}: only Emacs rejects it"
    ours = matches(compile_pattern(to_form(tree)) if by_forms else pattern_of(tree), texts)
    found = difference(ours, theirs, texts)
    if found and meets_faulty_shortcut(tree, ours, texts):
        return "Emacs fails to backtrack", None
    return ("different", f"{source!r} {flags}: {found}") if found else ("same", None)


def random_tree(seed, random):
    """A tree of any kind, of the flat kind, or read from one of the two dialects."""
    if seed % 4 < 2:
        maker = TreeMaker(random)
        return maker.flat_tree() if seed % 4 else maker.tree(), maker.texts(12)
    origin = DIALECTS[seed % 2]
    while True:
        with suppress(PatternError):
            source, flags, texts = random_source(origin, random)
            return read(source, origin, flags), texts


def write_case(dialect, seed):
    tree, texts = random_tree(seed, Random(f"to {dialect} {seed}"))
    try:
        source, flags = dialects.write(tree, dialect)
        found = difference(
            matches(pattern_of(tree), texts), oracles.run(dialect, source, flags, texts), texts
        )
    except Untranslatable as error:
        return f"refused: {error.msg[:70]}", None
    except oracles.RegexRejected as error:
        found = f"Emacs rejects it: {error}"
    except (oracles.EngineError, MatchTimeout):
        return "no answer", None
    return (
        ("different", f"{source[:400]!r} {flags}: {found}\n  from {to_form(tree, short=True)}")
        if found
        else ("same", None)
    )


WAYS = {"read": read_case, "write": write_case}


def compare(way, dialect, seeds):
    outcomes = {seed: WAYS[way](dialect, seed) for seed in seeds}
    differences = [f"seed {seed}: {found}" for seed, (_, found) in outcomes.items() if found]
    return Counter(outcome for outcome, _ in outcomes.values()), differences


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dialects", nargs="*", default=DIALECTS)
    parser.add_argument("--way", choices=WAYS)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    args = parser.parse_args()
    failed = False
    for way, dialect in product([args.way] if args.way else WAYS, args.dialects):
        counts, differences = compare(way, dialect, range(args.seed, args.seed + args.cases))
        print(*sorted(differences, key=len)[:20], f"{way} {dialect}:", sep="\n")
        print(*[f"{count:8} {outcome}" for outcome, count in counts.most_common()], sep="\n", flush=True)
        failed |= bool(differences)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
