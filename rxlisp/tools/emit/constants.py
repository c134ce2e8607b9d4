"""The character sets and case tables of an emitted module."""

from __future__ import annotations

from collections.abc import Iterable

from ...chars.charset import CharSet
from ...engine.compile.listing import describe_set

_WIDTH = 100


class Constants:
    def __init__(self) -> None:
        self._sets: dict[CharSet, str] = {}
        self._folds: list[dict[int, int]] = []

    def of_set(self, chars: CharSet) -> str:
        if chars not in self._sets:
            known = describe_set(chars).replace("-", "_")
            self._sets[chars] = known.upper() if known.isidentifier() else f"SET_{len(self._sets) + 1}"
        return self._sets[chars]

    def of_fold(self, table: dict[int, int] | None) -> str:
        if table is None:
            return "{}"
        if table not in self._folds:
            self._folds.append(table)
        return f"FOLD_{self._folds.index(table) + 1}"

    def source(self) -> str:
        sets = [
            _assignment(name, "Chars(", map(_range, chars.ranges()), ")")
            for chars, name in self._sets.items()
        ]
        folds = [
            _assignment(self.of_fold(table), "{", (f"{code}: {same}" for code, same in table.items()), "}")
            for table in self._folds
        ]
        return "\n".join(sets + folds)


def _range(ends: tuple[int, int]) -> str:
    return ascii("-".join(map(chr, sorted(set(ends)))))


def _assignment(name: str, opening: str, items: Iterable[str], closing: str) -> str:
    rows = [""]
    for item in items:
        if len(rows[-1]) + len(item) > _WIDTH - len(name):
            rows.append("")
        rows[-1] += f"{item}, "
    inside = rows[0][:-2] if len(rows) == 1 else "".join(f"\n    {row.rstrip()}" for row in rows) + "\n"
    return f"{name} = {opening}{inside}{closing}"
