"""`PatternSet`: many patterns, of which only those that a text gives a chance are run."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from typing import Any, Generic, TypeVar

from ..engine.clock import Clock
from ..tree.errors import PatternError
from .classes import Match, Pattern, native

Key = TypeVar("Key", bound=Hashable)

# A pattern's own prefilter goes through a long text about ten times as fast as the set's filter does.
_FEWEST_RULES_TO_FILTER_ANY_TEXT = 10
_LONGEST_TEXT_TO_FILTER_FOR_ANY_RULES = 200


class PatternSet(Mapping[Key, "Pattern[Any]"], Generic[Key]):
    """Patterns that are searched for together. It maps each key to its compiled pattern.

    `patterns` is a sequence, whose keys are its indexes, or a mapping. An item is whatever `compile` takes,
    and the options are those of `compile`. A `timeout` is for the whole call.
    """

    __module__ = "rxlisp"

    def __init__(
        self,
        patterns: Mapping[Key, object] | Iterable[object],
        *,
        binary: bool = False,
        backend: str | None = None,
        linear: bool = False,
    ) -> None:
        if isinstance(patterns, (str, bytes, Pattern, set, frozenset)):
            kind = type(patterns).__name__
            raise TypeError(f"PatternSet takes a sequence or a mapping of patterns, not a {kind}")
        items: Iterable[Any] = patterns.items() if isinstance(patterns, Mapping) else enumerate(patterns)
        self._by_key: dict[Key, Pattern[Any]] = {
            key: _compile(key, item, binary, backend, linear) for key, item in items
        }
        self._keys, self._patterns = tuple(self._by_key), tuple(self._by_key.values())
        _require_one_kind(self._by_key)
        self._native_member = next((each for each in self._patterns if each.backend == "native"), None)
        self._filter: object = None
        self._filtered_count = 0
        if self._native_member:
            self._filter, self._filtered_count = native.make_set_filter(self._patterns)

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        names: Iterable[str] | None = None,
        *,
        binary: bool = False,
        backend: str | None = None,
        linear: bool = False,
    ) -> PatternSet[str]:
        """The definitions `names` of a `.rx` file; by default those without parameters that no other uses."""
        from .expanded import pattern_of
        from .rules import load_rules

        trees = load_rules(path, names, binary=binary)
        return cls({name: pattern_of(tree, backend, linear=linear) for name, tree in trees.items()})  # type: ignore[return-value]

    def which(self, text: Any, *, timeout: float | None = None) -> list[Key]:
        """The keys of all the patterns that match somewhere, in the set's order."""
        clock = None if timeout is None else Clock(timeout)
        patterns = self._patterns
        return [
            self._keys[index]
            for index in self._candidates(text, timeout)
            if (patterns[index].search(text, timeout=clock.left()) if clock else patterns[index].search(text))
        ]

    def first(self, text: Any, *, timeout: float | None = None) -> tuple[Key, Match[Any]] | None:
        """The first pattern in the set's order that matches anywhere, as its key and its match."""
        clock = None if timeout is None else Clock(timeout)
        patterns = self._patterns
        for index in self._candidates(text, timeout):
            pattern = patterns[index]
            if match := pattern.search(text, timeout=clock.left()) if clock else pattern.search(text):
                return self._keys[index], match
        return None

    def finditer(self, text: Any, *, timeout: float | None = None) -> Iterator[tuple[Key, Match[Any]]]:
        """Every match of every pattern with its key, by start and then in the set's order.

        The time between matches does not count toward `timeout`.
        """
        clock = None if timeout is None else Clock(timeout)
        # The owner of a buffer may write to it between matches.
        indexes = self._candidates(text, timeout) if isinstance(text, (str, bytes)) else range(len(self))
        scanners = {index: self._patterns[index].scanner(text) for index in indexes}
        if clock:
            clock.pause()
        return self._merge(scanners, clock)

    def _merge(self, scanners: dict[int, Any], clock: Clock | None) -> Iterator[tuple[Key, Match[Any]]]:
        waiting: list[tuple[int, int, Match[Any]]] = []
        due: Iterable[int] = scanners
        while True:
            if clock:
                clock.resume()
            for index in due:
                if clock:
                    scanners[index]._allow(clock.left())
                if match := scanners[index].search():
                    heappush(waiting, (match.start(), index, match))
            if not waiting:
                return
            _, index, match = heappop(waiting)
            due = (index,)
            if clock:
                clock.pause()
            yield self._keys[index], match

    def _candidates(self, text: Any, timeout: float | None) -> Sequence[int]:
        """The indexes of the patterns that may match, in order."""
        if self._filtered_count >= _FEWEST_RULES_TO_FILTER_ANY_TEXT or (
            self._filtered_count > 1
            and isinstance(text, (str, bytes))
            and len(text) <= _LONGEST_TEXT_TO_FILTER_FOR_ANY_RULES
        ):
            return native.filter_set(self._filter, self._native_member, text, timeout)  # type: ignore[no-any-return]
        return range(len(self._patterns))

    def __getitem__(self, key: Key) -> Pattern[Any]:
        return self._by_key[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __eq__(self, other: object) -> bool:
        """Unlike those of other mappings, the keys' order counts."""
        if not isinstance(other, PatternSet):
            return NotImplemented
        return (self._keys, self._patterns) == (other._keys, other._patterns)

    def __hash__(self) -> int:
        return hash(self._keys)

    def __repr__(self) -> str:
        return f"<rxlisp.PatternSet of {len(self)} pattern{'s' * (len(self) != 1)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._by_key,)


def _compile(key: object, item: Any, binary: bool, backend: str | None, linear: bool) -> Pattern[Any]:
    if isinstance(item, Pattern) and not (binary or backend or linear):
        return item
    from .environment import compile

    try:
        return compile(item, binary=binary, backend=backend, linear=linear)
    except PatternError as error:
        error.msg = f"in the pattern {key!r} of the set: {error.msg}"
        error.args = (error.msg,)
        raise


def _require_one_kind(patterns: Mapping[Any, Any]) -> None:
    keys = {pattern._stages.binary: key for key, pattern in reversed([*patterns.items()])}
    if len(keys) > 1:
        raise TypeError(
            f"the patterns of a set must all match text or all match bytes, but {keys[False]!r} matches text "
            f"and {keys[True]!r} bytes"
        )
