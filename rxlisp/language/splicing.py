"""Putting a finished tree inside a pattern: that of a `regex` form, or of a compiled pattern."""

from __future__ import annotations

from typing import Any

from ..syntax.refusals import STORED_DEPTH, TOO_DEEP
from ..tree import nodes
from ..tree.errors import Doubt, PatternError
from ..tree.limits import MAX_DEPTH
from ..tree.modes import Modes
from ..tree.nodes import Mode, Node, Tree, assert_never, by_kind
from ..tree.places import Span
from ..tree.walking import deeper, run
from .calls import Call


def splice_regex(call: Call) -> Node:
    from .. import dialects

    dialect = call.choice(call.arguments[0], list(dialects.DIALECTS))
    source, *flags = map(call.string, call.arguments[1:])
    regex = source.text.encode("latin-1") if call.expander.binary else source.text

    def pass_on(doubt: Doubt) -> None:
        where = source.place(doubt.where.start, doubt.where.end) if isinstance(doubt.where, Span) else None
        call.doubt(doubt.code, f"in the {dialect} regex: {doubt.message}", where)

    try:
        tree = dialects.read(regex, dialect, flags[0].text if flags else "", on_doubt=pass_on)
    except PatternError as error:
        where = call.where if error.pos is None else source.place(error.pos, error.pos + 1)
        raise PatternError(f"in the {dialect} regex: {error.msg}", where) from None
    except (ValueError, TypeError) as error:  # flags or bytes that the dialect does not take
        raise PatternError(str(error), call.where) from None
    return splice(tree, call)


def splice(tree: Tree, call: Call) -> Node:
    """`tree`, with its captures numbered on from those before it.

    It keeps its dialect's rules for loops and for folding. A `nocase` or `ascii` around it reaches in, as
    it does into a definition.
    """
    expander = call.expander
    if tree.binary != expander.binary:
        raise PatternError("a pattern for bytes and a pattern for text cannot be combined", call.where)
    if tree.root.depth > STORED_DEPTH - 4 * MAX_DEPTH:
        expander.budget.refuse(TOO_DEEP, call.where)
    renumberer = _Renumberer(call)
    node = run(renumberer.move(tree.root))
    expander.groups += len(tree.names)
    for aspect in ("semantics", "folding"):
        if getattr(expander.modes, aspect) != (usual := getattr(Modes(), aspect)):
            node = Mode(aspect, usual, node, call.where)
    if renumberer.recurses_whole:
        expander.must_be_whole.append(node)
    return node


class _Renumberer:
    def __init__(self, call: Call) -> None:
        self.call, self.shift = call, call.expander.groups
        self.recurses_whole = False
        self.subpatterns: dict[int, int] = {}

    def group(self, index: int) -> int:
        if index < 0:
            if index not in self.subpatterns:
                self.subpatterns[index] = self.call.expander.recursion.fresh_group()
            return self.subpatterns[index]
        self.recurses_whole |= index == 0
        return index and index + self.shift

    async def move(self, node: Node) -> Node:
        call = self.call
        call.expander.budget.spend(1, call.where)
        fields: list[Any] = [getattr(node, name) for name in node.__match_args__]
        match node := by_kind(node):
            case nodes.Capture(index, name):
                fields[0] = self.group(index)
                call.scope.add_capture(fields[0], name, call.scope)
            case nodes.Recurse(group) | nodes.Subpattern(group):
                fields[0] = self.group(group)
            case nodes.Reference(groups):
                fields[0] = tuple(map(self.group, groups))
            case nodes.SetOperation(items):
                fields[0] = [await deeper(self.move(item)) for item in items]
            case nodes.Frontier(members):
                fields[0] = await deeper(self.move(members))
            case nodes.Text(text) | nodes.Members(text):
                call.expander.budget.spend_text(len(text), call.where)
            case nodes.Keep():
                call.expander.check_keep(call.where)
            case (
                nodes.Seq()
                | nodes.Alt()
                | nodes.Repeat()
                | nodes.Look()
                | nodes.Atomic()
                | Mode()
                | nodes.If()
            ):
                pass
            case (
                nodes.Annotation()
                | nodes.CharClass()
                | nodes.Position()
                | nodes.Balanced()
                | nodes.HostMatcher()
            ):
                pass
            case _:
                assert_never(node)
        build: Any = type(node)
        moved: Node = build(*fields, call.where)
        children = [await deeper(self.move(child)) for child in node.children]
        return moved.with_children(children) if children else moved
