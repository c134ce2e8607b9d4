"""JavaScript keeps a character beyond U+FFFF as two halves. This tells when an adapted tree could notice."""

from __future__ import annotations

from functools import partial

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
    return root.shortest > 0 and fold(root, partial(_takes_no_half, root))


def _takes_no_half(root: Node, node: Node, inner: list[bool]) -> bool:
    match node:
        case Literal(text):
            return CharSet.of(text) <= _SINGLE_UNITS
        case Chars():
            return node.set is not None and node.set <= _SINGLE_UNITS
        case Anchor():
            return not node.is_boundary or _takes_no_half(root, node.word, [])
        case Backreference():
            return node.held <= _SINGLE_UNITS
        case Frontier() | Balanced():
            return False
        case Seq(items):
            return all(
                whole or _is_fenced_run(items, at, ends_all=node is root) for at, whole in enumerate(inner)
            )
    return all(inner)


def _is_fenced_run(items: tuple[Node, ...], at: int, *, ends_all: bool) -> bool:
    """A run like the `.*` of `<.*>` takes any half, but can start and end only beside whole characters."""
    run = items[at]
    while isinstance(run, Capture):
        run = run.body
    match run:
        case Repeat(0 | 1, None, _, Chars(set=CharSet() as chars)) if ~chars <= _SINGLE_UNITS:
            takes_the_rest = run.greedy and at == len(items) - 1 and ends_all
            return (at > 0 and _is_fence(items[at - 1], last=True)) and (
                takes_the_rest or (at + 1 < len(items) and _is_fence(items[at + 1], last=False))
            )
    return False


def _is_fence(node: Node, *, last: bool) -> bool:
    if isinstance(node, Anchor):
        return not node.is_boundary
    return node.shortest > 0 and first_set(node, last=last) <= _SINGLE_UNITS
