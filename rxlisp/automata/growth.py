"""How the work of a plain backtracking search can grow. No verdict rests on the automaton alone: each is
what the reference interpreter's steps did on a text, with no memo and no shortcut."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from ..engine.compile import core
from ..engine.compile.compiler import Compiler
from ..engine.compile.lowering import lower
from ..engine.reference.interpreter import Interpreter
from ..engine.reference.subject import Subject
from ..tree.nodes import Balanced, HostMatcher, Node, Recurse, Tree
from ..tree.walking import walk
from .alphabet import as_subject
from .attacks import Attack, Attacks
from .automaton import automaton_of
from .budget import Budget, Undecided

# From these upper limits on, a repeat is as harmful as one with none.
_ENDLESS_FOR_EXPONENTIAL = 25
_ENDLESS_FOR_POLYNOMIAL = 1001

_MOST_STEPS_A_TEXT = 250_000
_MOST_STEPS = 4_000_000
_MOST_SUSPECTS = 40
_HIGHEST_GUESS = 8
_PLAINLY_SLOW = 5000  # steps that one more repeat adds
_NEARLY_DOUBLE = 1.8
_LONGEST_LEAD_IN = 70


class Growth(NamedTuple):
    degree: float  # an `int`, or `math.inf`
    attack: Attack


def growth_of(tree: Tree, above: int = 1) -> Growth:
    """Degrees of `above` and less are not looked for, and come out as 1."""
    pattern, budget = lower(tree), Budget()
    worst = Growth(1, Attack((("", "a"),)))
    if not any(map(_may_run_on, walk(pattern.root))):
        return worst
    meter = _Meter(pattern)
    automaton = automaton_of(pattern, budget, endless_from=_ENDLESS_FOR_EXPONENTIAL)
    attacks = Attacks(automaton, budget, binary=tree.binary)
    guesses = [] if attacks.is_complete else list(attacks.guesses())
    for suspects in (attacks.exponential(), guesses):
        if attack := next(filter(meter.doubles, suspects), None):
            return Growth(math.inf, attack)
    if automaton.is_widened:
        automaton = automaton_of(pattern, budget, endless_from=_ENDLESS_FOR_POLYNOMIAL)
        attacks = Attacks(automaton, budget, binary=tree.binary)
    highest = 0 if attacks.is_complete else _HIGHEST_GUESS
    try:
        for degree, attack in islice(attacks.polynomial(), _MOST_SUSPECTS):
            highest = max(highest, degree)
            if max(degree, 0 if attacks.is_complete else highest) <= max(worst.degree, above):
                break
            if (degree := meter.degree(attack, highest)) > max(worst.degree, above):
                worst = Growth(degree, attack)
        for attack in guesses:
            if (degree := meter.degree(attack, highest)) > max(worst.degree, above):
                worst = Growth(degree, attack)
    except Undecided:
        if worst.degree == 1:
            raise
    return worst


def _may_run_on(node: Node) -> bool:
    """Without such a node, an attempt takes a bounded number of steps."""
    if isinstance(node, core.Loop):
        return node.max is None or node.min < node.max >= _ENDLESS_FOR_EXPONENTIAL
    return isinstance(node, Recurse | Balanced | HostMatcher)


class _TooSlow(Exception):
    pass


class _Meter:
    def __init__(self, pattern: core.Core) -> None:
        self._tree, self._program = pattern.tree, Compiler(pattern).compile()
        self._known: dict[str, int | None] = {}
        self._spent = 0
        limits = [node.max or node.min for node in walk(pattern.root) if isinstance(node, core.Loop)]
        self._lead_in = min(max(limits, default=0), _LONGEST_LEAD_IN)

    def _steps(self, text: str) -> int | None:
        """Of a search, or None if they are too many to count."""
        if text not in self._known:
            if self._spent > _MOST_STEPS:
                raise Undecided(f"trying its suspects takes more than the budget of {_MOST_STEPS:,} steps")
            subject = Subject(as_subject(text, self._tree), self._tree.binary)
            interpreter = Interpreter(self._program, subject, check=_stop_if_slow)
            try:
                any(map(interpreter.attempt, range(len(text) + 1)))
                self._known[text] = interpreter.steps
            except _TooSlow:
                self._known[text] = None
            self._spent += interpreter.steps
        return self._known[text]

    def doubles(self, attack: Attack) -> bool:
        """Whether each repeat adds about twice what the last did, or more, as two ways round a cycle do."""
        counts: list[int] = []
        for repeats in range(32):
            steps = self._steps(attack.text(repeats))
            counts.append(_MOST_STEPS_A_TEXT if steps is None else steps)
            if steps is None:  # the last count is too low
                return _is_doubling(counts) or _is_doubling(counts[:-1])
            if _is_doubling(counts):
                if repeats > 3 and steps - counts[-2] > _PLAINLY_SLOW:
                    return True
            elif repeats > self._lead_in + 10:
                break
        return False

    def degree(self, attack: Attack, highest: int) -> int:
        """Counts are exact, so a polynomial shows as differences of some order that stay the same.

        They are taken past the reach of counted repeats, which grow for a while too; and at wider strides
        where a repeat of several characters makes them waver. If the steps are too many for that, the degree
        is the least that the first counts allow.
        """
        least = 1
        for first, stride in ((self._lead_in + 3, 1), (1, 1), (6, 2), (12, 6)):
            counts: list[int] = []
            while len(counts) < highest + 3:
                if (steps := self._steps(attack.text(first + stride * len(counts)))) is None:
                    break
                counts.append(steps)
                if (exact := _exact_degree(counts)) is not None:
                    return min(exact, highest)
            if first == 1:
                least = _least_degree(counts)
                if steps is None:
                    break
        return min(max(least, 1), highest)


def _stop_if_slow(steps: int) -> None:
    if steps > _MOST_STEPS_A_TEXT:
        raise _TooSlow


def _differences(counts: Sequence[int]) -> list[int]:
    return [later - earlier for earlier, later in pairwise(counts)]


def _is_doubling(counts: list[int]) -> bool:
    added = _differences(counts)[-3:]
    return len(added) > 1 and all(0 < _NEARLY_DOUBLE * one <= two for one, two in pairwise(added))


def _exact_degree(counts: list[int]) -> int | None:
    for degree in range(len(counts) - 2):
        if len(set(counts[-3:])) == 1:
            return degree if counts[-1] > 0 else 1
        counts = _differences(counts)
    return None


def _least_degree(counts: list[int]) -> int:
    """How many orders of differences are all above zero."""
    degree = 0
    while (counts := _differences(counts)) and min(counts) > 0:
        degree += 1
    return degree
