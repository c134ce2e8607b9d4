"""PCRE2 takes a lookbehind only if it can bound its length, which it reckons from how it was written."""

from __future__ import annotations

from ...analysis.captures import captures
from ...analysis.width import Width, Widths
from ...tree.errors import PatternError, Untranslatable
from ...tree.nodes import Alt, Backref, If, Look, Node, Recurse, Repeat, Seq
from ...tree.places import Span
from ...tree.walking import walk
from ..reading.open_groups import Captures

_MAX_FIXED = 65535
_MAX_VARIABLE = 255
_MAX_STEPS_DOWN = 2000  # references are followed, so the nesting of the text does not bound this

_UNBOUNDED: Width = (0, None)
_LOOKAHEADS = ("(?=", "(?!", "(*pla", "(*nla", "(*positive_lookahead", "(*negative_lookahead", "[[:<:]]")
_DEFINE = "(?(DEFINE)"


class Lookbehinds(Widths):
    """Those of one regex. They are checked at its end, since they may refer to later groups."""

    def __init__(self) -> None:
        super().__init__()
        self.has_branch_reset = False
        self.written: list[tuple[list[Node], Span]] = []  # the branches and the place of each
        self.endless: set[int] = set()  # where each repeat starts whose maximum was not written
        self._depth = 0

    def check(self, captures: Captures) -> None:
        self._groups = {group: same[:1] for group, same in captures.closed.items()}
        for branches, where in self.written:
            _check_widths([self.of(branch) for branch in branches], branches, where)

    async def inner(self, node: Node) -> Width:
        self._depth += 1
        if self._depth == _MAX_STEPS_DOWN:
            raise PatternError("the lookbehind is too complicated", node.where)
        width = await super().inner(node)
        self._depth -= 1
        return width

    async def measure(self, node: Node) -> Width:
        match node:
            case Repeat(_, most) if _written_as(node, *_LOOKAHEADS, *[_DEFINE] * (most == 0)):
                return 0, 0
            case Repeat(max=None):
                return _UNBOUNDED
            case Repeat(where=Span(start=start), body=Look()) if start in self.endless:
                return _UNBOUNDED
            case Repeat() | Look(behind=True) if (await self.inner(node.body))[1] is None:
                return _UNBOUNDED
            case Backref() if self.has_branch_reset:
                return _UNBOUNDED
            case Backref((group,)) | Recurse(group) if self._is_inside(node, group):
                return _UNBOUNDED
            case If() if not _written_as(node, "(?("):  # a reference to a name that several groups have
                return _UNBOUNDED
            case If(_, yes, Seq(())) if all(await self.inner(yes)):
                message = "PCRE2 misjudges the length of a conditional with one branch in a lookbehind"
                raise Untranslatable(message, node.where)
        return await super().measure(node)

    def _is_inside(self, node: Node, group: int) -> bool:
        places = [capture.where for capture in self._groups.get(group, ())]
        start = node.where.start if isinstance(node.where, Span) else -1
        return any(isinstance(place, Span) and place.start < start < place.end for place in places)


def _check_widths(widths: list[Width], branches: list[Node], where: Span) -> None:
    bounds = [longest for _, longest in widths if longest is not None]
    if len(bounds) < len(widths):
        if Alt(()) in walk(Seq(branches)):  # PCRE2 stops counting at (*FAIL)
            raise Untranslatable("(*FAIL) in a lookbehind of unbounded length cannot be translated", where)
        raise PatternError("PCRE2 needs a lookbehind's length to have a bound", where)
    fixed = all(shortest == longest for shortest, longest in widths)
    if max(bounds) > (limit := _MAX_FIXED if fixed else _MAX_VARIABLE):
        raise PatternError(f"PCRE2 lets such a lookbehind be {limit} characters long at most", where)


def order_shows(body: Node) -> bool:
    """Whether alternatives in a group must be kept from passing for the lookbehind's own.

    Those are tried in order, but a group is tried from its farthest start first.
    """
    shortest, longest = Widths().of(body)
    return shortest != longest and bool(captures(body)) and any(isinstance(node, Alt) for node in walk(body))


def _written_as(node: Node, *openers: str) -> bool:
    where = node.where
    return isinstance(where, Span) and where.source.text.startswith(openers, where.start)
