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

    def form(self) -> Any:
        """`Pattern.form`: fresh nested lists."""

    def key(self) -> Hashable:
        """Patterns with equal keys are equal."""

    def describe(self) -> str:
        """The pattern's `repr`."""

    def reduce(self) -> tuple[Any, ...]:
        """The pattern's `__reduce__`."""
