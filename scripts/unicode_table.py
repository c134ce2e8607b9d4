"""Writes rxlisp/chars/properties.txt from the Unicode Character Database.

    python scripts/unicode_table.py [FOLDER]

FOLDER defaults to where Debian's unicode-data package puts the database.
"""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from rxlisp.chars.charset import ASCII, EMPTY, EVERYTHING, CharSet

TABLE = Path(__file__).parents[1] / "rxlisp/chars/properties.txt"
HEADER = """\
# Made by scripts/unicode_table.py from version {version} of the Unicode Character Database,
# (c) Unicode, Inc., under the terms at https://www.unicode.org/terms_of_use.html
# A line is: kind; short name, long name and other names; steps, in hex, between the code points at which
# membership flips. General categories have no steps: they come from the running Python.
"""

BINARY_FILES = (
    "PropList.txt",
    "DerivedCoreProperties.txt",
    "emoji/emoji-data.txt",
    "extracted/DerivedBinaryProperties.txt",
)
Row = tuple[str, list[str], CharSet]


def records(path: Path, prefix: str = "") -> Iterator[list[str]]:
    """The fields of each line of data, or of each comment that starts with `prefix`."""
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith(prefix) and (data := line.removeprefix(prefix).partition("#")[0].strip()):
            yield [field.strip() for field in data.split(";")]


def code_range(field: str) -> tuple[int, int]:
    first, _, last = field.partition("..")
    return int(first, 16), int(last or first, 16)


def sets_by_value(path: Path) -> dict[str, CharSet]:
    ranges = defaultdict(list)
    for codes, values, *_ in records(path):
        for value in values.split():
            ranges[value].append(code_range(codes))
    return {value: CharSet.from_ranges(pairs) for value, pairs in ranges.items()}


def value_names(folder: Path, kind: str) -> list[list[str]]:
    return [names for owner, *names in records(folder / "PropertyValueAliases.txt") if owner == kind]


def enumerated(folder: Path, kind: str, file: str) -> Iterator[Row]:
    """Each value of a property. Characters that the file does not list get the defaults that it states."""
    listed = sets_by_value(folder / file)
    unlisted = ~CharSet.union(listed.values())
    defaults: dict[str, CharSet] = {}
    for codes, value in reversed(list(records(folder / file, "# @missing:"))):
        chars = CharSet.from_ranges([code_range(codes)]) & unlisted
        defaults[value] = defaults.get(value, EMPTY) | chars
        unlisted -= chars
    for names in value_names(folder, kind):
        if chars := CharSet.union(found.get(name, EMPTY) for found in (listed, defaults) for name in names):
            yield kind.lower(), names, chars


def scripts(folder: Path) -> Iterator[Row]:
    extensions = sets_by_value(folder / "ScriptExtensions.txt")
    extended = CharSet.union(extensions.values())
    for kind, names, chars in enumerated(folder, "sc", "Scripts.txt"):
        yield kind, names, chars
        yield "scx", names, (chars - extended) | extensions.get(names[0], EMPTY)


def binary_properties(folder: Path) -> Iterator[Row]:
    yield "binary", ["Any", "Any"], EVERYTHING
    yield "binary", ["ASCII", "ASCII"], ASCII
    sets = {name: chars for file in BINARY_FILES for name, chars in sets_by_value(folder / file).items()}
    folded = "Changes_When_NFKC_Casefolded"
    sets[folded] = sets_by_value(folder / "DerivedNormalizationProps.txt")[folded]
    for names in records(folder / "PropertyAliases.txt"):
        # Unicode keeps these for its own use, and no dialect names them.
        if names[1] in sets and not names[1].startswith(("Other_", "Hyphen")):
            yield "binary", names, sets[names[1]]


def rows(folder: Path) -> Iterator[Row]:
    for names in value_names(folder, "gc"):
        yield "gc", names, EMPTY
    yield from scripts(folder)
    yield from binary_properties(folder)
    yield from enumerated(folder, "bc", "extracted/DerivedBidiClass.txt")
    yield from enumerated(folder, "GCB", "auxiliary/GraphemeBreakProperty.txt")


def main(folder: Path) -> None:
    title = (folder / "Scripts.txt").read_text(encoding="utf-8").partition("\n")[0]
    lines = [HEADER.format(version=title.removeprefix("# Scripts-").removesuffix(".txt"))]
    for kind, names, chars in rows(folder):
        steps = " ".join(f"{high - low:x}" for low, high in pairwise((0, *chars.edges)))
        lines.append(f"{kind};{' '.join(names)};{steps}\n")
    TABLE.write_text("".join(lines), encoding="ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/unicode"))
