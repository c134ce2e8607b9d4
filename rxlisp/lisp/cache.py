"""Compiles each quoted pattern once.

A list can be changed in place, so its identity proves nothing; and `==` proves too little, since it takes
a symbol for the string of the same name and true for 1. So patterns are filed under their contents. Reading
those is the main cost of a call, and an object that keeps coming back earns a quicker check.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import chain
from operator import is_
from typing import Any

from .._api import Environment
from .._pattern import Pattern
from .host import Host, Kind

_CAPACITY = 512
_END = object()
_SYMBOL, _STRING, _PAIR, _OTHER = Kind.SYMBOL, Kind.STRING, Kind.PAIR, Kind.OTHER


class PatternCache:
    """Safe to share between threads: the worst that a race does is compile a pattern again."""

    def __init__(self, host: Host, environment: Environment) -> None:
        self._host, self._environment = host, environment
        self._forget()

    def _forget(self) -> None:
        self._by_contents: dict[Hashable, tuple[Pattern, object]] = {}  # with the object last seen
        self._by_id: dict[int, tuple[Pattern, Callable[[], bool], object]] = {}  # which keeps the id unique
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
            pattern, last_seen = by_contents.get(contents) or (None, _END)
        except TypeError:  # a leaf cannot be hashed
            return self._compile(value)
        if pattern is None:
            pattern = self._compile(value)
        if last_seen is value:
            _store(by_id, id(value), (pattern, _watch(self._host, parts), value))
        else:
            _store(by_contents, contents, (pattern, value))
        return pattern

    def _compile(self, value: Any) -> Pattern:
        form = self._host.to_form(value)
        # On its own, `compile` would take a string for the text of a file.
        return self._environment.compile(["seq", form] if isinstance(form, (str, bytes)) else form)


def _store(table: dict[Any, Any], key: Hashable, entry: object) -> None:
    if len(table) >= _CAPACITY and key not in table:
        for oldest in list(table)[: _CAPACITY // 4]:
            table.pop(oldest, None)
    table[key] = entry


def _read(host: Host, value: Any) -> tuple[Hashable, list[Any]]:
    """A key that only data of the same meaning has, and every part of `value` that can be changed in place.

    The key lists what each part holds, breadth first. A part inside it is written as its number, so shared
    and cyclic data is read in linear time.
    """
    kinds, nil, true, false = host.kinds, host.nil, host.true, host.false
    key: list[object] = []
    parts: list[Any] = [[value]]
    numbers: dict[int, int] = {}
    for part in parts:
        kind = kinds[type(part)]
        if kind is _STRING:
            key.append(host.string_text(part))
            continue
        for item in (host.car(part), host.cdr(part)) if kind is _PAIR else part:
            cls = type(item)
            if item is nil or item is true or item is false:
                key += None, id(item)
            elif (kind := kinds[cls]) is _OTHER:
                key += cls, item
            elif kind is _SYMBOL:
                key += cls, host.symbol_name(item)
            else:
                number = numbers.setdefault(id(item), len(parts))
                if number == len(parts):
                    parts.append(item)
                key += cls, number
        key.append(_END)
    return tuple(key), parts[1:]


def _watch(host: Host, parts: list[Any]) -> Callable[[], bool]:
    """A test that each part still holds the very objects that it holds now."""
    sequences, pairs, strings = (
        [part for part in parts if host.kinds[type(part)] is kind] for kind in (Kind.SEQUENCE, _PAIR, _STRING)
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
        and list(map(text, strings)) == texts
    )
