"""Compares generated regexes with the real engines: python -m tests.dialects.imports [DIALECT…]"""

import argparse
import sys

from .comparison import share_refused, survey
from .generators import GENERATORS

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("dialects", nargs="*", default=list(GENERATORS))
parser.add_argument("--cases", type=int, default=100_000)
parser.add_argument("--first-seed", type=int, default=0)
arguments = parser.parse_args()

failed = False
for dialect in arguments.dialects:
    outcomes, differences = survey(
        dialect, range(arguments.first_seed, arguments.first_seed + arguments.cases)
    )
    for difference in sorted(differences, key=len)[:30]:
        print(difference)
    counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
    print(
        f"{dialect}: {len(differences)} different, {counts}; {share_refused(outcomes):.2%} of valid refused"
    )
    failed |= bool(differences)
sys.exit(failed)
