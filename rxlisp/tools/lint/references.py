"""References to a capture that cannot have matched yet."""

from __future__ import annotations

from ...analysis.captures import captures
from ...tree.modes import Modes, enter, initial_modes
from ...tree.nodes import Alt, Backref, Capture, If, IsSet, Look, Mode, Node, Repeat, Tree
from .findings import Flaw


def never_set(tree: Tree) -> list[Flaw]:
    """Only for a tree with no recursion, which could reach a reference from anywhere."""
    flaws: list[Flaw] = []

    def after(node: Node, before: int, modes: Modes) -> int:
        """The captures that may be set after `node`, one bit each. It may name too many, never too few."""
        match node:
            case Backref(()) | IsSet(()):  # it names no capture, which is reported as an error
                pass
            case Backref(groups) | IsSet(groups) if not any(before >> group & 1 for group in groups):
                message = f"capture {node.name or groups[0]} is never set at this point"
                flaws.append(
                    Flaw(node, "unset-capture", message, "move this after the capture, on the same path")
                )
            case Capture(index, _, body):
                return after(body, before, modes) | 1 << index
            case Mode(aspect, value, body):
                return after(body, before, enter(modes, aspect, value))
            case Repeat(_, 0):
                return before
            case Repeat(_, most, _, body) if most != 1 and modes.semantics != "js":
                return after(body, before | _bits(body), modes)
            case Look(behind, negated, body):  # a lookbehind may run right to left
                inside = after(body, before | _bits(body) if behind else before, modes)
                return before if negated else inside
            case If(test, yes, no):
                before = after(test, before, modes) | _bits(test)
                return after(yes, before, modes) | after(no, before, modes)
            case Alt(items):
                either = before
                for item in items:
                    either |= after(item, before, modes)
                return either
        for child in node.children:
            before = after(child, before, modes)
        return before

    after(tree.root, 0, initial_modes(tree.binary))
    return flaws


def _bits(node: Node) -> int:
    return sum(1 << index for index in captures(node))
