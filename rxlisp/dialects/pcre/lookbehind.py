"""PCRE2 takes a lookbehind only if it can bound its length, which it reckons from how it was written."""

from __future__ import annotations

from ...analysis.width import Width, Widths
from ...tree.errors import PatternError, Untranslatable
from ...tree.limits import Headroom
from ...tree.nodes import Alt, Backref, If, Look, Node, Recurse, Repeat, Seq
from ...tree.places import Span
from ...tree.walking import walk
from ..reading.groups import Captures

_MAX_FIXED = 65535
_MAX_VARIABLE = 255
_MAX_STEPS_DOWN = 2000  # references are followed, so the nesting of the text does not bound this

_UNBOUNDED: Width = (0, None)
_LOOKAHEADS = ("(?=", "(?!", "(*pla", "(*nla", "(*positive_lookahead", "(*negative_lookahead", "[[:<:]]")
_DEFINE = "(?(DEFINE)"


class Lookbehinds(Widths):
    def __init__(self, captures: Captures, has_branch_reset: bool) -> None:
        super().__init__({group: nodes[:1] for group, nodes in captures.closed.items()})
        self._has_branch_reset = has_branch_reset
        self._steps_down = 0

    def check(self, branches: list[Node], where: Span) -> None:
        with Headroom(_MAX_STEPS_DOWN):
            widths = [self.of(branch) for branch in branches]
        bounds = [longest for _, longest in widths if longest is not None]
        if len(bounds) < len(widths):
            if Alt(()) in walk(Seq(branches)):  # PCRE2 stops counting at (*FAIL)
                raise Untranslatable(
                    "(*FAIL) in a lookbehind of unbounded length cannot be translated", where
                )
            raise PatternError("PCRE2 needs a lookbehind's length to have a bound", where)
        fixed = all(shortest == longest for shortest, longest in widths)
        if max(bounds) > (limit := _MAX_FIXED if fixed else _MAX_VARIABLE):
            raise PatternError(f"PCRE2 lets such a lookbehind be {limit} characters long at most", where)

    def of(self, node: Node) -> Width:
        if self._steps_down == _MAX_STEPS_DOWN:
            raise PatternError("the lookbehind is too complicated", node.where)
        self._steps_down += 1
        width = self._measure(node)
        self._steps_down -= 1
        return width

    def _measure(self, node: Node) -> Width:
        match node:
            case Repeat(_, most) if _written_as(node, *_LOOKAHEADS) or (
                most == 0 and _written_as(node, _DEFINE)
            ):
                return 0, 0
            case Repeat(fewest, most, _, body):
                shortest, longest = self.of(body)
                return _UNBOUNDED if most is None or longest is None else (fewest * shortest, most * longest)
            case Look(behind=True):
                return _UNBOUNDED if self.of(node.body)[1] is None else (0, 0)
            case Backref() if self._has_branch_reset:
                return _UNBOUNDED
            case Backref((group,)) | Recurse(group) if self._is_inside(node, group):
                return _UNBOUNDED
            case If() if not _written_as(node, "(?("):  # a reference to a name that several groups have
                return _UNBOUNDED
            case If(_, yes, Seq(())):
                if (width := self.of(yes))[0] and width[1]:
                    message = "PCRE2 misjudges the length of a conditional with one branch in a lookbehind"
                    raise Untranslatable(message, node.where)
                return width
        return super().of(node)

    def _is_inside(self, node: Node, group: int) -> bool:
        places = [capture.where for capture in self._groups.get(group, ())]
        start = node.where.start if isinstance(node.where, Span) else -1
        return any(isinstance(place, Span) and place.start < start < place.end for place in places)


def _written_as(node: Node, *openers: str) -> bool:
    where = node.where
    return isinstance(where, Span) and where.source.text.startswith(openers, where.start)
