"""Capture flow: which captures are set by the time that each reference to them is reached."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from ..tree import nodes
from ..tree.modes import Modes, enter
from ..tree.nodes import Node, assert_never, by_kind
from ..tree.walking import deeper, run, walk
from .width import Widths


class Known(NamedTuple):
    """Sets of captures, as bits by number. `certain` may lack some, and `possible` have too many."""

    certain: int = 0
    possible: int = 0

    def either(self, other: Known) -> Known:
        return Known(self.certain & other.certain, self.possible | other.possible)

    def among(self, groups: int) -> Known:
        return Known(self.certain & groups, self.possible & groups)

    def is_set(self, group: int) -> bool | None:
        """None if only a match can tell."""
        return True if self.certain >> group & 1 else None if self.possible >> group & 1 else False


NOTHING_KNOWN = Known(0, -1)


def runs_backward(look: nodes.Look, modes: Modes, widths: Widths) -> bool:
    """Whether the body of a lookaround is matched from right to left."""
    if not look.behind or modes.semantics == "java":
        return False
    shortest, longest = widths.of(look.body)
    if longest is None:  # a host matcher cannot run backward
        return not any(isinstance(node, nodes.HostMatcher) for node in walk(look))
    return modes.semantics == "js" or (modes.semantics != "pcre" and shortest != longest)


class Flow:
    """Follows a tree in the order of a match. It does not follow calls. The tree must outlive it."""

    def __init__(self, widths: Widths) -> None:
        self._widths = widths
        self._at: dict[int, Known] = {}  # by `id`; a node that stands in several places gets what all share
        self._contents: dict[int, tuple[int, bool]] = {}
        self._after_loops: dict[tuple[int, Known, Modes, bool], Known] = {}

    def follow(self, root: Node, modes: Modes) -> None:
        """Works out what `at` tells, for a whole pattern."""
        run(self._after(root, Known(), modes, backward=False))

    def at(self, reference: nodes.Reference) -> Known:
        return self._at.get(id(reference), NOTHING_KNOWN)

    def starts_afresh(self, body: Node, modes: Modes, *, backward: bool) -> bool:
        """Whether each iteration over `body` sets all its captures, and reads none from the one before."""
        inner, refers = run(self._contents_of(body))
        if not inner:
            return True
        whole, self._at = self._at, {}
        kept = run(self._after(body, Known(), modes, backward)).possible
        after = run(self._after(body, Known(0, 0 if modes.semantics == "js" else kept), modes, backward))
        reads = refers and any(self._may_read(node, inner) for node in walk(body))
        self._at = whole
        return after.certain == kept and not reads

    def _may_read(self, node: Node, groups: int) -> bool:
        if isinstance(node, (nodes.Backref, nodes.IsSet)):
            return any(groups >> group & 1 and self.at(node).is_set(group) is None for group in node.groups)
        return isinstance(node, nodes.Recurse)

    async def _contents_of(self, node: Node) -> tuple[int, bool]:
        """The captures in `node`, and whether it holds a reference or a call."""
        if id(node) not in self._contents:
            groups = 1 << node.index if isinstance(node, nodes.Capture) else 0
            refers = isinstance(node, (nodes.Reference, nodes.Recurse))
            for child in node.children:
                more, child_refers = await deeper(self._contents_of(child))
                groups, refers = groups | more, refers or child_refers
            self._contents[id(node)] = groups, refers
        return self._contents[id(node)]

    async def _after(self, node: Node, known: Known, modes: Modes, backward: bool) -> Known:
        """What is known after `node`, given what was known before it."""
        match node := by_kind(node):
            case nodes.Text() | nodes.CharClass() | nodes.Position() | nodes.Frontier() | nodes.Keep():
                return known
            case nodes.Seq() | nodes.Atomic() | nodes.Annotation():
                for child in reversed(node.children) if backward else node.children:
                    known = await deeper(self._after(child, known, modes, backward))
                return known
            case nodes.Backref() | nodes.IsSet() | nodes.Recursing():
                self._at[id(node)] = known.either(self._at.get(id(node), known))
                return known
            case nodes.Mode(aspect, value, body):
                return await deeper(self._after(body, known, enter(modes, aspect, value), backward))
            case nodes.Capture(index, _, body):
                certain, possible = await deeper(self._after(body, known, modes, backward))
                return Known(certain | 1 << index, possible | 1 << index)
            case nodes.Alt(items):
                ends = [await deeper(self._after(item, known, modes, backward)) for item in items]
                return reduce(Known.either, ends or [known])
            case nodes.Look(_, negated, body):
                after = await deeper(
                    self._after(body, known, modes, runs_backward(node, modes, self._widths))
                )
                return known if negated else after
            case nodes.If():
                return await deeper(self._conditional(node, known, modes, backward))
            case nodes.Repeat():
                return await deeper(self._loop(node, known, modes, backward))
            case nodes.Recurse() | nodes.Balanced() | nodes.HostMatcher():
                return known  # a call drops its captures on return
            case _:
                assert_never(node)

    async def _conditional(self, node: nodes.If, known: Known, modes: Modes, backward: bool) -> Known:
        known = Known(known.certain, known.possible | (await self._contents_of(node.test))[0])
        passed = await self._after(node.test, known, modes, backward)
        if isinstance(node.test, nodes.IsSet) and len(node.test.groups) == 1:
            passed = Known(known.certain | known.possible & 1 << node.test.groups[0], known.possible)
        yes = await self._after(node.yes, passed, modes, backward)
        return yes.either(await self._after(node.no, known, modes, backward))

    async def _loop(self, loop: nodes.Repeat, known: Known, modes: Modes, backward: bool) -> Known:
        inner, refers = await self._contents_of(loop.body)
        entry = known
        if modes.semantics == "js":
            entry = known.among(~inner)
        elif loop.max != 1:
            entry = Known(known.certain, known.possible | inner)
        if refers:
            after = await self._after(loop.body, entry, modes, backward)
        else:  # only its own captures matter to it, so each loop around it need not follow it again
            if (key := (id(loop), entry.among(inner), modes, backward)) not in self._after_loops:
                self._after_loops[key] = await self._after(loop.body, key[1], modes, backward)
            own, others = self._after_loops[key], entry.among(~inner)
            after = Known(own.certain | others.certain, own.possible | others.possible)
        return known if loop.max == 0 else after if loop.min else after.either(known)
