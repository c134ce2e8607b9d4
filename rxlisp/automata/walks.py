"""Random texts from walks through a pattern's automaton. Unlike drafts, they heed its assertions."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from random import Random

from ..engine.compile.core import Core
from .alphabet import PLAIN, Alphabet, bits
from .automaton import automaton_of
from .budget import Budget, Undecided
from .derivatives import Claim, Derivatives, Ending, Past
from .formulas import Formula

_Node = tuple[Past, Formula]
_Graph = dict[_Node, list[tuple[int, _Node]]]

_MOST_STEPS = 500_000
_LONGEST_STROLL = 8  # characters, before a walk heads for its end


def walks(pattern: Core, random: Random, *, matching: bool) -> Iterator[str]:
    """Texts that match in full, or that do not, without end; or none, if the nearest states give none."""
    budget = Budget(_MOST_STEPS)
    graph: _Graph = {}
    distances: dict[_Node, int] = {}  # to a state at which the text may end
    with suppress(Undecided):
        automaton = automaton_of(pattern, budget)
        derivatives = Derivatives(automaton.states, budget, binary=pattern.tree.binary)
        nodes = [(derivatives.beginning(), derivatives.formula(Claim(automaton.start, Ending.AT_END)))]
        seen = set(nodes)
        for node in nodes:
            graph[node] = list(derivatives.onward(*node))
            if derivatives.holds_at_end(*node) == matching:
                distances[node] = 0
            fresh = dict.fromkeys(target for _, target in graph[node] if target not in seen)
            seen.update(fresh)
            nodes += fresh
    _measure(graph, distances)
    while distances:
        yield _walk(graph, distances, derivatives.alphabet, random)


def _measure(graph: _Graph, distances: dict[_Node, int]) -> None:
    sources: dict[_Node, list[_Node]] = {}
    for node, edges in graph.items():
        for _, target in edges:
            sources.setdefault(target, []).append(node)
    nearest_first = list(distances)
    for node in nearest_first:
        for source in sources.get(node, ()):
            if source not in distances:
                distances[source] = distances[node] + 1
                nearest_first.append(source)


def _walk(graph: _Graph, distances: dict[_Node, int], alphabet: Alphabet, random: Random) -> str:
    node, text, stroll = next(iter(graph)), "", random.randint(0, _LONGEST_STROLL)
    while True:
        ways = [
            (alphabet.members(bit), target)
            for letters, target in graph.get(node, ())
            if target in distances and (len(text) < stroll or distances[target] < distances[node])
            for bit in bits(letters)
        ]
        if not ways:
            return text
        members, node = random.choice([way for way in ways if way[0][0] in PLAIN] or ways)
        text += random.choice(members)
