"""What `check` reports."""

from __future__ import annotations

from typing import NamedTuple

from ...tree.nodes import Node
from ...tree.places import Span


class Finding(NamedTuple):
    where: Span
    code: str
    message: str
    fix: str | None = None
    calls: str = ""  # the definition, if it is about a recursive use of one

    def __str__(self) -> str:
        text = self.where.annotate(f"{self.code}: {self.message}")
        return f"{text}\n  fix: {self.fix}" if self.fix else text

    def as_json(self) -> dict[str, object]:
        end = Span(self.where.source, self.where.end, self.where.end)
        return {
            "path": self.where.source.name,
            "line": self.where.line,
            "column": self.where.column,
            "end_line": end.line,
            "end_column": end.column,
            "code": self.code,
            "severity": "error" if self.code == "error" else "warning",
            "message": self.message,
            "fix": self.fix,
        }


class Flaw(NamedTuple):
    """A finding in a tree, before it is given a place in the file being checked."""

    node: Node
    code: str
    message: str
    fix: str
    calls: str = ""
