"""What a pattern that was made from a regex says of itself."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

from ..tree.nodes import Tree

PICKLE_FORMAT = 1
_LONGEST_REPR = 200


class RegexOrigin:
    """A `pattern` of None is the joined phrases of a `Scanner`."""

    __slots__ = ("pattern", "flags", "_tree")

    def __init__(self, pattern: str | bytes | None, flags: int, tree: Tree) -> None:
        self.pattern = pattern
        self.flags = flags
        self._tree = tree

    def form(self) -> Any:
        from ..language.unparse import to_form

        return to_form(self._tree)

    def key(self) -> Hashable:
        # Bytes are told apart first, because comparing them with a str may raise a BytesWarning.
        return (
            RegexOrigin,
            self._tree.binary,
            self.flags,
            self._tree if self.pattern is None else self.pattern,
        )

    def describe(self) -> str:
        source = repr(self.pattern)[:_LONGEST_REPR]
        flags = self.flags & ~int(re.UNICODE) if isinstance(self.pattern, str) else self.flags
        return f"re.compile({source}, {_flag_names(flags)})" if flags else f"re.compile({source})"

    def reduce(self) -> tuple[Any, ...]:
        from . import _unpickle

        if self.pattern is None:
            raise TypeError("cannot pickle the pattern of a Scanner")
        return _unpickle, (PICKLE_FORMAT, self.pattern, self.flags)


def _flag_names(flags: int) -> str:
    known = [flag for flag in sorted(set(re.RegexFlag.__members__.values())) if flags & int(flag)]
    unknown = flags - sum(known)
    return "|".join([f"re.{flag.name}" for flag in known] + [hex(unknown)] * bool(unknown))
