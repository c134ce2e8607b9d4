"""The Thompson NFA of a pattern, as text for Graphviz."""

from __future__ import annotations

from collections.abc import Iterator

from ...automata.automaton import Op, State, automaton_of
from ...automata.budget import Budget, Undecided
from ...engine.compile.listing import describe_set
from ...engine.compile.lowering import lower
from ...tree.errors import PatternError
from ...tree.nodes import Tree
from ...tree.places import printable

_INEXACT = "An NFA cannot say all of this pattern: this one may match more, or end elsewhere."
_ENDLESS_FROM = 1001


def as_graph(tree: Tree) -> str:
    try:
        nfa = automaton_of(lower(tree), Budget(), endless_from=_ENDLESS_FROM)
    except Undecided as reason:
        raise PatternError(f"the NFA is too large to draw: {reason}") from None
    drawn = [number for number, state in enumerate(nfa.states) if state.op is not Op.SAVE]
    names = {number: name for name, number in enumerate(drawn, 1)}

    def name_of(number: int) -> int:
        while number not in names:
            (number,) = nfa.states[number].targets
        return names[number]

    lines = ["rankdir=LR", "node [shape=circle]", "begin [shape=point]", f"begin -> {name_of(nfa.start)}"]
    if nfa.beyond or nfa.is_widened:
        lines.append(f"label={_quoted(_INEXACT)}")
    for number in drawn:
        edges = zip(nfa.states[number].targets, _labels(nfa.states[number]), strict=False)
        for target, (label, style) in dict.fromkeys(edges):
            lines.append(f"{names[number]} -> {name_of(target)} [label={_quoted(label)}{style}]")
    lines.append(f"{len(drawn)} [shape=doublecircle]")
    return "\n".join(["digraph nfa {", *(f"  {line};" for line in lines), "}"])


def _labels(state: State) -> Iterator[tuple[str, str]]:
    """The label and the style of each edge."""
    op, label, targets = state
    if op in (Op.CHAR, Op.BACK):
        chars = printable(chr(*label)) if len(label) == 1 else describe_set(label)
        yield chars if op is Op.CHAR else f"back {chars}", ""
    elif op is Op.SPLIT:
        yield from ((f"ε{rank}", ", style=dashed") for rank in (1, 2))
    elif op is Op.ASSERT:
        name, *rest = label
        yield f"{name} {describe_set(rest[0])} wanted={rest[1]:d}" if rest else name, ", style=dotted"
    else:
        words = [label] * len(targets) if op is Op.OPAQUE else ["if", "then", "else"]
        yield from ((word, ", style=dotted") for word in words)


def _quoted(label: str) -> str:
    escaped = label.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"␣"' if label == " " else f'"{escaped}"'
