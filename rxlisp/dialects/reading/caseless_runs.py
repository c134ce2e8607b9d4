"""A parser for engines in which a letter's other cases depend on the letters beside it."""

from __future__ import annotations

from ...tree.nodes import Node, Text
from ...tree.places import Span
from .builder import CHARACTER
from .foreign import ForeignParser


class CaselessRunParser(ForeignParser):
    REPEATS_POSITIONS = True

    _in_comment = False

    def caseless(self, text: str, where: Span) -> Node:
        """What a run of literal text matches when case is ignored."""
        raise NotImplementedError

    def _end_run(self) -> None:
        if not self.modes.fold:
            super()._end_run()
        elif self._run and not self._in_comment:
            text, self._run = "".join(self._run), []
            node = self.caseless(text, self.span(self._run_start, self._run_end))
            self.group.items.append(node if isinstance(node, Text) else self.counted(node))

    def add_comment(self, comment: str) -> None:
        self._in_comment = True  # a run goes on across it
        super().add_comment(comment)
        self._in_comment = False

    def take_repeated(self) -> Node:
        """Makes what a quantifier applies to an item of its own, and gives it."""
        if self.tail == CHARACTER and self.modes.fold:
            text, end = "".join(self._run), self._run_end
            self._run, self._run_end = [text[:-1]] if len(text) > 1 else [], self._item_start
            self._end_run()
            self._run, self._run_start, self._run_end = [text[-1]], self._item_start, end
        self._end_run()
        return self.group.items[-1]
