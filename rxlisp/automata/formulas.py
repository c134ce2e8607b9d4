"""Boolean formulas as ordered binary decision diagrams, so that equal formulas are the same number."""

from __future__ import annotations

import sys

from .budget import Budget

Formula = int
FALSE, TRUE = 0, 1

_STEPS_FOR_A_NODE = 4


class Formulas:
    def __init__(self, budget: Budget) -> None:
        # For each formula: its lowest variable, and what is left of it if that is true and if it is false.
        self.nodes: list[tuple[int, Formula, Formula]] = [(sys.maxsize, each, each) for each in (FALSE, TRUE)]
        self._numbers: dict[tuple[int, Formula, Formula], Formula] = {}
        self._choices: dict[tuple[Formula, ...], Formula] = {}
        self._budget = budget

    def variable(self, number: int) -> Formula:
        return self._node(number, TRUE, FALSE)

    def _node(self, variable: int, yes: Formula, no: Formula) -> Formula:
        if yes == no:
            return yes
        node = variable, yes, no
        if (number := self._numbers.setdefault(node, len(self.nodes))) == len(self.nodes):
            self.nodes.append(node)
        return number

    def choose(self, test: Formula, yes: Formula, no: Formula) -> Formula:
        """`yes` where `test` holds, and `no` elsewhere."""
        nodes, choices = self.nodes, self._choices
        done: list[Formula] = []
        pending: list[tuple[int | None, tuple[Formula, ...]]] = [(None, (test, yes, no))]
        while pending:
            variable, choice = pending.pop()
            test, yes, no = choice
            if variable is not None:  # both halves are done
                no = done.pop()
                done[-1] = choices[choice] = self._node(variable, done[-1], no)
            elif test <= TRUE or yes == no:
                done.append(yes if test else no)
            elif no == FALSE and yes in (TRUE, test):
                done.append(test)
            elif choice in choices:
                done.append(choices[choice])
            else:
                self._budget.spend(_STEPS_FOR_A_NODE)
                top = min(nodes[test][0], nodes[yes][0], nodes[no][0])
                _, if_true, if_false = zip(
                    *[nodes[each] if nodes[each][0] == top else (top, each, each) for each in choice],
                    strict=True,
                )
                pending += (top, choice), (None, if_false), (None, if_true)
        return done[0]
