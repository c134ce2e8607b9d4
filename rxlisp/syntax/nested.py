"""Rebuilding a host's nested lists, without recursion."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any


def rebuild(
    data: Any, items_of: Callable[[Any], Iterable[Any] | None], build: Callable[[Any, list[Any]], Any]
) -> Any:
    """`build(part, rebuilt_items)` for each part, from the inside out. `items_of` gives None for a leaf."""
    built: list[Any] = []
    items: Iterator[Any] = iter([data])
    outer: list[tuple[Any, Iterator[Any], list[Any]]] = []
    while True:
        for item in items:
            if (inner := items_of(item)) is not None:
                outer.append((item, items, built))
                items, built = iter(inner), []
                break
            built.append(build(item, []))
        else:
            if not outer:
                return built[0]
            inside = built
            part, items, built = outer.pop()
            built.append(build(part, inside))
