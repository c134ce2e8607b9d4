"""What a `Pattern` was made from."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Protocol


class Origin(Protocol):
    """Answers all that differs between a pattern from `rxlisp.compile` and one from `rxlisp.re`."""

    @property
    def pattern(self) -> Any:
        """`Pattern.pattern`"""

    @property
    def flags(self) -> int:
        """`Pattern.flags`"""

    @property
    def source(self) -> str | bytes | None:
        """The text that the user gave, if it was a text."""

    @property
    def is_regex(self) -> bool:
        """Whether `pattern` is a regex of Python's."""

    def key(self) -> Hashable:
        """Patterns with equal keys are equal."""

    def describe(self) -> str:
        """The pattern's `repr`."""

    def reduce(self) -> tuple[Any, ...]:
        """The pattern's `__reduce__`."""
