"""Stores the named classes of the running Python's Unicode version. Run it with each supported Python."""

from itertools import pairwise
from pathlib import Path
from unicodedata import unidata_version

from rxlisp.chars import repertoire
from rxlisp.tree.classes import UNICODE_TESTS

HEADER = "# Made by scripts/repertoire_table.py: Unicode version, class, the steps between its edges"

table = Path(repertoire.TABLE)
lines = [line for line in table.read_text().splitlines()[1:] if line.split()[0] != unidata_version]
for name, test in UNICODE_TESTS.items():
    steps = (after - before for before, after in pairwise((0, *repertoire.select(*test).edges)))
    lines.append(f"{unidata_version} {name} {' '.join(map(str, steps))}")
table.write_text("\n".join([HEADER, *sorted(lines)]) + "\n")
