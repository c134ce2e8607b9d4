"""The definitions that a pattern uses, so that each is shown once and then called by its name."""

from __future__ import annotations

from collections import Counter

from ..language.modules import STD
from ..tree.nodes import Node, Recurse, Subpattern, Use
from ..tree.places import Span


class Glossary:
    def __init__(self, *, lists_std: bool = True) -> None:
        self._lists_std = lists_std
        self.entries: list[tuple[str, Node]] = []  # grows while it is read: a body may use more definitions
        self._labels: dict[Use | Subpattern, str] = {}
        self._called: dict[int, str] = {}
        self._variants: Counter[str] = Counter()

    def label_of(self, node: Node) -> str | None:
        """What to call a use of a definition; None for any other node."""
        if isinstance(node, Recurse) and node.group < 0:
            return self._called.get(node.group, node.name)
        if isinstance(node, Subpattern):
            return self._called.setdefault(node.group, self.label(node))
        return self.label(node) if isinstance(node, Use) else None

    def label(self, use: Use | Subpattern) -> str:
        """Other arguments or other captures make another pattern of one name, which is given a number."""
        if isinstance(use, Use) and (bounds := _bounds_of_number(use)):
            return f"number from {bounds[0]} to {bounds[1]}"
        if use not in self._labels:
            self._variants[use.name] += 1
            count = self._variants[use.name]
            self._labels[use] = use.name if count == 1 else f"{use.name} #{count}"
            if self._lists_std or not is_from_std(use.body):
                self.entries.append((self._labels[use], use.body))
        return self._labels[use]


def is_from_std(node: Node) -> bool:
    return isinstance(node.where, Span) and node.where.source.name == STD


def _bounds_of_number(use: Use) -> list[str]:
    """`(number 0 255)` says more than the alternatives that it stands for."""
    built_in = use.name == "number" and use.body.where is use.where
    words = use.where.text[:-1].split()[1:] if built_in and isinstance(use.where, Span) else []
    return words if len(words) == 2 and all(map(str.isdecimal, words)) else []
