"""PCRE2 takes a lookbehind only if it can bound its length, which it reckons from how it was written."""

from __future__ import annotations

from ...analysis.captures import captures
from ...analysis.width import Width, Widths
from ...tree.errors import PatternError, Untranslatable
from ...tree.nodes import Alt, Backref, If, Look, Node, Recurse, Repeat, Seq
from ...tree.places import Span
from ...tree.walking import deeper, run, walk
from ..reading.open_groups import Captures

_MAX_FIXED = 65535
_MAX_VARIABLE = 255
_MAX_STEPS_DOWN = 2000  # references are followed, so the nesting of the text does not bound this

_UNBOUNDED: Width = (0, None)
_LOOKAHEADS = ("(?=", "(?!", "(*pla", "(*nla", "(*positive_lookahead", "(*negative_lookahead", "[[:<:]]")
_DEFINE = "(?(DEFINE)"


class Lookbehinds:
    """Those of one regex. They are checked at its end, since they may refer to later groups."""

    def __init__(self, captures: Captures) -> None:
        self.has_branch_reset = False
        self._groups = captures.closed
        self._written: list[tuple[list[Node], Span]] = []
        self._of_groups: dict[int, Width] = {}

    def add(self, branches: list[Node], where: Span) -> None:
        self._written.append((branches, where))

    def check(self) -> None:
        for branches, where in self._written:
            _check_widths([run(self._measure(branch, 0)) for branch in branches], branches, where)

    async def _measure(self, node: Node, depth: int) -> Width:
        if depth == _MAX_STEPS_DOWN:
            raise PatternError("the lookbehind is too complicated", node.where)
        match node:
            case Repeat(_, most) if _written_as(node, *_LOOKAHEADS, *[_DEFINE] * (most == 0)):
                return 0, 0
            case Look(behind=False):
                return 0, 0
            case Backref() if self.has_branch_reset:
                return _UNBOUNDED
            case Backref((group,)) | Recurse(group):
                return await self._measure_group(group, node, depth)
            case If() if not _written_as(node, "(?("):  # a reference to a name that several groups have
                return _UNBOUNDED
        parts = (node.yes, node.no) if isinstance(node, If) else node.children
        return _combined(node, [await deeper(self._measure(part, depth + 1)) for part in parts])

    async def _measure_group(self, group: int, reference: Node, depth: int) -> Width:
        if group not in self._groups:
            return _UNBOUNDED
        capture = self._groups[group][0]
        outer, inner = capture.where, reference.where
        if isinstance(outer, Span) and isinstance(inner, Span) and outer.start < inner.start < outer.end:
            return _UNBOUNDED
        if group not in self._of_groups:
            self._of_groups[group] = _UNBOUNDED  # what a capture that refers to itself finds
            self._of_groups[group] = await deeper(self._measure(capture, depth + 1))
        return self._of_groups[group]


def _combined(node: Node, parts: list[Width]) -> Width:
    """Unlike in `Widths`, what is unbounded stays so even if it is repeated no times."""
    if not parts:
        return Widths().of(node)
    lows, highs = [low for low, _ in parts], [high for _, high in parts if high is not None]
    if len(highs) < len(parts):
        return _UNBOUNDED
    match node:
        case Repeat(fewest, most):
            return _UNBOUNDED if most is None else (fewest * lows[0], most * highs[0])
        case Look():
            return 0, 0
        case If(no=Seq(())) if lows[0]:
            message = "PCRE2 misjudges the length of a conditional with one branch in a lookbehind"
            raise Untranslatable(message, node.where)
        case Alt() | If():
            return min(lows), max(highs)
    return sum(lows), sum(highs)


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
