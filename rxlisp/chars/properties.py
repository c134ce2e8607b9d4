"""Unicode properties by name: `Lu`, `Greek`, `Alphabetic`, `scx=Greek`, `Bidi_Class=AL`.

General categories come from the running Python, so that they agree with `digit` and `word`. The rest come
from properties.txt, which is read on first use. Names ignore case, spaces, hyphens and underscores.
"""

from __future__ import annotations

import os
from functools import cache
from itertools import accumulate, groupby
from typing import NamedTuple

from . import repertoire
from .charset import CharSet

# The properties that have values, by short name.
KINDS = {
    "gc": "General_Category",
    "sc": "Script",
    "scx": "Script_Extensions",
    "bc": "Bidi_Class",
    "gcb": "Grapheme_Cluster_Break",
}
_NEED_NO_PREFIX = ("gc", "sc", "binary")
_PRIVATE_PLANES = ((0xF0000, 0xFFFFD), (0x100000, 0x10FFFD))


class Entry(NamedTuple):
    kind: str  # one of `KINDS`, or "binary"
    spellings: tuple[str, ...]  # as Unicode writes them: the short one, the long one, then any others
    steps: str

    @property
    def name(self) -> str:
        """The usual way to write it in `(unicode …)`."""
        value = self.spellings[0 if self.kind in ("gc", "bc") else 1]
        return value if self.kind in _NEED_NO_PREFIX else f"{self.kind}={value}"


_ASSIGNED = Entry("binary", ("Assigned", "Assigned"), "")


def lookup(name: str) -> CharSet | None:
    """The characters that have a property, or None if there is no such name."""
    if name.startswith("emacs="):  # `find` leaves these out, since no other engine has a name for them
        from .emacs import classes

        return classes().get(name)
    entry = find(name)
    return None if entry is None else _characters(entry)


def find(name: str) -> Entry | None:
    return _index().get(loosely(name).replace(":", "="))


def names() -> list[str]:
    """One name for each property."""
    return [entry.name for entry in _entries()]


def loosely(name: str) -> str:
    """A name without what loose matching ignores."""
    return "".join(name.lower().split()).replace("-", "").replace("_", "")


@cache
def _entries() -> list[Entry]:
    with open(os.path.join(os.path.dirname(__file__), "properties.txt"), encoding="ascii") as table:
        rows = [line.split(";") for line in table if not line.startswith("#")]
    return [_ASSIGNED, *(Entry(kind, tuple(spellings.split()), steps) for kind, spellings, steps in rows)]


@cache
def _index() -> dict[str, Entry]:
    prefixes = {kind: [f"{kind}=", f"{loosely(long)}="] for kind, long in KINDS.items()}
    for kind in _NEED_NO_PREFIX:
        prefixes.setdefault(kind, []).append("")
    index = {
        prefix + spelling: entry
        for entry in _entries()
        for spelling in map(loosely, entry.spellings)
        for prefix in prefixes[entry.kind]
    }
    return index | {"l&": index["lc"]}


@cache
def _characters(entry: Entry) -> CharSet:
    if entry is _ASSIGNED:
        return ~_categories()["Cn"]
    if entry.kind != "gc":
        return CharSet(accumulate(int(step, 16) for step in entry.steps.split()))
    wanted = ("Lu", "Ll", "Lt") if entry.name == "LC" else entry.name
    return CharSet.union(chars for name, chars in _categories().items() if name.startswith(wanted))


@cache
def _categories() -> dict[str, CharSet]:
    from unicodedata import category

    ranges: dict[str, list[tuple[int, int]]] = {"Co": list(_PRIVATE_PLANES)}
    for block in repertoire.blocks():
        code = ord(block[0])
        for name, run in groupby(map(category, block)):
            first, code = code, code + len(list(run))
            ranges.setdefault(name, []).append((first, code - 1))
    assigned = {name: CharSet.from_ranges(pairs) for name, pairs in ranges.items() if name != "Cn"}
    return assigned | {"Cn": ~CharSet.union(assigned.values())}
