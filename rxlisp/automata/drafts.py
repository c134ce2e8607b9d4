"""Random texts that follow a pattern's structure. They ignore its assertions, so each is only a draft."""

from __future__ import annotations

from random import Random

from ..analysis.captures import captures
from ..chars.charset import CharSet
from ..engine.compile import core
from ..tree import nodes
from ..tree.nodes import Node
from ..tree.walking import deeper, fold, run
from .alphabet import LETTERS_AND_DIGITS, PLAIN, readable, universe

_MOST_NODES = 300_000  # visited for one draft
_ROOMY = 200  # after this many, a draft takes the shortest way out
_DEEPEST_CALL = 12


class _DeadEnd(Exception):
    pass


class Drafter:
    """It steers towards alternatives that no kept draft has taken. Each alternative is one bit."""

    def __init__(self, pattern: core.Core, random: Random) -> None:
        root = pattern.root
        self.work = 0
        self._root, self._random, self._universe = root, random, universe(binary=pattern.tree.binary)
        self._callees = {group: same[0].body for group, same in captures(root).items()}
        self._callees |= {0: root, **(pattern.subroutines or {})}
        self._members: dict[CharSet, tuple[str, str]] = {}
        self._branches: dict[int, list[int]] = {}  # by the id of an `Alt`, the bit of each item
        self._below: dict[int, int] = {}
        self._bits = 0
        self.unreached = fold(root, self._number_branches)

    def _number_branches(self, node: Node, inner: list[int]) -> int:
        if id(node) not in self._below:
            below = 0
            if isinstance(node, nodes.Alt):
                self._branches[id(node)] = [1 << (self._bits + index) for index in range(len(inner))]
                self._bits += len(inner)
                below = sum(self._branches[id(node)])
            if not isinstance(node, core.Lookaround):
                for each in inner:
                    below |= each
            self._below[id(node)] = below
        return self._below[id(node)]

    def draft(self, *, steered: bool = False) -> tuple[str, int] | None:
        """A text and the alternatives that it took, or None if this try led nowhere."""
        self._wanted = self.unreached if steered else 0
        self._taken, self._began = 0, self.work
        self._captured: dict[int, str] = {}
        self._calls: list[int] = []
        try:
            return run(self._text(self._root)), self._taken
        except _DeadEnd:
            return None

    async def _text(self, node: Node) -> str:
        self.work += 1
        if self.work - self._began > _MOST_NODES:
            raise _DeadEnd
        match node:
            case nodes.Text(text):
                self.work += len(text) // 8
                return text
            case core.OneOf(chars):
                return self._member(chars)
            case core.Predicate(test):
                return self._one_of([*filter(test, PLAIN)] or [*filter(test, map(chr, range(0x100)))])
            case nodes.Seq(items):
                return "".join([await deeper(self._text(item)) for item in items])
            case nodes.Alt():
                return await deeper(self._text(self._branch(node)))
            case core.Loop():
                return await self._passes(node)
            case nodes.Capture(index, _, body):
                text = await deeper(self._text(body))
                self._captured.pop(index, None)  # the latest comes last
                self._captured[index] = text
                return text
            case nodes.Atomic() | core.ForwardLookbehind():
                return await deeper(self._text(node.body))
            case nodes.If(test, yes, no):
                return await deeper(self._text(yes if self._holds(test) else no))
            case core.Backreference(groups):
                text = next((text for at, text in reversed(self._captured.items()) if at in groups), "")
                self.work += len(text) // 8
                return text
            case nodes.Recurse(group):
                return await self._call(group)
            case nodes.Balanced(opener, closer):
                return opener + self._word() + closer
            case nodes.HostMatcher():
                return self._word()
            case core.Lookaround(_, wanted, body):
                if wanted and captures(body):  # a backreference may need them
                    await deeper(self._text(body))
                return ""
            case nodes.Position() | nodes.Keep() | core.CharLookaround() | core.Boundary():
                return ""
        raise TypeError(f"{type(node).__name__} is not a core node")

    @property
    def _is_cramped(self) -> bool:
        return self.work - self._began > _ROOMY or len(self._calls) > 2

    def _member(self, chars: CharSet) -> str:
        if chars not in self._members:
            members = readable(chars & self._universe)
            self._members[chars] = members, "".join(char for char in members if char in LETTERS_AND_DIGITS)
        members, best = self._members[chars]
        return self._one_of(best if best and self._random.random() < 0.85 else members)

    def _one_of(self, chars: str | list[str]) -> str:
        if not chars:
            raise _DeadEnd
        return self._random.choice(chars)

    def _word(self) -> str:
        return "".join(self._random.choices(LETTERS_AND_DIGITS, k=self._random.randint(0, 3)))

    def _branch(self, node: nodes.Alt) -> Node:
        ways = list(zip(self._branches[id(node)], node.items, strict=True))
        if not ways:
            raise _DeadEnd
        self.work += len(ways) // 8
        wanted = [(bit, item) for bit, item in ways if (bit | self._below[id(item)]) & self._wanted]
        if not wanted and self._calls and self._is_cramped:
            wanted = [min(self._random.sample(ways, len(ways)), key=lambda way: way[1].depth)]
        bit, item = self._random.choice(wanted or ways)
        self._taken |= bit
        self._wanted &= ~bit
        return item

    async def _passes(self, loop: core.Loop) -> str:
        count = loop.min + (0 if self._is_cramped else self._random.choice((0, 1, 1, 2, 3, 5)))
        if loop.max == loop.min + 1:
            count = min(count, loop.min + self._random.randint(0, 1))
        if self._below[id(loop)] & self._wanted:
            count = max(count, min(loop.min + 4, (self._below[id(loop)] & self._wanted).bit_count()))
        count = count if loop.max is None else min(count, loop.max)
        return "".join([await deeper(self._text(loop.body)) for _ in range(count)])

    def _holds(self, test: Node) -> bool:
        if isinstance(test, nodes.IsSet):
            return any(group in self._captured for group in test.groups)
        if isinstance(test, nodes.Recursing):
            return bool(self._calls) and (not test.groups or self._calls[-1] in test.groups)
        return self._random.random() < 0.5

    async def _call(self, group: int) -> str:
        if len(self._calls) == _DEEPEST_CALL:
            raise _DeadEnd
        captured = dict(self._captured)
        self._calls.append(group)
        text = await deeper(self._text(self._callees[group]))
        self._calls.pop()
        self._captured = captured
        return text
