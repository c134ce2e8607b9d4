"""Whether the `js` or `pcre` rules for loops, references and lookbehind could change what a pattern does.

A "no" is certain. A "yes" may be too careful.
"""

from __future__ import annotations

from ...analysis.facts import captures_when_empty, tries_empty_last
from ...analysis.width import Widths
from ...tree.nodes import Alt, Atomic, Backref, Capture, If, Keep, Look, Node, Recurse, Repeat
from ...tree.walking import walk

_DEEPEST_BODY = 12


def rules_matter(root: Node, semantics: str) -> bool:
    """Whether `root` could match otherwise under `semantics` than under the default. It recurses."""
    if semantics == "pcre":
        return any(map(_differs_in_pcre, walk(root)))
    return any(map(_differs_in_js, walk(root))) or _CaptureFlow(root).differs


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
        return node.min != node.max and _empty_pass_shows(node.body)
    if isinstance(node, Look) and node.behind:
        loops = [part for part in walk(node.body) if isinstance(part, Repeat)]
        return _holds(node.body, Backref) or any(_holds(loop, Capture) for loop in loops)
    return False


def _empty_pass_shows(body: Node) -> bool:
    """An empty pass that records nothing and is the last thing tried is the same as leaving the loop."""
    if body.shortest:
        return False
    too_deep = body.depth > _DEEPEST_BODY  # to look further would take cubic time on nested loops
    return too_deep or captures_when_empty(body) or _holds(body, Keep) or not tries_empty_last(body)


def _holds(root: Node, *kinds: type[Node]) -> bool:
    return any(isinstance(node, kinds) for node in walk(root))


class _CaptureFlow:
    """Looks for a backreference that may find its capture unset, or a loop that may keep an old capture.

    It visits each node once. Sets of captures are bit masks.
    """

    def __init__(self, root: Node) -> None:
        self.differs = False
        self._follow(root, 0)

    def _follow(self, node: Node, before: int) -> tuple[int, int]:
        """Gives the captures that are sure to be set after `node`, and those that it may set."""
        if isinstance(node, Backref):
            self.differs |= not any(before >> group & 1 for group in node.groups)
        if isinstance(node, (Alt, If)):
            return self._follow_either(node.children, before)
        sure, possible = before, 0
        for child in node.children:
            sure, added = self._follow(child, sure)
            possible |= added
        match node:
            case Capture(index):
                return sure | 1 << index, possible | 1 << index
            case Look(negated=True):
                return before, 0
            case Repeat(fewest, most):
                self.differs |= (most is None or most > 1) and possible & ~sure != 0
                return sure if fewest else before, possible
        return sure, possible

    def _follow_either(self, branches: tuple[Node, ...], before: int) -> tuple[int, int]:
        sure, possible = -1 if branches else before, 0
        for branch in branches:
            after, added = self._follow(branch, before)
            sure, possible = sure & after, possible | added
        return sure, possible
