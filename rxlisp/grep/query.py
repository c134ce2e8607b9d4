"""What a search looks for: one pattern, any of several, or a file's named rules."""

from __future__ import annotations

from functools import cached_property
from time import monotonic

from ..api.expanded import pattern_of
from ..tree.errors import MatchTimeout
from . import rewrites

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from ..api.classes import Match, Pattern
    from ..api.pattern_set import PatternSet
    from ..tree.nodes import Tree

    Found = tuple[int, Match]  # after the index of its pattern


class Clock:
    """The time that the search of a file has left. It runs only in a `with` block."""

    def __init__(self, seconds: float | None) -> None:
        self._seconds = seconds

    def __enter__(self) -> None:
        self._began = monotonic()

    def __exit__(self, *exception: object) -> None:
        self._seconds = self.left()

    def left(self) -> float | None:
        if self._seconds is None:
            return None
        if (left := self._seconds - (monotonic() - self._began)) < 0:
            raise MatchTimeout
        return left


class Query:
    """With `names`, the trees are rules, and each has its own matches. Otherwise they compete."""

    def __init__(self, trees: Sequence[Tree], names: Sequence[str] = ()) -> None:
        self.trees, self.names = trees, names
        self.captures = [tree.names for tree in trees]  # as the user wrote them; a rewrite may add more

    def rewritten(self, rewrite: Callable[[Tree], Tree]) -> Query:
        query = Query([*map(rewrite, self.trees)], self.names)
        query.captures = self.captures
        return query

    @cached_property
    def union(self) -> Tree:
        """Matches in the same lines."""
        return rewrites.any_of(self.trees)

    @cached_property
    def _pattern(self) -> Pattern:
        return pattern_of(self.trees[0])

    @cached_property
    def _set(self) -> PatternSet[int]:
        from ..api.pattern_set import PatternSet

        return PatternSet([*map(pattern_of, self.trees)])

    @cached_property
    def _with_search_start(self) -> list[int]:
        """The patterns whose next match depends on where the last one, of any pattern, ended."""
        from ..analysis.search_start import has_search_start

        return [index for index, tree in enumerate(self.trees) if has_search_start(tree.root)]

    def matches(self, text: str, clock: Clock) -> Iterator[Found]:
        if len(self.trees) == 1:
            return ((0, match) for match in self._pattern.finditer(text, timeout=clock.left()))
        return self._set.finditer(text, timeout=clock.left()) if self.names else self._longest(text, clock)

    def _longest(self, text: str, clock: Clock) -> Iterator[Found]:
        """As in GNU grep, the match that starts first wins, and then the longest."""
        patterns = self._set
        waiting: dict[int, Match | None] = dict.fromkeys(patterns.which(text, timeout=clock.left()))
        for index in self._with_search_start:
            waiting.pop(index, None)
        position = last_end = 0
        while position <= len(text):
            waiting = {
                index: following
                for index, match in waiting.items()
                if (
                    following := match
                    if match and match.start() >= position
                    else patterns[index].search(text, position, timeout=clock.left())
                )
            }
            found = [(index, match) for index, match in waiting.items() if match]
            for index in self._with_search_start:
                matches = patterns[index].finditer(text, last_end, timeout=clock.left())
                if match := next((each for each in matches if each.end() >= position), None):
                    found.append((index, match))
            if not found:
                return
            yield (best := min(found, key=lambda each: (each[1].start(), -each[1].end(), each[0])))
            last_end = best[1].end()
            position = max(last_end, best[1].start() + 1)
