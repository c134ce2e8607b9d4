"""Restates a tree with only what Emacs has, or refuses. The writers of `emacs` and `rx` spell the result.

It holds `Text`, `Bracket`, `Syntax`, `Position` (which may be one of `EDGES`), `Backref`, `Capture`, and
flat `Seq` and `Alt`. A `Repeat` is lazy only as `*?`, `+?` or `??`.
"""

from __future__ import annotations

from itertools import groupby

from ...analysis.captures import captures, referenced
from ...chars import folding
from ...chars.charset import NEWLINE, CharSet
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Balanced,
    Capture,
    Complement,
    Frontier,
    Keep,
    Look,
    Members,
    Node,
    Position,
    Repeat,
    Seq,
    Text,
    Tree,
    Use,
)
from ...tree.sequences import sequence, tidy
from ...tree.walking import deeper, run, walk
from ..writing.adapter import adapt
from ..writing.backreferences import check_ended
from ..writing.characters import compares_alike
from ..writing.leaves import EMPTY, Anchor, Backreference, Chars, Literal, OneWay, greedy
from ..writing.lookbehind import form_of
from ..writing.target import Target
from . import EDGE, loops
from .edges import EDGES
from .numbering import MAX_GROUPS
from .sets import spelled
from .shortcuts import without_faulty_shortcuts

_EXACT, _FOLDED = Modes(), Modes(case="nocase", folding="emacs")
_LONGEST_UNROLLING = 50  # iterations of a lazy count; each nests in the last
_LARGEST_UNROLLING = 10_000  # nodes
_OWN_EDGES = {f"{name} of Emacs": name for name in EDGES}  # kinds that the adapter cannot take for ours


def lower(tree: Tree, dialect: str) -> tuple[Node, str]:
    """The root, and the flags. Emacs ignores case everywhere or nowhere."""
    target = Target(dialect, has_bytes=False)
    root = adapt(Tree(run(_with_edges(tree.root)), tree.binary, tree.names), target).root
    check_ended(root, target)
    if loop := loops.unlike_loop(root):
        raise target.refusal(loop, "repeat", loops.UNLIKE)
    leaves = [node for node in walk(root) if isinstance(node, Literal | Chars | Backreference)]
    folds = any(leaf.modes.fold for leaf in leaves) and all(map(_allows_folding, leaves))
    lowering = _Lowering(target, _FOLDED if folds else _EXACT, referenced(root) | {len(tree.names)})
    return without_faulty_shortcuts(run(lowering.lower(root)), folded=folds), "i" * folds


async def _with_edges(node: Node) -> Node:
    if isinstance(node, Use) and node.name.startswith(EDGE):
        return Position(f"{node.name.removeprefix(EDGE)} of Emacs", node.where)
    return node.with_children([await deeper(_with_edges(child)) for child in node.children])


def _sets(leaf: Literal | Chars) -> list[CharSet]:
    parts = [leaf] if isinstance(leaf, Chars) else [Chars(Members(char), leaf.modes) for char in leaf.text]
    return [part.set or CharSet() for part in parts]


def _allows_folding(leaf: Literal | Chars | Backreference) -> bool:
    if isinstance(leaf, Backreference):
        return compares_alike(leaf, "emacs")
    return all(folding.close(chars, "emacs") == chars for chars in set(_sets(leaf)))


