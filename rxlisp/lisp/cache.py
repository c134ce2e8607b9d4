"""Compiles each quoted pattern once.

A list can be changed in place, so its identity proves nothing; and `==` proves too little, since it takes
a symbol for the string of the same name and true for 1. So patterns are filed under their contents. Reading
those is the main cost of a call, and an object that keeps coming back earns a quicker check.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from itertools import chain
from operator import is_
from typing import Any

from ..api.environment import Environment
from ..api.pattern import Pattern
from .host import Host, Kind

_CAPACITY = 512
_END, _AGAIN = object(), object()
_SYMBOL, _STRING, _OTHER = Kind.SYMBOL, Kind.STRING, Kind.OTHER
_PAIR, _SEQUENCE = Kind.PAIR, Kind.SEQUENCE


@dataclass(slots=True)
class _Entry:
    pattern: Pattern
    last_seen: object = None


class PatternCache:
    """Safe to share between threads: the worst that a race does is compile a pattern again."""

    def __init__(self, host: Host, environment: Environment, to_form: Callable[[Any], Any]) -> None:
        self._host, self._environment, self._to_form = host, environment, to_form
        self._forget()

    def _forget(self) -> None:
        self._by_contents: dict[Hashable, _Entry] = {}
        # The pattern, a test that the object is unchanged, and the object, which keeps its id unique.
        self._by_id: dict[int, tuple[Pattern, Callable[[], bool], object]] = {}
        self._version = self._environment._version

    def compile(self, value: Any) -> Pattern:
        """The pattern for quoted data. A compiled pattern stands for itself."""
        if self._version != self._environment._version:
            self._forget()
        known = self._by_id.get(id(value))
        if known and known[1]():
            return known[0]
        return value if isinstance(value, Pattern) else self._look_up(value)

    def _look_up(self, value: Any) -> Pattern:
        # A macro may define a name while it expands, and then what is compiled goes to the old tables.
        by_contents, by_id = self._by_contents, self._by_id
        contents, parts = _read(self._host, value)
        try:
            entry = by_contents.get(contents)
        except TypeError:  # a leaf cannot be hashed
            return self._compile(value)
        if entry is None:
            entry = _Entry(self._compile(value))
            _store(by_contents, contents, entry)
        elif entry.last_seen is value:
            _store(by_id, id(value), (entry.pattern, _watch(self._host, parts), value))
        entry.last_seen = value
        return entry.pattern

    def _compile(self, value: Any) -> Pattern:
        form = self._to_form(value)
        # On its own, `compile` would take a string for the text of a file.
        return self._environment.compile(["seq", form] if isinstance(form, (str, bytes)) else form)


def _store(table: dict[Any, Any], key: Hashable, entry: object) -> None:
    if len(table) >= _CAPACITY and key not in table:
        for oldest in list(table)[: _CAPACITY // 4]:
            table.pop(oldest, None)
    table[key] = entry


def _read(host: Host, value: Any) -> tuple[Hashable, Collection[Any]]:
    """A key that only data of the same meaning has, and every part of `value` that can be changed in place.

    The key has the class of each item, breadth first, and the value of each leaf. A part that comes again
    is not read again, so shared and cyclic data takes linear time.
    """
    kinds, tests, symbol_name = host.kinds, host.tests, host.atoms[_SYMBOL].read
    key: list[object] = []
    items = [value]
    parts: dict[int, Any] = {}
    ends: dict[int, int] = {}
    for item in items:
        cls = type(item)
        kind = host.kind_of(item) if tests and item is not _END else kinds[cls]
        if kind is _OTHER:
            key += cls, item
        elif item is host.nil:
            key.append(None)
        elif kind is _SYMBOL:
            key += cls, symbol_name(item)
        elif kind is _STRING:
            parts[id(item)] = item
            key += cls, host.string_text(item)
        elif kind is not _PAIR and kind is not _SEQUENCE:
            key += kind, host.name(item)
        elif (identity := id(item)) in parts:
            key += _AGAIN, ends[identity]
        else:
            parts[identity] = item
            items += (host.car(item), host.cdr(item)) if kind is _PAIR else item
            items.append(_END)
            ends[identity] = len(items)
            key.append(cls)
    return tuple(key), parts.values()


def _watch(host: Host, parts: Collection[Any]) -> Callable[[], bool]:
    """A test that each part still holds the very objects that it holds now."""
    sequences, pairs, strings = (
        [part for part in parts if host.kinds[type(part)] is kind] for kind in (_SEQUENCE, _PAIR, _STRING)
    )
    # With a mark after each sequence, a change of length shows as a change of item.
    marked = [piece for sequence in sequences for piece in (sequence, (_END,))]
    items = list(chain(*marked))
    if not pairs and not strings:
        return lambda: all(map(is_, chain(*marked), items))
    car, cdr, text = host.car, host.cdr, host.string_text
    items += chain(map(car, pairs), map(cdr, pairs))
    texts = list(map(text, strings))
    return lambda: (
        all(map(is_, chain(*marked, map(car, pairs), map(cdr, pairs)), items))
        and (not strings or list(map(text, strings)) == texts)
    )
