"""Backreferences and conditionals, given what `flow` knows of their captures."""

from __future__ import annotations

from functools import cached_property

from ...analysis.captures import (
    captures,
    captures_with_modes,
    reads_own_captures,
    without_captures,
)
from ...analysis.first import characters_in
from ...analysis.flow import Known
from ...chars.charset import CharSet
from ...tree.modes import Modes
from ...tree.nodes import Alt, Backref, Capture, If, IsSet, Look, Node, Repeat, Seq, Tree
from ...tree.walking import deeper, run, walk
from .leaves import EMPTY, NEVER, Backreference, greedy, sequence
from .target import Target


class References:
    def __init__(self, tree: Tree, target: Target) -> None:
        self._tree = tree
        self._target = target
        self._texts: dict[int, tuple[CharSet, int]] = {}

    def backref(self, node: Backref, known: Known, modes: Modes) -> Node:
        """Tries the captures from the one that would have matched last."""
        result: Node = EMPTY if modes.semantics == "js" else NEVER
        unset_agrees = (modes.semantics == "js") == (self._target.semantics == "js")
        groups = [group for group in node.groups if known.is_set(group) is not False]
        for at, group in enumerate(self._in_order_of_matching(node, groups)):
            held, shortest = self._texts_of(group)
            may_be_empty = self._target.semantics == "js" and not known.is_set(group)
            reference = Backreference(group, node, modes, held, 0 if may_be_empty else shortest)
            if known.is_set(group) or (at == 0 and unset_agrees):
                result = reference
            elif self._target.has_conditionals:
                result = If(IsSet((group,), node.name, node.where), reference, result, node.where)
            else:
                raise self._target.refusal(
                    node,
                    "backref",
                    "its capture may be unset, and then JavaScript matches nothing where other engines fail",
                )
        return result

    @cached_property
    def _captures(self) -> dict[int, list[tuple[Capture, Modes]]]:
        return captures_with_modes(self._tree)

    def _texts_of(self, group: int) -> tuple[CharSet, int]:
        """The characters that a capture can hold, and the fewest that it does."""
        if group not in self._texts:
            found = self._captures[group]
            held = CharSet.union(characters_in(node, modes) for node, modes in found)
            self._texts[group] = held, min(node.shortest for node, _ in found)
        return self._texts[group]

    def _in_order_of_matching(self, node: Backref, groups: list[int]) -> list[int]:
        """Captures close in the order of their numbers, unless nesting, a loop or a lookbehind upsets it."""
        if len(groups) > 1:
            for each in walk(self._tree.root):
                if _reorders(each) and len(captures(each).keys() & groups) > 1:
                    raise self._target.refusal(
                        node, "backref", "it cannot tell which of the captures of that name matched last"
                    )
        return sorted(groups)

    def conditional(self, node: If, known: Known, backward: bool) -> Node:
        """`node` has adapted children."""
        test, target = node.test, self._target
        if isinstance(test, IsSet):
            return self._if_set(node, test, known)
        if isinstance(test, Look):
            return node if target.has_look_conditionals else self._if_look(node, test, backward)
        if not target.has_calls:
            raise target.refusal(test, "recursing", "it has no recursion")
        return node

    def _if_set(self, node: If, test: IsSet, known: Known) -> Node:
        if self._target.has_conditionals:
            return node if len(test.groups) == 1 else _if_any_set(node, test)
        answers = {known.is_set(group) for group in test.groups}
        if True in answers:
            return sequence((node.yes, _unused(node.no)))
        if None not in answers:
            return sequence((_unused(node.yes), node.no))
        raise self._target.refusal(node, "if", "it has no conditionals")

    def _if_look(self, node: If, test: Look, backward: bool) -> Node:
        if reads_own_captures(test) or (test.negated and captures(test)):
            raise self._target.refusal(
                node, "if", "it has no conditionals on lookaround, and a copy of this one would need captures"
            )
        opposite = Look(test.behind, not test.negated, without_captures(test.body), test.where)
        if not backward:
            return Alt((sequence((test, node.yes)), sequence((opposite, node.no))), where=node.where)
        if captures(test):
            raise self._target.refusal(node, "if", "it has no conditionals, and this test captures")
        return Alt((sequence((node.yes, test)), sequence((node.no, opposite))), where=node.where)


def check_ended(root: Node, target: Target, *, tests_too: bool = False) -> None:
    """For a dialect whose backreferences can name only a capture that ends earlier in the regex.

    Where lookbehind has a fixed width, any reference inside it must name one that ends before it starts.
    """
    ended: set[int] = set()

    async def visit(node: Node, before_lookbehind: set[int] | None) -> None:
        if isinstance(node, Backref) and node.groups[0] not in ended:
            raise target.refusal(node, "backref", "it cannot refer to a capture that has not yet ended")
        if tests_too and isinstance(node, IsSet) and node.groups[0] not in ended:
            raise target.refusal(node, "if", "it cannot test a capture that has not yet ended")
        if before_lookbehind is None:
            if isinstance(node, Look) and node.behind and not target.has_any_lookbehind:
                before_lookbehind = set(ended)
        elif isinstance(node, Backref | IsSet) and node.groups[0] not in before_lookbehind:
            form = "backref" if isinstance(node, Backref) else "if"
            raise target.refusal(node, form, "its capture must end before the lookbehind starts")
        for child in node.children:
            await deeper(visit(child, before_lookbehind))
        if isinstance(node, Capture):
            ended.add(node.index)

    run(visit(root, None))


def _reorders(node: Node) -> bool:
    match node:
        case Repeat():
            return node.max != 1
        case Alt():
            return node.reset
    return isinstance(node, Capture) or (isinstance(node, Look) and node.behind)


def _if_any_set(node: If, test: IsSet) -> Node:
    """A test on several captures, from tests on one. Each branch is written once, as it may capture."""
    tests = [IsSet((group,), test.name, test.where) for group in test.groups]
    any_set = Alt([If(each, EMPTY, NEVER) for each in tests])
    none_set = Seq([If(each, NEVER, EMPTY) for each in tests])
    return Alt((sequence((any_set, node.yes)), sequence((none_set, node.no))), where=node.where)


def _unused(node: Node) -> Node:
    """What must stay of a branch that is never taken, so that later captures keep their numbers."""
    return greedy(0, 0, node) if captures(node) else EMPTY
