"""`worst_case`"""

from __future__ import annotations

import operator
from typing import Any

from ..automata.alphabet import as_subject
from ..automata.growth import Growth, growth_of
from ..tree.nodes import Tree
from .expanded import pattern_of
from .trees import to_tree


class WorstCase:
    """On a text of length n, a search takes up to n ** `degree` steps. `math.inf` means exponential."""

    def __init__(self, tree: Tree, growth: Growth) -> None:
        self.degree = growth.degree
        self._tree, self._attack = tree, growth.attack

    def text(self, n: int) -> Any:
        """A text that shows it, with `n` repeats of each slow part."""
        if operator.index(n) < 0:
            raise ValueError(f"n must be 0 or more, not {n}")
        return as_subject(self._attack.text(n), self._tree)

    def __reduce__(self) -> tuple[Any, ...]:
        return worst_case, (pattern_of(self._tree),)  # so that a pickle names nothing private

    def __repr__(self) -> str:
        return f"<WorstCase degree={self.degree}, text(3)={self.text(3)!r}>"


def worst_case(pattern: Any, *, binary: bool = False) -> WorstCase:
    """How the time of a search for `pattern` can grow in a plain backtracking engine, such as `re`.

    `pattern` is a `Pattern`, or anything that `compile` takes. Raises `Undecided` if it is too large.
    """
    tree = to_tree(pattern, binary=binary)
    return WorstCase(tree, growth_of(tree))


worst_case.__module__ = "rxlisp"
