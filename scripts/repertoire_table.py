"""Stores the running Python's named classes and case partners. Run it with each supported Python."""

from pathlib import Path
from unicodedata import unidata_version

from rxlisp.chars import folding, tables
from rxlisp.tree.classes import UNICODE_TESTS, find_row

HEADER = f"""\
# Made by scripts/repertoire_table.py from Unicode {unidata_version}. A line is a name and a text, as UTF-8 in
# hex: the edges of a set, or for "others" the members of each case class, with a space between classes.
"""

case_rows = [f"{rule}-{part}" for rule in folding.UNICODE_RULES for part in ("pairs", "others")]
lines = [f"{name} {find_row(name).encode().hex()}\n" for name in [*UNICODE_TESTS, *case_rows]]
Path(tables.TABLE).write_text(HEADER + "".join(lines))
