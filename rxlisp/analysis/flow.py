"""Which captures are set by the time that each reference to them is reached."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from ..tree.modes import Modes, enter
from ..tree.nodes import Alt, Backref, Capture, If, IsSet, Look, Mode, Node, Recurse, Reference, Repeat
from ..tree.walking import walk
from .facts import captured
from .width import Widths


class Known(NamedTuple):
    """Sets of captures, as bits by number. `certain` may lack some, and `possible` have too many."""

    certain: int = 0
    possible: int = 0

    def either(self, other: Known) -> Known:
        return Known(self.certain & other.certain, self.possible | other.possible)

    def is_set(self, group: int) -> bool | None:
        """None if only a match can tell."""
        return True if self.certain >> group & 1 else None if self.possible >> group & 1 else False


NOTHING_KNOWN = Known(0, -1)


def mask(node: Node) -> int:
    return sum(1 << group for group in captured(node))


def runs_backward(look: Look, modes: Modes, widths: Widths) -> bool:
    """Whether the body of a lookaround is matched from right to left."""
    if not look.behind or modes.semantics == "js":
        return look.behind
    shortest, longest = widths.of(look.body)
    return longest is None if modes.semantics == "pcre" else shortest != longest


class Flow:
    """Follows a tree in the order of a match. It does not follow calls."""

    def __init__(self, widths: Widths) -> None:
        self._widths = widths
        self._at: dict[int, Known] = {}  # by `id`; a node that stands in several places gets what all share

    def at(self, reference: Reference) -> Known:
        return self._at.get(id(reference), NOTHING_KNOWN)

    def follow(self, node: Node, known: Known, modes: Modes, backward: bool) -> Known:
        """What is known after `node`, given what was known before it."""
        match node:
            case Reference():
                self._at[id(node)] = known.either(self._at.get(id(node), known))
                return known
            case Mode(aspect, value, body):
                return self.follow(body, known, enter(modes, aspect, value), backward)
            case Capture(index, _, body):
                certain, possible = self.follow(body, known, modes, backward)
                return Known(certain | 1 << index, possible | 1 << index)
            case Alt(items) if items:
                return reduce(Known.either, [self.follow(item, known, modes, backward) for item in items])
            case Look(_, negated, body):
                after = self.follow(body, known, modes, runs_backward(node, modes, self._widths))
                return known if negated else after
            case If():
                return self._conditional(node, known, modes, backward)
            case Repeat():
                return self._loop(node, known, modes, backward)
        for child in reversed(node.children) if backward else node.children:
            known = self.follow(child, known, modes, backward)
        return known

    def _conditional(self, node: If, known: Known, modes: Modes, backward: bool) -> Known:
        known = Known(known.certain, known.possible | mask(node.test))
        passed = self.follow(node.test, known, modes, backward)
        if isinstance(node.test, IsSet) and len(node.test.groups) == 1:
            passed = Known(known.certain | known.possible & 1 << node.test.groups[0], known.possible)
        yes = self.follow(node.yes, passed, modes, backward)
        return yes.either(self.follow(node.no, known, modes, backward))

    def _loop(self, loop: Repeat, known: Known, modes: Modes, backward: bool) -> Known:
        inner, entry = mask(loop.body), known
        if modes.semantics == "js":
            entry = Known(known.certain & ~inner, known.possible & ~inner)
        elif loop.max != 1:
            entry = Known(known.certain, known.possible | inner)
        after = self.follow(loop.body, entry, modes, backward)
        return known if loop.max == 0 else after if loop.min else after.either(known)


def starts_afresh(body: Node, modes: Modes, backward: bool, widths: Widths) -> bool:
    """Whether each pass of a loop over `body` sets all its captures, and reads none from the pass before."""
    inner = mask(body)
    if not inner:
        return True
    flow = Flow(widths)
    kept = flow.follow(body, Known(), modes, backward).possible
    after = flow.follow(body, Known(0, 0 if modes.semantics == "js" else kept), modes, backward)
    return after.certain == kept and not any(_may_read(node, inner, flow) for node in walk(body))


def _may_read(node: Node, groups: int, flow: Flow) -> bool:
    if isinstance(node, Backref | IsSet):
        return any(groups >> group & 1 and flow.at(node).is_set(group) is None for group in node.groups)
    return isinstance(node, Recurse)