class _Lowering:
    def __init__(self, target: Target, modes: Modes, needed_groups: set[int]) -> None:
        self._target, self._modes, self._needed_groups = target, modes, needed_groups

    async def lower(self, node: Node) -> Node:
        refusal = self._target.refusal
        match node:
            case Literal(text):
                return sequence(tidy(list(map(self._character, _sets(node), text))))
            case Chars():
                return self._character(_sets(node)[0])
            case Anchor():
                return self._anchor(node)
            case Backreference():
                return self._backref(node)
            case Seq(items):
                return sequence(tidy([await deeper(self.lower(item)) for item in items]))
            case Alt():
                return await self._alternatives(node)
            case Repeat():
                return await self._repeat(node)
            case Capture(index) if index > MAX_GROUPS:
                raise refusal(node, "capture", f"it sets no group after the {MAX_GROUPS}th")
            case Capture():
                return node.with_children([await deeper(self.lower(node.body))])
            case OneWay(body) if not any(isinstance(part, Look) for part in walk(body)):
                return await deeper(self.lower(body))
            case OneWay():
                raise refusal(node, "atomic", "it has no atomic groups")
            case Look(behind, True, Chars() as chars) if chars.set == ~NEWLINE:
                return Position("line-start" if behind else "line-end")
            case Look(behind, negated):
                form = form_of(node) if behind else "not-ahead" if negated else "ahead"
                raise refusal(node, form, "it has no lookaround")
            case Balanced(opener, closer) if opener == closer:
                other = Chars(Complement((Members(opener),)), _EXACT)
                if self._modes.fold and not _allows_folding(other):
                    raise refusal(node, "balanced", "it ignores case everywhere or nowhere")
                return await deeper(
                    self.lower(Seq((end := Literal(opener, _EXACT), greedy(0, None, other), end)))
                )
            case Balanced():
                raise refusal(node, "balanced", "it has no recursion")
            case Frontier():
                raise refusal(node, "frontier", "it has no lookaround")
        assert isinstance(node, Keep), "the adapter leaves nothing else"
        raise refusal(node, "keep", "it cannot move the start of a match; capture the part that you want")

    def _character(self, wanted: CharSet, written: str = "") -> Node:
        if 0 < len(wanted) <= 4:
            char = written or chr(max(wanted))
            alone = CharSet.of(char)
            if wanted == (folding.close(alone, "emacs") if self._modes.fold else alone):
                return Text(char)
        return spelled(wanted, self._modes) if wanted else Alt(())

    def _anchor(self, node: Anchor) -> Node:
        if node.kind in _OWN_EDGES:
            return Position(_OWN_EDGES[node.kind])
        if node.is_boundary:
            form = "word-boundary" if node.kind == "word-boundary" else "not-word-boundary"
            reason = f'its words hold $ and %, and not _; if those will do, write (regex rx "{form}")'
            raise self._target.refusal(node, form, reason)
        if node.kind == "soft-end":
            raise self._target.refusal(node, node.kind, "it has no lookahead; write end or line-end")
        return Position(node.kind)

    def _backref(self, node: Backreference) -> Node:
        if node.group > 9:
            raise self._target.refusal(node, "backref", "it can refer only to the first nine captures")
        if not compares_alike(node, self._modes.fold):
            reason = "it ignores case everywhere or nowhere, by its own rule; put (nocase (folding emacs …))"
            raise self._target.refusal(node, "backref", f"{reason} around the whole pattern")
        return node

    async def _alternatives(self, node: Alt) -> Node:
        branches = list(walk(node, lambda part: isinstance(part, Alt)))
        lowered: list[Node] = []
        for is_set, run_of in groupby(
            [each for each in branches if not isinstance(each, Alt)], _is_one_character
        ):
            alike = list(run_of)
            if is_set and any(isinstance(each, Chars) for each in alike):
                sets = [_sets(each)[0] for each in alike if isinstance(each, Literal | Chars)]
                lowered.append(self._character(CharSet.union(sets)))
            else:
                lowered += [await deeper(self.lower(each)) for each in alike]
        flat = [part for each in lowered for part in (each.items if isinstance(each, Alt) else (each,))]
        flat = list({each if isinstance(each, Text) else at: each for at, each in enumerate(flat)}.values())
        if len(flat) == 2 and flat[1] == EMPTY and flat[0].shortest:
            return greedy(0, 1, flat[0])
        return flat[0] if len(flat) == 1 else Alt(flat)

    async def _repeat(self, node: Repeat) -> Node:
        fewest, most = node.min, node.max
        if most == 0 and self._needed_groups.isdisjoint(captures(node)):
            return EMPTY  # the groups after it can give their own numbers
        if max(fewest, most or 0) > loops.MAX_COUNT:
            raise self._target.refusal(node, "repeat", f"it counts only up to {loops.MAX_COUNT}")
        body = await deeper(self.lower(node.body))
        if isinstance(body, Position) or body == EMPTY or fewest == most == 1:
            return body if fewest else EMPTY
        if node.greedy and fewest > 1 and most is None and not body.shortest:  # Emacs 28 would miss matches
            self._check_copies(node, body, 2)
            return Seq((greedy(fewest, fewest, body), greedy(0, None, body)))
        if node.greedy or fewest == most:
            return greedy(fewest, most, body)
        if most == 1 or (most is None and fewest < 2):
            return Repeat(fewest, most, greedy=False, body=body)
        return self._lazy_count(node, body)

    def _check_copies(self, node: Repeat, body: Node, copies: int) -> None:
        if copies > _LONGEST_UNROLLING or copies * sum(1 for _ in walk(body)) > _LARGEST_UNROLLING:
            raise self._target.refusal(node, "repeat", "it has no such count, and copies would be too many")

    def _lazy_count(self, node: Repeat, body: Node) -> Node:
        """Copies of the body, whose groups keep their numbers."""
        required = node.min - 1 if node.max is None else node.min
        optional = 1 if node.max is None else node.max - node.min
        self._check_copies(node, body, optional + 1)
        if not body.shortest and optional > 1:
            raise self._target.refusal(
                node, "repeat", "it has no lazy counts, and this body can match nothing"
            )
        rest: Node = EMPTY
        for _ in range(optional):
            fewest, most = (1, None) if node.max is None else (0, 1)
            rest = Repeat(fewest, most, greedy=False, body=sequence(tidy([body, rest])))
        first = EMPTY if required == 0 else body if required == 1 else greedy(required, required, body)
        return sequence(tidy([first, rest]))


def _is_one_character(node: Node) -> bool:
    return isinstance(node, Chars) or (isinstance(node, Literal) and len(node.text) == 1)


class GroupNumbers:
    """Follows the groups as they are written."""

    _highest = 0

    def own_number(self, group: Capture) -> int | None:
        """Its number, unless that is the one that Emacs would give it."""
        is_next, self._highest = group.index == self._highest + 1, max(self._highest, group.index)
        return None if is_next else group.index
