"""Core trees that match as the plain one does, and leave a trail. They are made only when asked for."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from ...analysis.width import Widths
from ...tree import nodes
from ...tree.modes import Modes
from ...tree.nodes import Alt, Capture, If, Node, Seq, Text, Tree
from ...tree.walking import walk
from .core import Core, Expect, Hushed, Logged, Lookaround, Loop, single_character
from .lowering import LEAVES, PARENTS, Lowering

if TYPE_CHECKING:
    from .lowering import Leaves, Parents


def with_history(tree: Tree, tags: Mapping[int, int]) -> Core:
    """It logs each node whose `id` has a tag."""

    def logging(rule: Callable[..., Node]) -> Callable[..., Node]:
        def lower(lowering: Lowering, node: Node, *rest: Any) -> Node:
            lowered = rule(lowering, node, *rest)
            return Logged(tags[id(node)], lowered) if id(node) in tags else lowered

        return lower

    leaves = LEAVES | {nodes.Recurse: logging(LEAVES[nodes.Recurse])}
    parents = PARENTS | {kind: logging(PARENTS[kind]) for kind in (Capture, nodes.Conversion)}
    core = Lowering(tree).core(leaves, parents)
    core.logs = bool(tags)
    return core


class Expectation(NamedTuple):
    node: Node  # as written
    offset: int = 0  # how much of a `Text` has matched; 1 for a `Use` that is under way
    within: str | None = None  # the innermost definition or named capture around it


def with_expectations(tree: Tree, *, to_end: bool) -> tuple[Core, list[Expectation]]:
    """It notes each thing that it tries, so the last position noted is the farthest failure.

    The list says what each tag stands for.
    """
    lowering = _Expecting(tree)
    core = lowering.core(_LEAVES, _PARENTS, plain_text=None)
    if to_end:
        if core.recursive:
            core.subroutines = {0: core.root, **(core.subroutines or {})}
        end = nodes.Position("end")
        core.root = Seq([core.root, lowering.asserted(end, end)])
    _name_surroundings(core.root, lowering.expectations)
    return core, lowering.expectations


def _name_surroundings(root: Node, expectations: list[Expectation]) -> None:
    pending: list[tuple[Node, str | None]] = [(root, None)]
    while pending:
        node, within = pending.pop()
        if isinstance(node, Expect):
            expectations[node.tag] = expectations[node.tag]._replace(within=within)
        elif isinstance(node, (Hushed, Capture)):
            within = node.name or within
        pending += [(child, within) for child in node.children]


def _is_run(node: Node) -> bool:
    while isinstance(node, (Capture, nodes.Conversion, nodes.Mode, nodes.Atomic)):
        node = node.body
    return isinstance(node, nodes.Repeat) and isinstance(node.body, nodes.CharClass)


class _Expecting(Lowering):
    def __init__(self, tree: Tree) -> None:
        super().__init__(tree)
        self.expectations: list[Expectation] = []
        self._own_widths = Widths()

    def expect(self, node: Node, offset: int = 0) -> Expect:
        self.expectations.append(Expectation(node, offset))
        return Expect(len(self.expectations) - 1)

    def asserted(self, node: Node, test: Node) -> If:
        """A test that takes nothing is expected only where it fails."""
        look = test if isinstance(test, Lookaround) else Lookaround(False, True, test)
        return If(look, Seq(()), Seq([self.expect(node), Alt(())]))

    def consumer(self, node: Node, modes: Modes) -> Node:
        return Seq([self.expect(node), LEAVES[type(node)](self, node, modes)])

    def text(self, node: Text, modes: Modes) -> Node:
        pairs = [(self.expect(node, at), self._text(Text(char), modes)) for at, char in enumerate(node.text)]
        return Seq([each for pair in pairs for each in pair])

    def assertion(self, node: Node, modes: Modes) -> Node:
        return self.asserted(node, LEAVES[type(node)](self, node, modes))

    def look(self, node: nodes.Look, modes: Modes, children: list[Node]) -> Node:
        return self.asserted(node, self._look(node, modes, children))

    def conditional(self, node: If, modes: Modes, children: list[Node]) -> Node:
        test, yes, no = children
        return If(test.test if isinstance(test, If) else test, yes, no)  # to fail this test is no failure

    def choice(self, node: Alt, modes: Modes, children: list[Node]) -> Node:
        return Alt(children) if children else Seq([self.expect(node), Alt(())])

    def repeat(self, node: nodes.Repeat, modes: Modes, children: list[Node]) -> Node:
        """A greedy run stays one, and so needs no waypoint for each character."""
        match children:
            case [Seq((Expect() as expect, char)) as body] if (
                node.greedy and node.max is None and single_character(char) is not None
            ):
                required = Loop(node.min, node.min, True, "python", body)
                return Seq([required, Loop(0, None, True, "python", char), expect])
        return self._repeat(node, modes, children)

    def use(self, node: nodes.Use, modes: Modes, children: list[Node]) -> Node:
        if not node.shortest and self._only_asserts(node):
            return self.asserted(node, children[0])
        if _is_run(node.body):  # its name says more than its set does
            self.expectations[-1] = Expectation(node, 1)
        return Seq([self.expect(node), Hushed(node.name, children[0])])

    def _only_asserts(self, node: nodes.Use) -> bool:
        """Whether it can stand in a lookahead: it takes nothing, and has no second way to match."""
        takes_nothing = self._own_widths.of(node)[1] == 0
        return takes_nothing and not any(isinstance(each, (Capture, nodes.Keep)) for each in walk(node))

    def subpattern(self, node: nodes.Subpattern, modes: Modes, children: list[Node]) -> Node:
        return Seq([self.expect(node), self._subpattern(node, modes, [Hushed(node.name, children[0])])])

    def call(self, node: nodes.Recurse, modes: Modes) -> Node:
        return self.consumer(node, modes) if node.group < 0 else self._recurse(node, modes)


_CONSUMERS = [kind for kind in LEAVES if issubclass(kind, nodes.CharClass)]
_LEAVES: Leaves = {
    **LEAVES,
    **dict.fromkeys([*_CONSUMERS, nodes.Backref, nodes.Balanced, nodes.HostMatcher], _Expecting.consumer),
    **dict.fromkeys([nodes.Position, nodes.Frontier], _Expecting.assertion),
    Text: _Expecting.text,
    nodes.Recurse: _Expecting.call,
}
_PARENTS: Parents = {
    **PARENTS,
    nodes.Look: _Expecting.look,
    If: _Expecting.conditional,
    Alt: _Expecting.choice,
    nodes.Repeat: _Expecting.repeat,
    nodes.Use: _Expecting.use,
    nodes.Subpattern: _Expecting.subpattern,
}
