"""Stores the running Python's named classes and case partners. Run it with each supported Python."""

from itertools import pairwise
from pathlib import Path
from unicodedata import unidata_version

from rxlisp.chars import folding, repertoire
from rxlisp.tree.classes import UNICODE_TESTS

HEADER = f"""\
# Made by scripts/repertoire_table.py from Unicode {unidata_version}. A line is a name and the steps between
# code points: the edges of a set, or for "others" the members of each case class, a space between.
"""

rows = {name: repertoire.select(*test).edges for name, test in UNICODE_TESTS.items()}
for rule in folding.UNICODE_RULES:
    paired, others = folding.find_classes(rule)
    rows |= {f"{rule}-pairs": paired.edges, f"{rule}-others": map(ord, " ".join(others))}
lines = [
    f"{name} {' '.join(str(after - before) for before, after in pairwise((0, *codes)))}\n"
    for name, codes in rows.items()
]
Path(repertoire.TABLE).write_text(HEADER + "".join(lines))
