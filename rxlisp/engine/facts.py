"""Facts about core nodes that make shortcuts safe. Each may be too loose, never too tight."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..chars.charset import EMPTY, EVERYTHING, NEWLINE, CharSet
from ..tree import nodes
from ..tree.nodes import Alt, Atomic, Capture, If, Node, Seq, Text
from .compile.core import Boundary, CharLookaround, Lookaround, Loop, OneOf, Predicate, set_of_char

ZERO_WIDTH = (nodes.Position, nodes.Keep, CharLookaround, Boundary, Lookaround)


@lru_cache(maxsize=4096)
def either(one: CharSet, other: CharSet) -> CharSet:
    return one | other


@lru_cache(maxsize=4096)
def both(one: CharSet, other: CharSet) -> CharSet:
    return one & other


@lru_cache(maxsize=4096)
def outside(chars: CharSet) -> CharSet:
    return ~chars


class Opening(NamedTuple):
    """If a node matches and a character comes next, either it `takes` that one first, or it matches
    nothing and `passes` it."""

    takes: CharSet
    passes: CharSet

    def before(self, following: CharSet) -> CharSet:
        """What can come next if the rest of the pattern needs one of `following`."""
        return either(self.takes, both(self.passes, following))


class Openings:
    """The `Opening` of nodes that run forward, each worked out once."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[Node, Opening]] = {}  # holding the node keeps its id from reuse

    def of(self, node: Node) -> Opening:
        if id(node) not in self._known:
            self._known[id(node)] = node, self._work_out(node)
        return self._known[id(node)][1]

    def _work_out(self, node: Node) -> Opening:
        match node:
            case Text(text) if text:
                return Opening(set_of_char(text[0]), EMPTY)
            case OneOf(chars):
                return Opening(chars, EMPTY)
            case Seq(items):
                return self._in_turn(items)
            case Alt(items):
                return self._any_of(items)
            case If(_, yes, no):
                return self._any_of((yes, no))
            case Capture() | Atomic():
                return self.of(node.body)
            case Loop():
                takes, passes = self.of(node.body)
                return Opening(takes, passes if node.min else EVERYTHING)
            case nodes.Position("end" | "soft-end"):
                return Opening(EMPTY, EMPTY if node.kind == "end" else NEWLINE)
            case CharLookaround(chars, False, wanted):
                return Opening(EMPTY, chars if wanted else outside(chars))
            case Lookaround(False, True, body):
                return Opening(EMPTY, self.of(body).before(EVERYTHING))
            case nodes.Balanced(opener):
                return Opening(set_of_char(opener), EMPTY)
        return Opening(EMPTY if isinstance(node, (Text, *ZERO_WIDTH)) else EVERYTHING, EVERYTHING)

    def _in_turn(self, items: Iterable[Node]) -> Opening:
        takes, passes = EMPTY, EVERYTHING
        for item in items:
            opening = self.of(item)
            takes, passes = either(takes, both(passes, opening.takes)), both(passes, opening.passes)
            if not passes:
                break
        return Opening(takes, passes)

    def _any_of(self, items: Iterable[Node]) -> Opening:
        openings = [self.of(item) for item in items]
        return Opening(
            CharSet.union(opening.takes for opening in openings),
            CharSet.union(opening.passes for opening in openings),
        )


def steps_of(node: Node) -> Iterator[Node]:
    """The nodes that every match of `node` goes through in turn, without the captures around them."""
    if isinstance(node, Seq | Capture):
        for child in node.children:
            yield from steps_of(child)
    else:
        yield node


def longest(node: Node) -> int | None:
    """The most characters that a node can take; None if there is no bound."""
    if isinstance(node, (Text, OneOf, Predicate, *ZERO_WIDTH)):
        return node.shortest
    if not isinstance(node, Seq | Alt | Capture | Atomic | Loop):
        return None
    lengths = []
    for child in node.children:
        if (length := longest(child)) is None:
            return None
        lengths.append(length)
    if isinstance(node, Loop) and lengths[0]:
        return None if node.max is None else node.max * lengths[0]
    return sum(lengths) if isinstance(node, Seq) else max(lengths, default=0)


def alphabet(node: Node) -> CharSet:
    """Every character that a node can take."""
    if isinstance(node, Text):
        return CharSet.of(node.text)
    if isinstance(node, OneOf):
        return node.chars
    if isinstance(node, Seq | Alt | Capture | Atomic | Loop):
        return CharSet.union(map(alphabet, node.children))
    return EMPTY if isinstance(node, ZERO_WIDTH) else EVERYTHING
