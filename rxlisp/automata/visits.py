"""Where a backtracking search can be after each character, as a graph.

A search follows one path that wins, and tries in full each doomed one that it prefers to that. Derivatives
say, from one character, where a state is sure to succeed or to fail; every other path is kept. So the graph
has all that a search does going forward, and some that it does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..chars.charset import EVERYTHING
from .automaton import Automaton, Op, State
from .budget import Budget, check_states
from .derivatives import Claim, Derivatives, Past
from .formulas import FALSE, TRUE, Formula

_STEPS_FOR_AN_ARRIVAL = 4


class Fate(Enum):
    WINS = auto()
    WINS_A_LOOK = auto()
    DOOMED = auto()


class Visit(NamedTuple):
    """`state` has just taken a character."""

    state: int
    fate: Fate
    past: Past


class Edge(NamedTuple):
    letters: int
    twice: int  # the letters on which there is more than one way


class Visits:
    """They go by number. Visit 0 is the start of the text, and has the state that moves a search along."""

    def __init__(self, automaton: Automaton, budget: Budget, *, binary: bool) -> None:
        self.advance = len(automaton.states)
        search = State(Op.SPLIT, None, (automaton.start, self.advance))
        self._states = [*automaton.states, State(Op.CHAR, EVERYTHING, (self.advance + 1,)), search]
        self._budget = budget
        self.derivatives = Derivatives(self._states, budget, binary=binary)
        self.visits = [Visit(self.advance, Fate.WINS, self.derivatives.beginning())]
        self.edges: dict[int, dict[int, Edge]] = {}
        numbers = {self.visits[0]: 0}
        known: dict[tuple[int, Fate, Past], dict[int, Edge]] = {}
        for number, (state, fate, past) in enumerate(self.visits):
            if (key := (self._after(state), fate, past)) not in known:
                known[key] = {}
                for visit, edge in self._edges(*key):
                    if numbers.setdefault(visit, len(numbers)) == len(self.visits):
                        self.visits.append(visit)
                    known[key][numbers[visit]] = edge
                check_states(len(numbers))
            self.edges[number] = known[key]
            budget.spend(len(known[key]))

    def success(self, visit: int) -> Formula:
        """What the rest of the text must be like for a visit to succeed. For visit 0, the whole search."""
        return self.derivatives.formula(Claim(self._after(self.visits[visit].state)))

    def _after(self, state: int) -> int:
        op, _, targets = self._states[state]
        return targets[op is Op.OPAQUE]

    def _edges(self, start: int, fate: Fate, past: Past) -> Iterator[tuple[Visit, Edge]]:
        alphabet = self.derivatives.alphabet
        arrived: dict[tuple[int, Fate], Edge] = {}
        pending = [(start, fate, alphabet.any)]
        while pending:
            self._budget.spend(_STEPS_FOR_AN_ARRIVAL)
            state, fate, letters = pending.pop()
            once, twice = arrived.get((state, fate), (0, 0))
            if letters := letters & self._allows(state, fate, past) & ~twice:
                arrived[state, fate] = Edge(once | letters, twice | once & letters)
                pending += reversed(self._onward(state, fate, past, letters))
        for (state, fate), (once, twice) in arrived.items():
            op, label, _ = self._states[state]
            if op in (Op.CHAR, Op.OPAQUE):  # the second is taken for any one character, or none
                for future, letters in self.derivatives.futures(past):
                    if letters := letters & once & (alphabet.masks[label] if op is Op.CHAR else once):
                        yield Visit(state, fate, future), Edge(letters, letters & twice)

    def _allows(self, state: int, fate: Fate, past: Past) -> int:
        """The letters on which a state can have that fate."""
        return ~self.derivatives.of_state(past, state).get(TRUE if fate is Fate.DOOMED else FALSE, 0)

    def _onward(self, state: int, fate: Fate, past: Past, letters: int) -> list[tuple[int, Fate, int]]:
        op, label, targets = self._states[state]
        match op:
            case Op.ACCEPT | Op.FAIL | Op.CHAR | Op.BACK:
                return []
            case Op.SAVE | Op.CLEAR:
                return [(targets[0], fate, letters)]
            case Op.ASSERT:
                return [(targets[0], fate, letters & ~self.derivatives.assertion(past, *label).get(FALSE, 0))]
            case Op.OPAQUE:
                return [
                    (targets[0], fate, letters),
                    *((callee, Fate.DOOMED, letters) for callee in targets[2:]),
                ]
            case Op.SPLIT if fate is Fate.DOOMED:
                return [(target, fate, letters) for target in targets]
            case Op.SPLIT | Op.COMMIT | Op.LOOK:
                probe, yes, no = targets[0], targets[-2], targets[-1]
                passing = letters & self._allows(probe, Fate.WINS, past)
                failing = letters & self._allows(probe, Fate.DOOMED, past) & self._allows(no, fate, past)
                looked = [(probe, Fate.WINS_A_LOOK, passing)] if op is Op.LOOK else []
                return [*looked, (yes, fate, passing), (probe, Fate.DOOMED, failing), (no, fate, failing)]
        raise AssertionError(op)
