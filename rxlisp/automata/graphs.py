"""Searches of directed graphs whose edges take one character each."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from .alphabet import lowest

N = TypeVar("N", bound=Hashable)


def components(graph: Mapping[N, Iterable[N]]) -> list[list[N]]:
    """The strongly connected components, each before those that it leads to, by Kosaraju's method."""
    sources: dict[N, list[N]] = {node: [] for node in graph}
    finished, seen = [], set()
    for root in graph:
        path = [] if root in seen else [(root, iter(graph[root]))]
        seen.add(root)
        while path:
            node, targets = path[-1]
            for target in targets:
                sources[target].append(node)
                if target not in seen:
                    seen.add(target)
                    path.append((target, iter(graph[target])))
                    break
            else:
                finished.append(path.pop()[0])
    found = []
    for root in reversed(finished):
        if root in seen:
            seen.remove(root)
            found.append(members := [root])
            for member in members:
                fresh = [source for source in dict.fromkeys(sources[member]) if source in seen]
                seen.difference_update(fresh)
                members += fresh
    return found


def is_cyclic(component: list[N], graph: Mapping[N, Iterable[N]]) -> bool:
    return len(component) > 1 or component[0] in graph[component[0]]


def paths(
    start: N, edges: Callable[[N], Iterable[tuple[int, N]]], is_goal: Callable[[N], object], most: int
) -> Iterator[list[tuple[int, N]]]:
    """A shortest path to each goal among the nearest `most` nodes, as its edges: letters, and a target."""
    reached: dict[N, tuple[N, int]] = {start: (start, 0)}
    pending = deque([start])
    while pending:
        node = pending.popleft()
        if is_goal(node):
            path, last = [], node
            while last != start:
                path.append((reached[last][1], last))
                last = reached[last][0]
            yield path[::-1]
        if len(reached) < most:
            for letters, target in sorted(edges(node), key=lambda edge: lowest(edge[0])):
                if target not in reached:
                    reached[target] = node, letters
                    pending.append(target)
