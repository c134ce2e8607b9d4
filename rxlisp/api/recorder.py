"""All that a match tells beyond its spans: the history of its captures, its record, and why there is none.

A search notes none of it. Where the spans are not enough, an instrumented pattern runs once more.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterator
from functools import partial
from time import monotonic
from typing import TYPE_CHECKING, Any

from ..analysis.captures import repeated_groups
from ..analysis.search_start import has_search_start
from ..engine.reference.subject import slice_of
from ..engine.stages import Stages
from .records import Layout, build_record, lay_out

if TYPE_CHECKING:
    from ..engine.compile.core import Core
    from ..engine.compile.instrumenting import Expectation
    from ..engine.tuning import Tuning
    from .mismatch import Mismatch

ANYWHERE, AT_START, WHOLE_TEXT = range(3)  # as in native/vm/state.h


class Recorder:
    """Each pattern has one. Threads that race for a part each make their own, and either will do.

    `make` gives a pattern on the same interpreter. `native` is the extension, if that is the one.
    """

    def __init__(self, stages: Stages, make: Callable[[Stages], Any], native: Any = None) -> None:
        self._tree = tree = stages.tree
        self._tuning, self._make, self._native = stages.tuning, make, native
        self._has_search_start = has_search_start(tree.root)
        self._repeated = repeated_groups(tree)
        self._layout, self._tags = lay_out(tree, self._repeated)
        self._groups_of_name: dict[str | None, set[int]] = {}
        for number, name in enumerate(tree.names, 1):
            self._groups_of_name.setdefault(name, set()).add(number)
        self._logging: Any = None
        self._expecting: dict[bool, tuple[Any, list[Expectation]]] = {}

    def flat_layout(self) -> Layout | None:
        return None if self._layout.flat_tags is None else self._layout

    def spans(self, match: Any, group: Any, timeout: float | None = None) -> list[tuple[int, int]]:
        last = match.span(group)  # which also refuses a group that does not exist
        is_number = hasattr(type(group), "__index__")
        groups = {operator.index(group)} if is_number else self._groups_of_name[group]
        if len(groups) == 1 and groups.isdisjoint(self._repeated):
            return [last] if last[0] >= 0 else []
        sites, starts, spans = self._layout.sites, [], []
        for tag, position in _pairs(self._history(match, timeout)):
            if sites[tag // 2].group not in groups:
                continue
            if tag % 2 == 0:
                starts.append(position)
            else:
                start = starts.pop()
                spans.append((start, position) if start <= position else (position, start))
        return spans

    def captures(self, match: Any, group: Any, timeout: float | None = None) -> list[Any]:
        return [slice_of(match.string, *span) for span in self.spans(match, group, timeout)]

    def record(self, match: Any, timeout: float | None = None) -> Any:
        layout = self._layout
        if layout.flat_tags is None:
            return self._build(match.string, self._history(match, timeout))
        events = [(tag, match.span(layout.sites[tag // 2].group)[tag % 2]) for tag in layout.flat_tags]
        return build_record(
            layout, partial(slice_of, match.string), [each for each in events if each[1] >= 0]
        )

    def parse(self, pattern: Any, string: Any, timeout: float | None) -> Any:
        began = monotonic()
        if self._layout.flat_tags is not None:
            if match := pattern.fullmatch(string, timeout=timeout):
                return match.record()
        elif (events := self._follow(string, 0, sys.maxsize, timeout, WHOLE_TEXT, False)) is not None:
            return self._build(string, events)
        raise self.mismatch(string, whole=True, timeout=_left(timeout, began))

    def mismatch(self, string: Any, *, whole: bool, timeout: float | None = None) -> Mismatch:
        """Why `fullmatch`, or else `search`, fails. Of a search's attempts it takes the longest."""
        from ..engine.compile.instrumenting import with_expectations
        from ..engine.tuning import NEVER, Tuning
        from .mismatch import describe

        if whole not in self._expecting:
            core, expectations = with_expectations(self._tree, to_end=whole)
            # A fast path would skip the very ways that are to be noted.
            plain = (self._tuning or Tuning())._replace(
                dfa_after=NEVER, prefilter_after=NEVER, rewrites=False, shortcuts=False, bounds=False
            )
            self._expecting[whole] = self._pattern(core, plain), expectations
        pattern, expectations = self._expecting[whole]
        goal = WHOLE_TEXT if whole else ANYWHERE
        _, _, farthest, tags = pattern._follow(string, 0, sys.maxsize, timeout, goal, False)
        return describe(string, max(farthest, 0), [expectations[tag] for tag in tags])

    def _history(self, match: Any, timeout: float | None) -> bytes:
        """The first path from the same start that meets what the match itself meets is that of the match."""
        began = monotonic()
        start, end = match._began, match.end()
        endpos = max(match.pos, match.endpos)
        goal = WHOLE_TEXT if end == endpos else AT_START
        events = self._follow(match.string, start, endpos, timeout, goal, end > start)
        if events is None and self._has_search_start:  # then `start` is the search's, not the attempt's
            events = self._follow(match.string, start, endpos, _left(timeout, began), ANYWHERE, True)
        if events is None:
            raise RuntimeError("the text no longer matches: it has changed, or a host's function has")
        return events

    def _follow(self, *arguments: Any) -> bytes | None:
        if self._logging is None:
            from ..engine.compile.instrumenting import with_history

            self._logging = self._pattern(with_history(self._tree, self._tags), self._tuning)
        return self._logging._follow(*arguments)[0]  # type: ignore[no-any-return]

    def _pattern(self, core: Core, tuning: Tuning | None) -> Any:
        return self._make(Stages(self._tree, tuning, core))

    def _build(self, string: Any, events: bytes) -> Any:
        if self._native:
            return self._native.build_record(self._layout, string, events)
        return build_record(self._layout, partial(slice_of, string), _pairs(events))


def _left(timeout: float | None, began: float) -> float | None:
    return None if timeout is None else max(0, timeout - (monotonic() - began))


def _pairs(events: bytes) -> Iterator[tuple[int, int]]:
    numbers = iter(memoryview(events).cast("q"))
    return zip(numbers, numbers, strict=True)
