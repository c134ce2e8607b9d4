"""The Thompson NFA of a pattern, as text for Graphviz."""

from __future__ import annotations

from collections.abc import Iterator

from ...automata.nfa import Assertion, State, nfa_of
from ...chars.charset import CharSet
from ...engine.compile.core import Boundary
from ...engine.compile.listing import describe_set
from ...tree.nodes import Position, Tree
from ...tree.places import printable

_INEXACT = "An NFA cannot say all of this pattern: this one may match more, or end elsewhere."


def as_graph(tree: Tree) -> str:
    nfa = nfa_of(tree)
    lines = ["rankdir=LR", "node [shape=circle]", "begin [shape=point]", f"begin -> {nfa.start}"]
    if not nfa.exact:
        lines.append(f"label={_quoted(_INEXACT)}")
    lines += [f"{number} -> {edge}" for number, state in nfa.states.items() for edge in _edges(state)]
    lines.append(f"{nfa.accept} [shape=doublecircle]")
    return "\n".join(["digraph nfa {", *(f"  {line};" for line in lines), "}"])


def _edges(state: State) -> Iterator[str]:
    condition = state.condition
    for rank, target in enumerate(state.targets, 1):
        if condition is None:
            label, style = f"ε{rank}", ", style=dashed"
        elif isinstance(condition, CharSet):
            label, style = printable(chr(*condition)) if len(condition) == 1 else describe_set(condition), ""
        else:
            label, style = _as_instruction(condition), ", style=dotted"
        yield f"{target} [label={_quoted(label)}{style}]"


def _as_instruction(assertion: Assertion) -> str:
    if isinstance(assertion, Position):
        return assertion.kind.replace("-", "_")
    name = "boundary" if isinstance(assertion, Boundary) else "peek_back" if assertion.behind else "peek"
    return f"{name} {describe_set(assertion.chars)} wanted={assertion.wanted:d}"


def _quoted(label: str) -> str:
    escaped = label.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"␣"' if label == " " else f'"{escaped}"'
