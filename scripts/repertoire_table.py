"""Stores the running Python's named classes and case partners. Run it with each supported Python."""

from pathlib import Path
from unicodedata import unidata_version

from rxlisp.chars import folding, repertoire
from rxlisp.tree.classes import UNICODE_TESTS

HEADER = f"""\
# Made by scripts/repertoire_table.py from Unicode {unidata_version}. A line is a name and a text, as UTF-8 in
# hex: the edges of a set, or for "others" the members of each case class, with a space between classes.
"""


def edges_of(chars):
    return "".join(map(chr, chars.edges))


rows = {name: edges_of(repertoire.select(*test)) for name, test in UNICODE_TESTS.items()}
for rule in folding.UNICODE_RULES:
    paired, others = folding.find_classes(rule)
    rows |= {f"{rule}-pairs": edges_of(paired), f"{rule}-others": " ".join(others)}
lines = [f"{name} {text.encode().hex()}\n" for name, text in rows.items()]
Path(repertoire.TABLE).write_text(HEADER + "".join(lines))
