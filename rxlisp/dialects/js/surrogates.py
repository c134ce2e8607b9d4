"""JavaScript keeps a character beyond U+FFFF as two halves. This tells when an adapted tree could notice."""

from __future__ import annotations

from ...chars.charset import CharSet
from ...tree.nodes import Alt, Balanced, Capture, Frontier, Look, Node, Repeat, Seq
from ..writing.edges import edge
from ..writing.leaves import Anchor, Chars, Echo, Literal

_SINGLE_UNITS = CharSet((0, 0xD800, 0xE000, 0x10000))


def may_match_inside_a_pair(root: Node) -> bool:
    """Even with the flag `u`, V8 tries a match between two halves, and sees no character on either side."""
    return _matches_between_halves(root) and not _matches_anywhere(root)


def _matches_between_halves(node: Node) -> bool:
    match node:
        case _ if node.shortest:
            return False
        case Look(_, negated, body):
            return _matches_between_halves(body) != negated
        case Anchor(kind):
            return node.is_boundary and kind != "word-boundary"
        case Frontier(Chars()):
            return False
        case Alt(items):
            return any(map(_matches_between_halves, items))
        case Repeat(0):
            return True
    return all(map(_matches_between_halves, node.children))


def _matches_anywhere(node: Node) -> bool:
    """Then a search ends where it starts, and never comes to the middle of a pair."""
    match node:
        case Alt(items):
            return any(map(_matches_anywhere, items))
        case Repeat(0):
            return True
    return isinstance(node, Seq | Capture | Repeat) and all(map(_matches_anywhere, node.children))


def is_blind_to_halves(root: Node) -> bool:
    """Whether matching by halves, as without the flag `u`, gives the same as matching by characters."""
    return root.shortest > 0 and _takes_no_half(root)


def _takes_no_half(node: Node) -> bool:
    match node:
        case Literal(text):
            return CharSet.of(text) <= _SINGLE_UNITS
        case Chars():
            return node.set is not None and node.set <= _SINGLE_UNITS
        case Anchor():
            return not node.is_boundary or _takes_no_half(node.word)
        case Echo():
            return node.held <= _SINGLE_UNITS
        case Frontier() | Balanced():
            return False
        case Seq(items):
            return all(_takes_no_half(item) or _is_fenced_run(items, at) for at, item in enumerate(items))
    return all(map(_takes_no_half, node.children))


def _is_fenced_run(items: tuple[Node, ...], at: int) -> bool:
    """A run like the `.*` of `<.*>` takes any half, but can start and end only beside whole characters."""
    run = items[at]
    while isinstance(run, Capture):
        run = run.body
    match run:
        case Repeat(0 | 1, None, _, Chars(set=CharSet() as chars)) if 0 < at < len(items) - 1:
            before, after = items[at - 1], items[at + 1]
            fences = edge(before, last=True) | edge(after)
            return (
                bool(before.shortest and after.shortest)
                and fences <= _SINGLE_UNITS
                and ~chars <= _SINGLE_UNITS
            )
    return False
