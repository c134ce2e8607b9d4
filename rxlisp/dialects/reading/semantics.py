"""Whether the `js` or `pcre` rules for loops, references and lookbehind could change what a pattern does.

A "no" is certain. A "yes" may be too careful.
"""

from __future__ import annotations

from ...tree.analysis import Widths
from ...tree.modes import Modes
from ...tree.nodes import Atomic, Backref, Capture, If, Keep, Look, Node, Recurse, Repeat, walk
from ..analysis.facts import captures_when_empty, tries_empty_last
from ..analysis.flow import Flow, Known, starts_afresh

_JS = Modes(semantics="js")


def rules_matter(root: Node, semantics: str) -> bool:
    """Whether `root` could match otherwise under `semantics` than under the default. It recurses."""
    if semantics == "pcre":
        return any(map(_differs_in_pcre, walk(root)))
    return any(map(_differs_in_js, walk(root))) or _may_read_unset_capture(root)


def _differs_in_pcre(node: Node) -> bool:
    if isinstance(node, Repeat):
        # The two rules agree on a loop with one optional pass at most, and on `*`.
        same_rule = node.min == 0 if node.max is None else node.max - node.min <= 1
        return not same_rule and _empty_pass_shows(node.body)
    if isinstance(node, Look) and node.behind:
        # Direction shows only where there is a choice of start, and something that records or commits.
        shortest, longest = Widths().of(node.body)
        return shortest != longest and _holds(node.body, Capture, Atomic, Backref, Recurse, If)
    return False


def _differs_in_js(node: Node) -> bool:
    if isinstance(node, Repeat):
        keeps_old_capture = node.max != 1 and not starts_afresh(node.body, _JS, False, Widths())
        return keeps_old_capture or (node.min != node.max and _empty_pass_shows(node.body))
    if isinstance(node, Look) and node.behind:
        loops = [part for part in walk(node.body) if isinstance(part, Repeat)]
        return _holds(node.body, Backref) or any(_holds(loop, Capture) for loop in loops)
    return False


def _may_read_unset_capture(root: Node) -> bool:
    references = [node for node in walk(root) if isinstance(node, Backref)]
    flow = Flow(Widths())
    if references:
        flow.follow(root, Known(), _JS, False)
    return not all(flow.at(reference).is_set(reference.groups[0]) for reference in references)


def _empty_pass_shows(body: Node) -> bool:
    """An empty pass that records nothing and is the last thing tried is the same as leaving the loop."""
    return not body.shortest and (captures_when_empty(body) or _holds(body, Keep) or not tries_empty_last(body))


def _holds(root: Node, *kinds: type[Node]) -> bool:
    return any(isinstance(node, kinds) for node in walk(root))
