"""Written tree to core tree: works the modes in and drops the annotations. It optimises nothing."""

from __future__ import annotations

from functools import lru_cache

from ...chars import folding
from ...chars.charset import CharSet
from ...tree import classes
from ...tree import nodes as written
from ...tree.errors import PatternError
from ...tree.modes import Modes, enter, initial_modes
from ...tree.nodes import Alt, Capture, If, Look, Mode, Named, Node, Seq, Text, Tree
from ...tree.walking import walk
from .core import (
    Backreference,
    Boundary,
    CharLookaround,
    Core,
    ForwardLookbehind,
    Lookaround,
    Loop,
    OneOf,
    Predicate,
    single_character,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from ...analysis.width import Widths

    Leaves = dict[type[Node], Callable[[Any, Any, Modes], Node]]
    Parents = dict[type[Node], Callable[[Any, Any, Modes, list[Node]], Node]]

_WORD = Named("word")


def lower(tree: Tree) -> Core:
    return Lowering(tree).core(LEAVES, PARENTS)


@lru_cache(maxsize=4096)
def _in_any_case(char: str, rule: str) -> OneOf:
    return OneOf(folding.close(CharSet.of(char), rule))


class Lowering:
    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._widths: Widths | None = None
        self._looks_open = 0
        self.references: set[tuple[int, ...]] = set()
        self.subroutines: dict[int, Node] | None = None
        self.recursive = self.calls_host = self.keeps = self._has_search_start = False

    def core(self, leaves: Leaves, parents: Parents, *, plain_text: type | None = Text) -> Core:
        """The tables have the rule for each class of node. A `plain_text` that minds case needs none."""
        root = self._lower(self._tree.root, initial_modes(self._tree.binary), leaves, parents, plain_text)
        core = Core(root, self._tree, self.references, self.recursive, self.calls_host)
        core.subroutines, core.keeps = self.subroutines, self.keeps
        if self._has_search_start:
            from ...analysis.search_start import search_start_reach

            core.keeps = core.has_search_start = True
            core.reach = search_start_reach(self._tree.root)
        return core

    def _lower(
        self, root: Node, modes: Modes, leaves: Leaves, parents: Parents, plain_text: type | None
    ) -> Node:
        """It is `walking.fold` with modes, written out because it is most of the time of a compile."""
        opened: list[tuple[Node, Modes, Iterator[Node], list[Node]]] = []
        pending: Iterator[Node] = iter((root,))
        done: list[Node] = []
        while True:
            for node in pending:
                kind = type(node)
                if kind is plain_text and modes.case == "case":
                    done.append(node)
                elif kind in leaves:
                    done.append(leaves[kind](self, node, modes))
                else:
                    opened.append((node, modes, pending, done))
                    if type(node) is Mode:
                        modes = enter(modes, node.aspect, node.value)
                    elif kind is Look:
                        self._looks_open += 1
                    pending, done = iter(node.children), []
                    break
            else:
                if not opened:
                    return done[0]
                children = done
                node, modes, pending, done = opened.pop()
                done.append(parents[type(node)](self, node, modes, children))

    def _unchanged(self, node: Node, modes: Modes) -> Node:
        return node

    def _seq(self, node: Seq, modes: Modes, items: list[Node]) -> Node:
        return Seq(items, node.where)

    def _same_around(self, node: Node, modes: Modes, children: list[Node]) -> Node:
        return node.with_children(children)

    def _body(self, node: Node, modes: Modes, children: list[Node]) -> Node:
        return children[0]

    def _capture(self, node: Capture, modes: Modes, children: list[Node]) -> Node:
        return Capture(node.index, node.name, children[0], node.where)

    def _subpattern(self, node: written.Subpattern, modes: Modes, children: list[Node]) -> Node:
        from ...analysis.captures import reads_own_captures

        (body,) = children
        self.subroutines = self.subroutines or {}
        # A call must not see its caller's captures, and one pass of a `js` loop clears those inside it.
        self.subroutines[node.group] = Loop(1, 1, True, "js", body) if reads_own_captures(node) else body
        return body

    def _repeat(self, node: written.Repeat, modes: Modes, children: list[Node]) -> Node:
        if modes.semantics == "go" and (node.min, node.max) == (0, None):  # its first iteration may be empty
            once = Loop(1, None, node.greedy, "go", children[0], node.where)
            return Loop(0, 1, node.greedy, "python", once, node.where)
        return Loop(node.min, node.max, node.greedy, modes.semantics, children[0], node.where)

    def _text(self, node: Text, modes: Modes) -> Node:
        if (rule := modes.fold) is None:
            return node
        if rule == "locale":
            return Seq([self._class(written.Members(char), modes) for char in node.text], node.where)
        if node.shortest == 1:
            return OneOf(_in_any_case(node.text, rule).chars, node.where)
        return Seq([_in_any_case(char, rule) for char in node.text], node.where)

    def _class(self, node: written.CharClass, modes: Modes) -> Node:
        if (chars := classes.resolve(node, modes)) is not None:
            return OneOf(chars, node.where)
        self.calls_host = True
        return Predicate(classes.tester(node, modes), node.where)

    def _position(self, node: written.Position, modes: Modes) -> Node:
        if node.kind in ("line-start", "line-end"):
            return CharLookaround(
                classes.named_set("nonl", False), node.kind == "line-start", False, node.where
            )
        if node.kind not in ("word-boundary", "not-word-boundary"):
            self._has_search_start |= node.kind == "search-start"
            return node
        wanted = node.kind == "word-boundary"
        word = self._class(_WORD, modes)
        if isinstance(word, OneOf):
            return Boundary(word.chars, wanted, node.where)
        ways = [
            Seq([Lookaround(True, last, word), Lookaround(False, last != wanted, word)])
            for last in (True, False)
        ]
        # The boundary of no characters adds just the rule for an empty text.
        return Seq([Boundary(CharSet(), False), Alt(ways)], node.where)

    def _frontier(self, node: written.Frontier, modes: Modes) -> Node:
        if (chars := classes.resolve(node.set, modes)) is None:
            raise PatternError("the set of a frontier cannot depend on the host or the locale", node.where)
        if 0 in chars:  # the ends of the text count as members
            return Seq([CharLookaround(~chars, True, True), CharLookaround(~chars, False, False)], node.where)
        return Seq([CharLookaround(chars, True, False), CharLookaround(chars, False, True)], node.where)

    def _keep(self, node: written.Keep, modes: Modes) -> Node:
        if self._looks_open:
            raise PatternError("keep cannot stand inside lookaround", node.where)
        self.keeps = True
        return node

    def _backref(self, node: written.Backref, modes: Modes) -> Node:
        self.references.add(node.groups)
        return Backreference(node.groups, modes.fold, modes.semantics == "js", node.where)

    def _recurse(self, node: written.Recurse, modes: Modes) -> Node:
        if self._looks_open and self._uses(written.Keep):
            raise PatternError("a pattern with keep cannot recurse inside lookaround", node.where)
        self.recursive = True
        return node

    def _host_matcher(self, node: written.HostMatcher, modes: Modes) -> Node:
        self.calls_host = True
        return node

    def _is_set(self, node: written.IsSet, modes: Modes) -> Node:
        self.references.add(node.groups)
        return node

    def _if(self, node: If, modes: Modes, children: list[Node]) -> Node:
        test, yes, no = children
        if isinstance(test, CharLookaround):  # a conditional needs the scope
            test = Lookaround(test.behind, test.wanted, OneOf(test.chars, test.where), test.where)
        return If(test, yes, no, node.where)

    def _look(self, node: Look, modes: Modes, children: list[Node]) -> Node:
        self._looks_open -= 1
        if (chars := single_character(children[0])) is not None:
            return CharLookaround(chars, node.behind, not node.negated, node.where)
        forward = self._forward_lookbehind(node.body, children[0], modes) if node.behind else None
        return Lookaround(node.behind and not forward, not node.negated, forward or children[0], node.where)

    def _forward_lookbehind(self, body: Node, lowered: Node, modes: Modes) -> Node | None:
        """The body of a lookbehind that steps back and matches forward, or None if it runs right to left."""
        if self._widths is None:
            from ...analysis.captures import captures
            from ...analysis.width import Widths

            self._widths = Widths(captures(self._tree.root))
        fewest, most = self._widths.of(body)
        if modes.semantics == "java":
            return ForwardLookbehind(fewest, most, False, lowered)
        if most is None and self._may_call_matcher(body):  # a host matcher cannot run backward
            return ForwardLookbehind(fewest, most, True, lowered)
        if modes.semantics == "js" or most is None or (fewest != most and modes.semantics != "pcre"):
            return None
        if fewest == most:
            return ForwardLookbehind(fewest, most, True, lowered)
        branches = (
            zip(body.items, lowered.children, strict=True) if isinstance(body, Alt) else [(body, lowered)]
        )
        return Alt([ForwardLookbehind(*self._widths.of(branch), True, core) for branch, core in branches])

    def _may_call_matcher(self, body: Node) -> bool:
        kinds = {type(node) for node in walk(body)}
        return written.HostMatcher in kinds or (written.Recurse in kinds and self._uses(written.HostMatcher))

    def _uses(self, kind: type[Node]) -> bool:
        return any(isinstance(node, kind) for node in walk(self._tree.root))


_CLASSES = (
    written.Members,
    written.Range,
    written.Named,
    written.Property,
    written.HostClass,
    written.Union,
    written.Complement,
    written.Intersection,
    written.Difference,
)
LEAVES: Leaves = {
    **dict.fromkeys(_CLASSES, Lowering._class),
    **dict.fromkeys((written.Balanced, written.Recursing), Lowering._unchanged),
    Text: Lowering._text,
    written.Position: Lowering._position,
    written.Frontier: Lowering._frontier,
    written.Keep: Lowering._keep,
    written.Backref: Lowering._backref,
    written.IsSet: Lowering._is_set,
    written.Recurse: Lowering._recurse,
    written.HostMatcher: Lowering._host_matcher,
}
PARENTS: Parents = {
    **dict.fromkeys((Alt, written.Atomic), Lowering._same_around),
    **dict.fromkeys((Mode, written.Use, written.Noted, written.Conversion), Lowering._body),
    written.Subpattern: Lowering._subpattern,
    Seq: Lowering._seq,
    Capture: Lowering._capture,
    If: Lowering._if,
    Look: Lowering._look,
    written.Repeat: Lowering._repeat,
}
