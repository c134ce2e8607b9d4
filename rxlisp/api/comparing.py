"""`compare`"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..automata.alphabet import as_subject
from ..automata.budget import Undecided as Undecided
from ..automata.equivalence import CRITERIA, difference
from ..tree.nodes import Tree
from .trees import to_tree


@dataclass(frozen=True)
class Comparison:
    """True if `same`. If not, calling the patterns' `method` with `text` and `pos` tells them apart."""

    same: bool
    text: Any = None
    method: str | None = None
    pos: int = 0

    def __bool__(self) -> bool:
        return self.same


def compare(a: Any, b: Any, by: str = "captures", *, binary: bool = False) -> Comparison:
    """Proves that two patterns give the same matches on every text, or finds a text on which they do not.

    Each is a `Pattern`, or anything that `compile` takes. `by="span"` leaves out the captures, and
    `by="language"` asks only which texts match in full. Raises `Undecided` if it can do neither.

    Records are not compared: the names of captures and their `as` conversions may differ.
    """
    if by not in CRITERIA:
        raise ValueError(f"by must be 'captures', 'span' or 'language', not {by!r}")
    compiled = [tree for each in (a, b) if isinstance(tree := getattr(each, "_tree", None), Tree)]
    binary = binary or any(tree.binary for tree in compiled)
    first, second = to_tree(a, binary=binary), to_tree(b, binary=binary)
    if found := difference(first, second, by):
        return Comparison(False, as_subject(found.text, first), found.method, found.pos)
    return Comparison(True)


compare.__module__ = "rxlisp"
