"""Whether a dialect can give captures the names that they have."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...tree.nodes import Capture, Node
from .target import Target


def check_names(nodes: Iterable[Node], target: Target, is_valid: Callable[[str], bool], rule: str) -> None:
    for node in nodes:
        if isinstance(node, Capture) and node.name is not None and not is_valid(node.name):
            raise target.refusal(node, "capture", f"{node.name!r} is not {rule}; rename the capture")


def first_namesake(nodes: Iterable[Node]) -> Capture | None:
    """The first capture that has the name of an earlier one with another number."""
    numbers: dict[str, int] = {}
    for node in nodes:
        if (
            isinstance(node, Capture)
            and node.name
            and numbers.setdefault(node.name, node.index) != node.index
        ):
            return node
    return None


def check_unique_names(nodes: Iterable[Node], target: Target) -> None:
    if node := first_namesake(nodes):
        raise target.refusal(node, "capture", f"it cannot have two captures named {node.name!r}; rename one")
