"""The program with shortcuts: it leaves out the waypoints that the next character shows to be useless.

While compiling a node, `following` holds every character that can come after it if the rest of the scope is
to match. At the end of the text there is no such character, and every way is tried.
"""

from __future__ import annotations

from ..chars.charset import EVERYTHING, CharSet
from ..tree import nodes
from ..tree.nodes import Node
from .compile.compiler import Compiler
from .compile.core import Boundary, Core, Loop, OneOf, single_character
from .compile.instructions import END_KEY, UNBOUNDED, Instruction
from .facts import Openings, both, either, outside

_FEWEST_TO_DISPATCH = 3


class ShortcutCompiler(Compiler):
    def __init__(self, pattern: Core) -> None:
        super().__init__(pattern)
        self._openings = Openings()
        self._following = EVERYTHING

    def _first(self, node: Node) -> CharSet:
        return self._openings.of(node).before(self._following)

    def one_of(self, node: OneOf) -> None:
        edges = node.chars.edges
        if len(edges) == 2 and edges[1] - edges[0] == 1 and not self.backward:
            self.emit("char", edges[0])
        else:
            super().one_of(node)

    def scope(self, body: Node, backward: bool, rewind: bool) -> Instruction:
        # A scope commits to its first match whatever follows, so what follows must not steer it.
        outer, self._following = self._following, EVERYTHING
        enter = super().scope(body, backward, rewind)
        self._following = outer
        return enter

    def seq(self, node: nodes.Seq) -> None:
        if self.backward:
            super().seq(node)
            return
        outer, followings = self._following, []
        for item, later in zip(reversed(node.items), (None, *reversed(node.items)), strict=False):
            if isinstance(later, Boundary) and later.wanted and _ends_in(item, later.chars):
                self._following = both(self._following, outside(later.chars))
            followings.append(self._following)
            self._following = self._first(item)
        for item, self._following in zip(node.items, reversed(followings), strict=True):
            self.node(item)
        self._following = outer

    def alt(self, node: nodes.Alt) -> None:
        if self.backward or len(node.items) < 2:
            super().alt(node)
            return
        self.choice_point()
        choice = self.emit("fail")
        starts: list[int] = []
        exits = []
        for item in node.items:
            if starts:
                exits.append(self.emit("jump", 0))
            starts.append(len(self.code))
            self.node(item)
        self.land(exits)
        firsts = [self._first(item) for item in node.items]
        if len(starts) < _FEWEST_TO_DISPATCH:
            choice[:] = ["choose", *starts, *firsts]
        else:
            choice[:] = ["dispatch", _dispatch_table(starts, firsts)]

    def loop_body(self, loop: Loop) -> None:
        outer = self._following
        if loop.max != 1 and not self.backward:
            self._following = either(outer, self._openings.of(loop.body).takes)
        super().loop_body(loop)
        self._following = outer

    def loop_split(self, loop: Loop, again: int, onward: int) -> Instruction:
        if self.backward:
            return super().loop_split(loop, again, onward)
        inside, after = self._first(loop.body), self._following
        return (
            ["choose", again, onward, inside, after]
            if loop.greedy
            else ["choose", onward, again, after, inside]
        )

    def run(self, loop: Loop, chars: CharSet) -> None:
        """A run that stops early stops before one of its own characters, which must be able to follow."""
        most = UNBOUNDED if loop.max is None else loop.max
        if loop.min == most or chars.isdisjoint(self._following):
            self._run_all(loop, chars)
        else:
            self.choice_point()
            skip = both(chars, outside(self._following))
            self.emit("run" if loop.greedy else "run_lazy", chars, loop.min, most, skip)

    def atomic(self, node: nodes.Atomic) -> None:
        body = node.body
        if isinstance(body, Loop) and body.greedy and self.may_scan(body) and not self.backward:
            chars = single_character(body.body)
            if chars is not None:
                self._run_all(body, chars)
                return
        super().atomic(node)

    def _run_all(self, loop: Loop, chars: CharSet) -> None:
        self.emit("run_all", chars, loop.min, UNBOUNDED if loop.max is None else loop.max)


def _ends_in(node: Node, chars: CharSet) -> bool:
    """Whether the last character that `node` takes is sure to be one of `chars`."""
    while isinstance(node, nodes.Capture) or (isinstance(node, nodes.Seq) and node.items):
        node = node.children[-1]
    last = single_character(node.body) if isinstance(node, Loop) and node.min else None
    return last is not None and last <= chars


def _dispatch_table(starts: list[int], firsts: list[CharSet]) -> tuple[tuple[int, ...], ...]:
    ways: dict[int, list[int]] = {END_KEY: starts}
    for start, chars in zip(starts, firsts, strict=True):
        for key in _dispatch_keys(chars):
            ways.setdefault(key, []).append(start)
    return tuple(tuple(ways.get(key, ())) for key in range(END_KEY + 1))


def _dispatch_keys(chars: CharSet) -> set[int]:
    keys: set[int] = set()
    for first, last in chars.ranges():
        keys.update(range(first, min(last + 1, 256)))
        beyond = range(max(first, 256), last + 1)
        if len(beyond) >= 256:
            return keys.union(range(256, END_KEY))
        keys.update(256 + code % 256 for code in beyond)
    return keys
