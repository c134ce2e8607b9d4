"""Exports the regexes of Pygments' lexers, and reads them as if written for another engine.

python -m tests.dialects.pygments_survey [--every N] [DIALECT…]
"""

import argparse
import re
import sys
import warnings
from collections import Counter
from random import Random

from rxlisp import Untranslatable, dialects
from rxlisp.tree import nodes
from rxlisp.tree.modes import Modes
from rxlisp.tree.walking import walk_with_modes
from tests.dialects.imports.comparison import Difference, compare, share_refused
from tests.dialects.writing.differential import first_difference, ours
from tests.re.pygments_regexes import SAMPLE, all_regexes, example, lexer_classes


def is_beyond_go(tree):
    """Whether it has lookaround, a backreference or a Unicode word boundary."""
    return any(
        isinstance(node, nodes.Look | nodes.Backref)
        or (isinstance(node, nodes.Position) and "word" in node.kind and modes.alphabet == "unicode")
        for node, modes in walk_with_modes(tree.root, Modes())
    )


def cases(regexes):
    for regex, bits in regexes:
        flags = "".join(flag for flag in "aimsx" if bits & getattr(re, flag.upper()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = dialects.read(regex, "python", flags)
        random = Random(ascii(regex))
        texts = [SAMPLE[:200], *(example(tree.root, random) for _ in range(3))]
        yield regex, tree, [text for text in texts if not re.search("[\ud800-\udfff]", text)]


def survey(dialect, regexes):
    """The outcomes of writing and of reading, the reasons for refusing to write, and the differences."""
    written, read, reasons, differences = Counter(), Counter(), Counter(), []
    for regex, tree, texts in cases(regexes):
        try:
            read[compare(dialect, regex, "", texts)] += 1
        except Difference as difference:
            differences.append(str(difference))
        if dialect == "go" and is_beyond_go(tree):
            continue
        try:
            source, flags = dialects.write(tree, dialect)
        except Untranslatable as error:
            written["refused"] += 1
            reasons[error.msg.partition(";")[0]] += 1
            continue
        if difference := first_difference(ours(tree, texts), dialect, source, flags, texts):
            differences.append(f"{regex[:200]!r} as {source[:200]!r}: {difference}")
        else:
            written["same"] += 1
    return written, read, reasons, differences


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dialects", nargs="*", default=["go", "ruby", "java"])
    parser.add_argument("--every", type=int, default=1, help="take one regex in so many")
    args = parser.parse_args()
    regexes, failed = all_regexes(lexer_classes())[:: args.every], False
    for dialect in args.dialects:
        written, read, reasons, differences = survey(dialect, regexes)
        for difference in sorted(differences, key=len)[:20]:
            print(difference[:700])
        print(f"{dialect}: {len(differences)} different")
        print(f"  written: {dict(written)}, {share_refused(written):.2%} refused")
        print(f"  read: {dict(read)}, {share_refused(read):.2%} of the valid refused")
        for reason, count in reasons.most_common():
            print(f"{count:8} {reason}", flush=True)
        failed |= bool(differences)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
