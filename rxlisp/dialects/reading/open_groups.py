"""What the parser holds while a group is open, and how that becomes a node."""

from __future__ import annotations

from collections.abc import Callable

from ...tree.modes import Modes
from ...tree.nodes import Alt, Capture, Mode, Node, Noted
from ...tree.places import Span
from ...tree.sequences import covering, sequence, tidy

Flags = frozenset[str]
Build = Callable[[Node, Span], Node]
Comment = tuple[str, int, Span]  # its text, where the piece that it is about may begin, and its place


class Captures:
    """The captures read so far."""

    def __init__(self) -> None:
        self.last = 0  # the number given last; a branch reset takes it back
        self.names: list[str | None] = []  # by number, from 1
        self.numbers: dict[str, list[int]] = {}  # by name
        self.closed: dict[int, list[Capture]] = {}

    @property
    def count(self) -> int:
        return len(self.names)

    def open(self, name: str | None) -> int:
        index = self.last = self.last + 1
        if index > len(self.names):
            self.names.append(None)
        if name is not None and self.names[index - 1] != name:
            self.names[index - 1] = name
            self.numbers.setdefault(name, []).append(index)
        return index

    def close(self, index: int, name: str | None, body: Node, where: Span) -> Capture:
        capture = Capture(index, name, body, where)
        self.closed.setdefault(index, []).append(capture)
        return capture


class Group:
    """An open group. `kind` is whole, plain, capture, ahead, behind, atomic, reset or if."""

    test: Node | None = None  # of an `if`
    captures_before = 0  # of a `reset`: `Captures.last` where it opened
    captures_after = 0  # of a `reset`: the highest that any branch reached

    def __init__(self, kind: str, start: int, build: Build | None, outer_flags: Flags, modes: Modes) -> None:
        self.kind = kind
        self.start = start
        self.build = build
        self.outer_flags = outer_flags
        self.modes = modes
        self.branches: list[Node] = []
        # A branch is one stretch, unless a flag such as PCRE's `(?i)` changes the modes along it.
        self.stretches: list[Node] = []
        self.items: list[Node] = []
        self.comments: list[Comment] = []
        self.untidy = False  # the branch holds what a plain group left, which may need no `seq` of its own

    def end_stretch(self, modes: Modes) -> None:
        items = _with_comments(self.items, self.comments) if self.comments else self.items
        if modes is not self.modes and items:
            items = [in_modes(sequence(tidy(items)), self.modes, modes)]
        self.stretches += items
        self.items, self.comments = [], []

    def end_branch(self, modes: Modes) -> None:
        items = self.items
        if self.comments or self.stretches or modes is not self.modes:
            self.end_stretch(modes)
            items, self.stretches = self.stretches, []
        if self.untidy:
            items, self.untidy = tidy(items), False
        self.branches.append(items[0] if len(items) == 1 else sequence(items))
        self.items = []

    def body(self) -> Node:
        branches = self.branches
        if len(branches) == 1:
            return branches[0]
        return Alt(branches, self.kind == "reset", covering(branches))


def in_modes(node: Node, outer: Modes, inner: Modes) -> Node:
    """`node` inside a `Mode` for each aspect that differs."""
    for aspect, before, after in zip(Modes._fields, outer, inner, strict=True):
        if before != after:
            node = Mode(aspect, after, node, node.where)
    return node


def _with_comments(items: list[Node], comments: list[Comment]) -> list[Node]:
    """Wraps each comment around the items before it on its line.

    This waits until the items are complete, because a quantifier may follow a comment.
    """
    noted: list[Node] = []
    at = 0
    for comment, piece_start, place in comments:
        piece: list[Node] = []
        while at < len(items):
            where = items[at].where
            if isinstance(where, Span) and where.start > place.start:
                break
            on_the_line = piece or (isinstance(where, Span) and where.end > piece_start)
            (piece if on_the_line else noted).append(items[at])
            at += 1
        body = sequence(tidy(piece))
        noted.append(Noted(comment, body, body.where or place))
    return noted + items[at:]
