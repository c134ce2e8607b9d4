"""Where an `as` may stand: where it can be all that a capture matches."""

from __future__ import annotations

from ..analysis.records import passes_whole_text
from ..syntax.refusals import Report
from ..tree.errors import PatternError
from ..tree.nodes import Capture, Conversion, Node, Subpattern, Use


def check_conversions(root: Node, report: Report) -> None:
    """One that is the body of a definition may be used anywhere, and does nothing outside a capture."""
    pending = [(root, True, False)]  # whether it is a whole body, and whether that is a capture's
    while pending:
        node, is_whole, is_captured = pending.pop()
        if isinstance(node, Conversion) and (not is_whole or (_holds_one_name(node) and not is_captured)):
            message = f"this converts nothing: (as {node.to} …) must be the whole body of a capture"
            report(PatternError(f"{message}; write (capture name (as {node.to} x…))", node.where))
        if isinstance(node, Capture):
            is_whole = is_captured = True
        elif isinstance(node, (Use, Subpattern)):
            is_whole = True
        elif not passes_whole_text(node):
            is_whole = is_captured = False
        pending += [(child, is_whole, is_captured) for child in reversed(node.children)]


def _holds_one_name(node: Conversion) -> bool:
    return isinstance(node.body, Capture) and node.body.name is not None
