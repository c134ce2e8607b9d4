"""What an engine can do, and the error for what it cannot."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...tree.errors import Untranslatable
from ...tree.modes import Modes
from ...tree.nodes import Atomic, Look, Node
from ...tree.places import Span


class Target(NamedTuple):
    name: str
    semantics: str = "python"  # its rules for loops, unset backreferences and lookbehind: see `Modes`
    has_bytes: bool = True
    has_atomic: bool = False
    has_conditionals: bool = False  # on whether a capture is set
    has_look_conditionals: bool = False
    has_calls: bool = False
    has_search_start: bool = False
    has_any_lookbehind: bool = False  # of any width, which it then matches from right to left
    builtin: Callable[[Atomic, Modes], str | None] = lambda node, modes: None  # its own name for a group

    def refusal(self, node: Node, form: str, reason: str) -> Untranslatable:
        where = node.where
        if isinstance(node, Look) and isinstance(where, Span) and where.text in (r"\b", r"\B"):
            reason += "; Java's \\b looks back over any number of combining marks, which pcre's does not"
        return Untranslatable(f"cannot write this '{form}' in {self.name}: {reason}", where)
