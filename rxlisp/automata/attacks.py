"""Texts that may make a backtracking search slow. Each is only a suspect until its steps are counted.

Two ways round one cycle on the same word give exponential time. A word that goes round one cycle, from that
to a second, and round the second, is a *link*; each link in a chain adds one to the degree. These are the
conditions of Weber and Seidl for the ambiguity of an automaton.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple, TypeVar

from ..tree.nodes import Balanced, Node
from .alphabet import lowest
from .automaton import Automaton, Op
from .budget import MOST_STATES, Budget
from .derivatives import Past
from .formulas import TRUE, Formula
from .graphs import components, is_cyclic, paths
from .visits import Fate, Visits

N = TypeVar("N", bound=Hashable)
_Word = list[int]  # a mask of classes for each character, of which the lowest is meant
_Outlook = tuple[Past, Formula]  # what the rest of the text must be like for something to succeed

_MOST_DETOURS = 1500  # nodes to look through for a word on which nothing succeeds
_MOST_WORDS = 8
_MOST_GUESSES = 12
_TRIAL_PUMPS = 5


class Attack(NamedTuple):
    """`parts` are two nodes that can take the same text; a first of None is the search moving along."""

    pieces: tuple[tuple[str, str], ...]  # a text to give once, and one to repeat after it
    tail: str = ""
    parts: tuple[Node | None, Node | None] = (None, None)

    def text(self, count: int) -> str:
        return "".join(lead + pump * count for lead, pump in self.pieces) + self.tail


class _Pump(NamedTuple):
    """Repeats of `word` multiply the ways from one visit to another, through the two states `rivals`."""

    first: int
    word: _Word
    last: int
    rivals: tuple[int, int]


class Attacks:
    def __init__(self, automaton: Automaton, budget: Budget, *, binary: bool) -> None:
        self._automaton, self._budget = automaton, budget
        self._graph = graph = Visits(automaton, budget, binary=binary)
        self._derivatives, self._edges, self._visits = graph.derivatives, graph.edges, graph.visits
        everything = components(self._edges)
        self._cycles = [sorted(each) for each in everything if is_cyclic(each, self._edges)]
        self._cycle_of = {visit: index for index, cycle in enumerate(self._cycles) for visit in cycle}
        self._ahead: dict[int, int] = {}  # for each visit, a mask of the cycles that it is in or leads to
        for component in reversed(everything):
            mask = 1 << self._cycle_of[component[0]] if component[0] in self._cycle_of else 0
            for visit in component:
                for target in self._edges[visit]:
                    mask |= self._ahead.get(target, 0)
            self._ahead |= dict.fromkeys(component, mask)
        looks_far_back = any(
            state.op is Op.BACK and origin and any(loop.max is None for loop in origin.loops)
            for state, origin in zip(automaton.states, automaton.origins, strict=True)
        )
        self.is_complete = not (automaton.beyond or looks_far_back)  # whether the graph has all of the work

    def exponential(self) -> Iterator[Attack]:
        for cycle in self._cycles:
            if self._visits[cycle[0]].fate is Fate.DOOMED and (fork := self._fork(cycle[0])) is not None:
                for visit in dict.fromkeys((fork, cycle[0])):
                    if pump := self._doubling(visit):
                        yield from self._attacks([pump])

    def polynomial(self) -> Iterator[tuple[int, Attack]]:
        """Each with the degree that it may have, highest first."""
        chains: list[list[_Pump]] = []
        longest: list[list[_Pump]] = []  # for each cycle, the longest chain that ends in it or before
        for last, cycle in enumerate(self._cycles):
            earlier = [first for first in range(last) if self._ahead[self._cycles[first][0]] >> last & 1]
            self._budget.spend(last)
            ending = [
                [*longest[first], link]
                for first in earlier
                for link in self._links(self._cycles[first], cycle)
            ]
            chains += ending
            longest.append(max([*ending, *(longest[first] for first in earlier)], key=len, default=[]))
        tried: set[tuple[object, ...]] = set()
        for chain in sorted(chains, key=len, reverse=True):
            for links in (chain[-1:], chain[:1], chain):  # one word often serves for every link
                for attack in self._attacks(links):
                    if (shape := (attack.pieces, attack.tail)) not in tried:
                        tried.add(shape)
                        yield len(chain) + 1, attack

    def guesses(self) -> Iterator[Attack]:
        """For work that the graph lacks: runs of the characters that the pattern names."""
        automaton, alphabet = self._automaton, self._derivatives.alphabet
        runs: dict[str, int] = {}
        for number, (state, origin) in enumerate(zip(automaton.states, automaton.origins, strict=True)):
            if origin and isinstance(origin.node, Balanced):
                runs.setdefault(origin.node.open, number)
            elif state.op in (Op.CHAR, Op.BACK) and (mask := alphabet.masks[state.label]):
                runs.setdefault(alphabet.spell([mask]), number)
        for char, number in islice(runs.items(), _MOST_GUESSES):
            visit = next((at for at, each in enumerate(self._visits) if each.state == number), 0)
            lead = alphabet.spell(self._route(0, visit, (self._visits[0].past, TRUE))[:-1])
            yield Attack(((lead, char),), "!" if char != "!" else "?", (None, self._part(number)))

    # Two ways round one cycle

    def _within(self, visit: int) -> list[tuple[int, int]]:
        cycle = self._cycle_of[visit]
        self._budget.spend(len(self._edges[visit]))
        return [
            (edge.letters, to) for to, edge in self._edges[visit].items() if self._cycle_of.get(to) == cycle
        ]

    def _in_step(self, first: int, second: int) -> list[tuple[int, tuple[int, int]]]:
        firsts, seconds = self._within(first), self._within(second)
        found = [
            (some & others, (one, other))
            for some, one in firsts
            for others, other in seconds
            if some & others
        ]
        self._budget.spend(len(firsts) * len(seconds) // 8 + 3 * len(found) + 3)
        return found

    def _two_ways(self, node: tuple[int, int, bool]) -> Iterator[tuple[int, tuple[int, int, bool]]]:
        """The flag is whether the two have parted."""
        first, second, have_parted = node
        for letters, (one, other) in self._in_step(first, second):
            if have_parted or one != other:
                yield letters, (min(one, other), max(one, other), True)
                continue
            if twice := self._edges[first][one].twice:
                yield twice, (one, one, True)
            yield letters, (one, one, False)

    def _fork(self, visit: int) -> int | None:
        """A visit in the same cycle at which two ways part that meet again."""
        for path in paths((visit, visit, False), self._two_ways, (visit, visit, True).__eq__, MOST_STATES):
            return [visit, *(first for _, (first, _, have_parted) in path if not have_parted)][-1]
        return None

    def _doubling(self, visit: int) -> _Pump | None:
        if not (path := self._pumping((visit, visit, False), self._two_ways, (visit, visit, True), visit)):
            return None
        one, other = next(node[:2] for _, node in path if node[2])
        if one == other:  # they parted and met without taking anything
            one = other = [visit, *(node[0] for _, node in path if not node[2])][-1]
        rivals = self._visits[one].state, self._visits[other].state
        return _Pump(visit, [letters for letters, _ in path], visit, rivals)

    # Links between cycles

    def _links(self, firsts: list[int], lasts: list[int]) -> Iterator[_Pump]:
        fates = self._visits[firsts[0]].fate, self._visits[lasts[0]].fate
        if fates[1] is Fate.WINS or fates == (Fate.WINS_A_LOOK, Fate.WINS_A_LOOK):
            return  # only one path wins
        self._budget.spend(len(firsts) * len(lasts))
        pairs = [pair for pair in product(firsts, lasts) if len({self._visits[at].past for at in pair}) == 1]
        steps = {pair: self._in_step(*pair) for pair in pairs}
        graph = {pair: [target for _, target in each] for pair, each in steps.items()}
        goal = 1 << self._cycle_of[lasts[0]]

        def three_ways(node: tuple[int, int, int]) -> Iterator[tuple[int, tuple[int, int, int]]]:
            first, between, last = node
            for letters, pair in steps[first, last]:
                if pair in together:
                    self._budget.spend(3 + len(self._edges[between]))
                    for target, edge in self._edges[between].items():
                        if letters & edge.letters and self._ahead[target] & goal:
                            yield letters & edge.letters, (pair[0], target, pair[1])

        # Pairs that lead to each other are linked by some word if any of them is.
        for component in components(graph):
            if is_cyclic(component, graph):
                together, (first, last) = set(component), min(component)
                if path := self._pumping((first, first, last), three_ways, (first, last, last), last):
                    rivals = self._visits[first].state, self._visits[last].state
                    yield _Pump(first, [letters for letters, _ in path], last, rivals)
                    return

    # Keeping the doomed paths from succeeding

    def _pumping(
        self, start: N, edges: Callable[[N], Iterable[tuple[int, N]]], goal: N, visit: int
    ) -> list[tuple[int, N]] | None:
        """A path to `goal` whose word can be repeated without changing the fate of `visit`."""
        shortest = next(paths(start, edges, goal.__eq__, MOST_STATES), None)
        if not shortest or self._visits[visit].fate is not Fate.DOOMED:
            return shortest
        outlook = self._outlook(visit)

        def may_fail(path: list[tuple[int, N]]) -> bool:
            return self._may_fail(outlook, [letters for letters, _ in path])

        if may_fail(shortest):
            return shortest
        return next(filter(may_fail, islice(self._detours(start, edges, goal, outlook), _MOST_WORDS)), None)

    def _detours(
        self, start: N, edges: Callable[[N], Iterable[tuple[int, N]]], goal: N, outlook: _Outlook
    ) -> Iterator[list[tuple[int, N]]]:
        """Paths to `goal` along which `outlook` never becomes sure."""

        def onward(node: tuple[N, _Outlook]) -> Iterator[tuple[int, tuple[N, _Outlook]]]:
            outlooks = list(self._next_outlooks(node[1]))
            for letters, target in edges(node[0]):
                self._budget.spend(len(outlooks))
                yield from ((letters & mask, (target, each)) for mask, each in outlooks if letters & mask)

        for path in paths((start, outlook), onward, lambda node: node[0] == goal, _MOST_DETOURS):
            yield [(letters, node) for letters, (node, _) in path]

    def _outlook(self, visit: int) -> _Outlook:
        return self._visits[visit].past, self._graph.success(visit)

    def _next_outlooks(self, outlook: _Outlook) -> Iterator[tuple[int, _Outlook]]:
        return (edge for edge in self._derivatives.onward(*outlook) if edge[1][1] != TRUE)

    def _after(self, outlook: _Outlook, word: _Word) -> _Outlook:
        past, formula = outlook
        self._budget.spend(3 * len(word))
        for letter in map(lowest, word):
            formula = next(
                each for each, mask in self._derivatives.of(past, formula).items() if mask & letter
            )
            past = next(future for future, mask in self._derivatives.futures(past) if mask & letter)
        return past, formula

    def _may_fail(self, outlook: _Outlook, pump: _Word) -> bool:
        return self._spoiler(self._after(outlook, pump * _TRIAL_PUMPS)) is not None

    def _spoiler(self, outlook: _Outlook) -> _Word | None:
        """An end for the text that makes it fail."""

        def fails_at_end(each: _Outlook) -> bool:
            return not self._derivatives.holds_at_end(*each)

        path = next(paths(outlook, self._next_outlooks, fails_at_end, _MOST_DETOURS), None)
        return None if path is None else [letters for letters, _ in path]

    # Whole texts

    def _route(self, start: int, goal: int, search: _Outlook) -> _Word:
        """It avoids, if it can, a match that would end the search."""

        def edges(visit: int) -> list[tuple[int, int]]:
            self._budget.spend(len(self._edges[visit]))
            return [(edge.letters, target) for target, edge in self._edges[visit].items()]

        path = next(paths(start, edges, goal.__eq__, MOST_STATES))
        if search[1] != TRUE and self._after(search, [letters for letters, _ in path])[1] == TRUE:
            path = next(self._detours(start, edges, goal, search), path)
        return [letters for letters, _ in path]

    def _attacks(self, chain: list[_Pump]) -> Iterator[Attack]:
        spell = self._derivatives.alphabet.spell
        pieces: list[tuple[str, str]] = []
        visit, search = 0, self._outlook(0)
        for pump in chain:
            lead = self._route(visit, pump.first, search)
            if self._visits[pump.first].state == self._graph.advance and self._may_fail(search, pump.word):
                lead = []  # the search needs no help to move along
            visit, search = pump.last, self._after(search, lead + pump.word * _TRIAL_PUMPS)
            once, repeated = spell(lead), spell(pump.word)
            if (
                not pieces or repeated != pieces[-1][1] or once.replace(repeated, "")
            ):  # or one run serves both
                pieces.append((once, repeated))
        own = self._after(self._outlook(visit), chain[-1].word * _TRIAL_PUMPS)
        tails = [spell(word) for each in (search, own) if (word := self._spoiler(each)) is not None]
        for tail in dict.fromkeys((tails or [""]) + ([] if self.is_complete else ["!", "\n!"])):
            yield Attack(
                tuple(pieces), tail, self._parts(*chain[-1].rivals, is_link=chain[-1].first != visit)
            )

    def _part(self, state: int) -> Node | None:
        """The repeat that a state is in."""
        origin = self._automaton.origins[state] if state < self._graph.advance else None
        return origin and next((loop for loop in origin.loops if loop.max is None), origin.node)

    def _parts(self, one: int, other: int, *, is_link: bool) -> tuple[Node | None, Node | None]:
        if is_link or self._part(one) is not self._part(other):
            return self._part(one), self._part(other)
        first, second = self._automaton.origins[one], self._automaton.origins[other]
        assert first and second
        if first.node is not second.node:
            return first.node, second.node
        return first.node, next((loop for loop in first.loops if loop is not first.node), first.node)
