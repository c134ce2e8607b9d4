"""Several automata as one, in which states that unfold alike are the same state."""

from __future__ import annotations

from collections import defaultdict

from .automaton import Automaton, State


def merged(automata: list[Automaton]) -> tuple[list[State], list[int]]:
    """The states, and the start of each automaton."""
    states: list[State] = []
    starts = []
    for automaton in automata:
        first = len(states)
        starts.append(first + automaton.start)
        states += [
            State(op, label, tuple(first + target for target in targets))
            for op, label, targets in automaton.states
        ]
    block_of = _blocks(states)
    members = dict(zip(block_of, states, strict=True))
    number = {block: index for index, block in enumerate(members)}
    return [
        State(op, label, tuple(number[block_of[target]] for target in targets))
        for op, label, targets in members.values()
    ], [number[block_of[start]] for start in starts]


def _blocks(states: list[State]) -> list[int]:
    """Hopcroft's partition refinement, where the letters are the places in a state's `targets`."""
    kinds: dict[object, int] = {}
    block_of = [kinds.setdefault((op, label), len(kinds)) for op, label, _ in states]
    blocks: list[set[int]] = [set() for _ in kinds]
    sources: list[list[tuple[int, int]]] = [[] for _ in states]
    for number, state in enumerate(states):
        blocks[block_of[number]].add(number)
        for place, target in enumerate(state.targets):
            sources[target].append((place, number))
    pending = set(range(len(blocks)))
    while pending:
        by_place = defaultdict(list)
        for target in blocks[pending.pop()]:
            for place, source in sources[target]:
                by_place[place].append(source)
        for leading_in in by_place.values():
            touched = defaultdict(set)
            for source in leading_in:
                touched[block_of[source]].add(source)
            for block, moved in touched.items():
                if len(moved) < len(blocks[block]):
                    blocks[block] -= moved
                    for source in moved:
                        block_of[source] = len(blocks)
                    pending.add(len(blocks) if block in pending or len(moved) < len(blocks[block]) else block)
                    blocks.append(moved)
    return block_of
