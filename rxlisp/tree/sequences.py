"""Joining nodes that were read one after another."""

from __future__ import annotations

from itertools import groupby

from .nodes import Node, Seq, Text
from .places import Span


def sequence(items: list[Node]) -> Node:
    return items[0] if len(items) == 1 else Seq(items, covering(items))


def covering(nodes: list[Node]) -> Span | None:
    if not nodes:
        return None
    first, last = nodes[0].where, nodes[-1].where
    if isinstance(first, Span) and isinstance(last, Span):
        return Span(first.source, first.start, last.end)
    return covering([node for node in nodes if isinstance(node.where, Span)])  # an empty branch has none


def tidy(items: list[Node]) -> list[Node]:
    """The same items, with inner sequences spliced in and neighbouring texts joined."""
    spliced = [part for item in items for part in (item.items if isinstance(item, Seq) else (item,))]
    tidied: list[Node] = []
    for _, group in groupby(spliced, type):
        alike = list(group)
        texts = [each.text for each in alike if isinstance(each, Text)]
        tidied += [Text("".join(texts), covering(alike))] if len(texts) > 1 else alike
    return tidied
