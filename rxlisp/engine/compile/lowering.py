"""Written tree to core tree: works the modes in and drops the annotations. It optimises nothing."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ...analysis.captures import captures
from ...analysis.width import Widths
from ...chars import folding
from ...chars.charset import CharSet
from ...tree import classes
from ...tree import nodes as written
from ...tree.errors import PatternError
from ...tree.limits import Headroom
from ...tree.modes import Modes, enter, initial_modes
from ...tree.nodes import Alt, Capture, If, Look, Named, Node, Seq, Text, Tree, Wrapper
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

_WORD = Named("word")


def lower(tree: Tree) -> Core:
    lowering = _Lowering(tree)
    with Headroom(tree.root.depth):
        root = lowering.lower(tree.root, initial_modes(tree.binary))
    return Core(root, tree, lowering.references, lowering.recursive, lowering.calls_host)


@lru_cache(maxsize=4096)
def _in_any_case(char: str, rule: str) -> OneOf:
    return OneOf(folding.close(CharSet.of(char), rule))


class _Lowering:
    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._widths: Widths | None = None
        self._looks_open = 0
        self.references: set[tuple[int, ...]] = set()
        self.recursive = False
        self.calls_host = False

    def lower(self, node: Node, modes: Modes) -> Node:
        return _RULES[type(node)](self, node, modes)

    def _unchanged(self, node: Node, modes: Modes) -> Node:
        return node

    def _children(self, node: Node, modes: Modes) -> Node:
        return node.with_children([_RULES[type(child)](self, child, modes) for child in node.children])

    def _body(self, node: Wrapper, modes: Modes) -> Node:
        return self.lower(node.body, modes)

    def _mode(self, node: written.Mode, modes: Modes) -> Node:
        return self.lower(node.body, enter(modes, node.aspect, node.value))

    def _capture(self, node: Capture, modes: Modes) -> Node:
        return Capture(node.index, node.name, self.lower(node.body, modes), node.where)

    def _repeat(self, node: written.Repeat, modes: Modes) -> Node:
        body = self.lower(node.body, modes)
        return Loop(node.min, node.max, node.greedy, modes.semantics, body, node.where)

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

    def _if(self, node: If, modes: Modes) -> Node:
        test = node.test
        if isinstance(test, Look):
            test = self._around(test, modes)
        elif isinstance(test, written.IsSet):
            self.references.add(test.groups)
        return If(test, self.lower(node.yes, modes), self.lower(node.no, modes), node.where)

    def _look(self, node: Look, modes: Modes) -> Node:
        around = self._around(node, modes)
        body = around.body.body if isinstance(around.body, ForwardLookbehind) else around.body
        if (chars := single_character(body)) is not None:
            return CharLookaround(chars, node.behind, around.wanted, node.where)
        return around

    def _around(self, node: Look, modes: Modes) -> Lookaround:
        self._looks_open += 1
        forward = self._forward_lookbehind(node.body, modes) if node.behind else None
        body = forward or self.lower(node.body, modes)
        self._looks_open -= 1
        return Lookaround(node.behind and forward is None, not node.negated, body, node.where)

    def _forward_lookbehind(self, body: Node, modes: Modes) -> Node | None:
        """The body of a lookbehind that steps back and matches forward, or None if it runs right to left."""
        if self._widths is None:
            self._widths = Widths(captures(self._tree.root))
        fewest, most = self._widths.of(body)
        if most is None and self._may_call_matcher(body):  # a host matcher cannot run backward
            return ForwardLookbehind(fewest, most, self.lower(body, modes))
        if modes.semantics == "js" or most is None:
            return None
        if fewest == most:
            return ForwardLookbehind(fewest, most, self.lower(body, modes))
        if modes.semantics != "pcre":
            return None
        branches = body.items if isinstance(body, Alt) else (body,)
        return Alt(
            [ForwardLookbehind(*self._widths.of(branch), self.lower(branch, modes)) for branch in branches]
        )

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
_RULES: dict[type[Node], Callable[[_Lowering, Any, Modes], Node]] = {
    **dict.fromkeys(_CLASSES, _Lowering._class),
    **dict.fromkeys((Seq, Alt, written.Atomic), _Lowering._children),
    **dict.fromkeys((written.Use, written.Noted), _Lowering._body),
    Text: _Lowering._text,
    Capture: _Lowering._capture,
    If: _Lowering._if,
    Look: _Lowering._look,
    written.Mode: _Lowering._mode,
    written.Repeat: _Lowering._repeat,
    written.Position: _Lowering._position,
    written.Frontier: _Lowering._frontier,
    written.Keep: _Lowering._keep,
    written.Backref: _Lowering._backref,
    written.Recurse: _Lowering._recurse,
    written.Balanced: _Lowering._unchanged,
    written.HostMatcher: _Lowering._host_matcher,
}
