"""Where `java.util.regex` keeps a capture from a path that failed, or sees half of a character."""

from __future__ import annotations

from ...analysis.captures import captures
from ...analysis.flow import Flow
from ...analysis.width import Widths
from ...tree.modes import Modes
from ...tree.nodes import Alt, Annotation, Atomic, Backref, Capture, Look, Mode, Node, Repeat, Seq
from ...tree.walking import walk

# A character beyond U+FFFF at the end of a regex makes its search and its lookbehinds take whole characters.
WHOLE_CHARACTERS = "\U00010000{0}"


def has_no_choice(body: Node) -> bool:
    """Java repeats such a group without the means to undo its captures, or to backtrack into it."""
    parts = walk(body, lambda node: not isinstance(node, Look))
    return not any(
        isinstance(part, Alt) or (isinstance(part, Repeat) and part.min != part.max) for part in parts
    )


def stale_capture(root: Node) -> Capture | None:
    """A capture in a look or an atomic group, which Java never undoes, unless every match sets it anew."""
    renewed = {node.index for node in walk(root, _is_always_entered) if isinstance(node, Capture)}
    if any(isinstance(node, Backref) for node in walk(root)):
        flow = Flow(Widths())
        flow.follow(root, Modes())
        references = [node for node in walk(root) if isinstance(node, Backref)]
        renewed -= {group for node in references for group in node.groups if not flow.at(node).is_set(group)}
    for node in walk(root, lambda node: not isinstance(node, Look | Atomic) and not _never_runs(node)):
        if isinstance(node, Look | Atomic):
            for part in walk(node, lambda part: not _never_runs(part)):
                if isinstance(part, Capture) and part.index not in renewed:
                    return part
    return None


def _never_runs(node: Node) -> bool:
    return isinstance(node, Repeat) and node.max == 0


def _is_always_entered(node: Node) -> bool:
    return isinstance(node, Seq | Capture | Atomic | Mode | Annotation) or (
        isinstance(node, Look) and not node.negated
    )


def may_spoil_captures(loop: Repeat, *, looped: bool) -> bool:
    """Whether Java's quick way with a group that has no choice could leave the wrong captures."""
    body = loop.body
    if (loop.min, loop.max) in ((0, 0), (0, 1)) or not captures(body) or not has_no_choice(body):
        return False
    return looped or not body.shortest or not isinstance(body, Capture) or bool(captures(body.body))
