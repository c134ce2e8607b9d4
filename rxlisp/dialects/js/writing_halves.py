"""JavaScript keeps a character beyond U+FFFF as two halves. This tells when an adapted tree could notice."""

from __future__ import annotations

from ...analysis.nullable import surely_nullable
from ...chars.charset import CharSet
from ...tree.nodes import Alt, Balanced, Capture, Frontier, Look, Node, Repeat, Seq
from ...tree.walking import fold
from ..writing.leaves import Anchor, Backreference, Chars, Literal
from ..writing.neighbours import first_set

_SINGLE_UNITS = CharSet((0, 0xD800, 0xE000, 0x10000))


def may_match_inside_a_pair(root: Node) -> bool:
    """Even with the flag `u`, V8 tries a match between two halves, and sees no character on either side."""
    if root.shortest or surely_nullable(root, everywhere=True):  # then a search ends where it starts
        return False
    return fold(root, _matches_between_halves)


def _matches_between_halves(node: Node, inner: list[bool]) -> bool:
    match node:
        case _ if node.shortest:
            return False
        case Look(_, negated):
            return inner[0] != negated
        case Anchor(kind):
            return node.is_boundary and kind != "word-boundary"
        case Frontier():
            return False
        case Alt():
            return any(inner)
        case Repeat(0):
            return True
    return all(inner)


def is_blind_to_halves(root: Node) -> bool:
    """Whether matching by halves, as without the flag `u`, gives the same as matching by characters."""
    return root.shortest > 0 and fold(root, _takes_no_half)


def _takes_no_half(node: Node, inner: list[bool]) -> bool:
    match node:
        case Literal(text):
            return CharSet.of(text) <= _SINGLE_UNITS
        case Chars():
            return node.set is not None and node.set <= _SINGLE_UNITS
        case Anchor():
            return not node.is_boundary or _takes_no_half(node.word, [])
        case Backreference():
            return node.held <= _SINGLE_UNITS
        case Frontier() | Balanced():
            return False
        case Seq(items):
            return all(whole or _is_fenced_run(items, at) for at, whole in enumerate(inner))
    return all(inner)


def _is_fenced_run(items: tuple[Node, ...], at: int) -> bool:
    """A run like the `.*` of `<.*>` takes any half, but can start and end only beside whole characters."""
    run = items[at]
    while isinstance(run, Capture):
        run = run.body
    match run:
        case Repeat(0 | 1, None, _, Chars(set=CharSet() as chars)) if 0 < at < len(items) - 1:
            before, after = items[at - 1], items[at + 1]
            fences = first_set(before, last=True) | first_set(after)
            return (
                bool(before.shortest and after.shortest)
                and fences <= _SINGLE_UNITS
                and ~chars <= _SINGLE_UNITS
            )
    return False
