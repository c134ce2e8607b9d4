"""Whether the `js` or `pcre` rules for loops, references and lookbehind could change what a pattern does.

A "no" is certain. A "yes" may be too careful.
"""

from __future__ import annotations

from ...analysis.flow import Flow
from ...analysis.nullable import captures_when_empty, tries_empty_last
from ...analysis.width import Widths
from ...tree.modes import Modes
from ...tree.nodes import Atomic, Backref, Capture, If, Keep, Look, Node, Recurse, Repeat
from ...tree.walking import walk

_DEEPEST_BODY = 12


def rules_matter(root: Node, semantics: str) -> bool:
    """Whether `root` could match otherwise under `semantics` than under the default."""
    if semantics == "pcre":
        return any(map(_differs_in_pcre, walk(root)))
    return any(map(_differs_in_js, walk(root))) or _captures_differ_in_js(root)


def _differs_in_pcre(node: Node) -> bool:
    if isinstance(node, Repeat):
        # The two rules agree on a loop with one optional iteration at most, and on `*`.
        same_rule = node.min == 0 if node.max is None else node.max - node.min <= 1
        return not same_rule and _empty_iteration_shows(node.body)
    if isinstance(node, Look) and node.behind:
        # Direction shows only where there is a choice of start, and something that records or commits.
        shortest, longest = Widths().of(node.body)
        return shortest != longest and _holds(node.body, Capture, Atomic, Backref, Recurse, If)
    return False


def _differs_in_js(node: Node) -> bool:
    if isinstance(node, Repeat):
        return node.min != node.max and _empty_iteration_shows(node.body)
    if isinstance(node, Look) and node.behind:
        outside_loops = walk(node.body, lambda part: not isinstance(part, Repeat))
        loops = [part for part in outside_loops if isinstance(part, Repeat)]
        return _holds(node.body, Backref) or any(_holds(loop, Capture) for loop in loops)
    return False


def _empty_iteration_shows(body: Node) -> bool:
    """An empty iteration that records nothing and is the last thing tried is the same as leaving the loop."""
    if body.shortest:
        return False
    too_deep = body.depth > _DEEPEST_BODY  # to look further would take quadratic time on nested loops
    return too_deep or captures_when_empty(body) or _holds(body, Keep) or not tries_empty_last(body)


def _holds(root: Node, *kinds: type[Node]) -> bool:
    return any(isinstance(node, kinds) for node in walk(root))


def _captures_differ_in_js(root: Node) -> bool:
    """Whether a backreference may find its capture unset, or a loop may keep an old capture."""
    flow, nodes = Flow(Widths()), list(walk(root))
    if backrefs := [node for node in nodes if isinstance(node, Backref)]:
        flow.follow(root, Modes())
    loops = [node for node in nodes if isinstance(node, Repeat) and node.max not in (0, 1)]
    return not (
        all(any(map(flow.at(node).is_set, node.groups)) for node in backrefs)
        and all(flow.starts_afresh(loop.body, Modes(), backward=False) for loop in loops)
    )
