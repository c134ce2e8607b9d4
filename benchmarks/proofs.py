"""`compare` and `worst_case` on the regexes of Pygments' lexers. It takes some minutes.

The exit status is 1 if a round trip is proved different, or an exponential text does not slow `re` down.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import random
import re
import subprocess
import time
import warnings
from collections import Counter
from statistics import median

import rxlisp
from rxlisp import dialects
from rxlisp.automata.equivalence import difference
from rxlisp.tree import nodes
from rxlisp.tree.walking import walk
from tests.re.differences import NoAnswer, patience
from tests.re.pygments_regexes import all_regexes, lexer_classes

from .report import Report, duration

_SLOW = 0.25  # seconds
_MOST_REPEATS = 40
_RECHECK = """
const { check } = require("recheck");
(async () => {
  for (const [source, flags] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
    const result = await check(source, flags, { timeout: 5000 });
    console.log(result.status === "vulnerable" ? result.complexity.type : result.status);
  }
  process.exit(0);
})();
"""


def round_trip(pattern) -> tuple[nodes.Tree, nodes.Tree]:
    source, flags = dialects.write(pattern._tree, "pcre")
    return pattern._tree, dialects.read(source, "pcre", flags)


def rewritten(pattern) -> tuple[nodes.Tree, nodes.Tree]:
    """Many round trips give the same program. `x` and `x(?:|)` share no state, so each has to be explored."""
    tree = pattern._tree
    return tree, nodes.Tree(nodes.Seq([tree.root, nodes.Alt([nodes.Seq([])] * 2)]), names=tree.names)


def proofs(report: Report, title: str, patterns, pair_of) -> tuple[float, float]:
    """The share that is proved the same, and the median time."""
    verdicts, times = Counter(), []
    for pattern in patterns:
        try:
            pair = pair_of(pattern)
        except rxlisp.Untranslatable:
            verdicts["not exported"] += 1
            continue
        began = time.process_time()
        try:
            found = difference(*pair, "captures")
            report.check(f"{title}, {pattern.pattern!r:.300}", found, None)
            verdicts["different" if found else "same"] += 1
        except rxlisp.Undecided:
            verdicts["undecided"] += 1
        times.append(time.process_time() - began)
    counts = [str(verdicts[name]) for name in ("same", "different", "undecided", "not exported")]
    report.row(title, *counts, duration(median(times)), duration(max(times)))
    return verdicts["same"] / len(patterns), median(times)


def comparisons(report: Report, patterns, sample: int) -> None:
    regular = [
        each
        for each in patterns
        if not any(isinstance(node, nodes.Backref) for node in walk(each._tree.root))
    ]
    report.table("compare", "regexes", "same", "different", "undecided", "not exported", "median", "longest")
    share, seconds = proofs(report, "all, with their round trips through pcre", regular, round_trip)
    proofs(report, "a sample, x with x(?:|)", random.Random(0).sample(regular, sample), rewritten)
    report.at_least("Round trips proved the same", share, 0.95, "{:.1%}".format)
    report.at_most("Median time of those proofs", seconds, 0.1, duration)


def slows_re_down(pattern, worst) -> bool:
    try:
        with patience(_SLOW):
            re.search(pattern.pattern, worst.text(_MOST_REPEATS), pattern.flags)
    except NoAnswer:
        return True
    return False


def kind_of(degree: float | None) -> str:
    return {None: "undecided", 1: "linear", math.inf: "exponential"}.get(degree, "polynomial")


def growth(report: Report, patterns) -> list[float | None]:
    degrees, times = [], []
    for pattern in patterns:
        began = time.process_time()
        try:
            worst = rxlisp.worst_case(pattern)
        except rxlisp.Undecided:
            worst = None
        times.append(time.process_time() - began)
        degrees.append(worst and worst.degree)
        if degrees[-1] == math.inf:
            report.check(f"re is slow on {pattern.pattern!r:.300}", slows_re_down(pattern, worst), True)
    report.table("worst_case", "degree", "regexes")
    for degree, count in sorted(Counter(degrees).items(), key=lambda row: row[0] or 0):
        report.row(str(degree or "undecided"), str(count))
    report.note(f"The median time is {duration(median(times))}, and the longest {duration(max(times))}.")
    return degrees


def beside_recheck(report: Report, verdicts, folder: str) -> None:
    exported = []
    for pattern, degree in verdicts:
        try:
            exported.append((pattern, kind_of(degree), dialects.write(pattern._tree, "js")))
        except rxlisp.Untranslatable:
            continue
    answers = subprocess.run(
        ["node", "-e", _RECHECK],
        input=json.dumps([regex for _, _, regex in exported]),
        env=os.environ | {"NODE_PATH": os.path.join(folder, "node_modules")},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout.split()
    rows = [(pattern, ours, theirs) for (pattern, ours, _), theirs in zip(exported, answers, strict=True)]
    counts = Counter((ours, theirs) for _, ours, theirs in rows)
    columns = ("safe", "polynomial", "exponential", "unknown")
    report.table("Our verdicts, by recheck's", "ours", *columns)
    for ours in ("linear", "polynomial", "exponential", "undecided"):
        report.row(ours, *(str(counts[ours, theirs]) for theirs in columns))
    for pattern, ours, theirs in rows:
        if ours != theirs and "exponential" in (ours, theirs) and theirs != "unknown":
            report.note(f"We say {ours}, and recheck {theirs}: {pattern.pattern!r:.300}, {pattern.flags}")


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.proofs", description=__doc__)
    add = parser.add_argument
    add("--only", choices=("compare", "worst_case"), help="leave out the other")
    add("--recheck", metavar="FOLDER", help="where `npm install recheck` was run")
    add("--sample", type=int, default=500, metavar="N", help="regexes for the slower parts (%(default)s)")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    patterns = [rxlisp.re.compile(*regex) for regex in all_regexes(lexer_classes())]
    report = Report()
    if args.only != "worst_case":
        comparisons(report, patterns, args.sample)
    if args.only != "compare":
        verdicts = list(zip(patterns, growth(report, patterns), strict=True))
        if args.recheck:
            others = random.Random(0).sample([each for each in verdicts if each[1] != math.inf], args.sample)
            beside_recheck(report, [each for each in verdicts if each[1] == math.inf] + others, args.recheck)
    report.summarise()
    return 1 if report.wrong_answers else 0


if __name__ == "__main__":
    raise SystemExit(main())
