"""The Thompson NFA of a pattern, as text for Graphviz."""

from __future__ import annotations

from collections.abc import Iterator

from ...engine.compile.instructions import ENTRY, FAIL, Program
from ...engine.compile.listing import describe, describe_set
from ...engine.compile.lowering import lower
from ...engine.nfa import Nfa
from ...tree.nodes import Tree
from ...tree.places import printable
from ..jumps import past_jumps

_INEXACT = "An NFA cannot say all of this pattern: this one may match more, or end elsewhere."


def as_graph(tree: Tree) -> str:
    nfa = Nfa(lower(tree))
    program = nfa.program()
    lines = [
        "rankdir=LR",
        "node [shape=circle]",
        "begin [shape=point]",
        f"begin -> {past_jumps(program, ENTRY)}",
    ]
    if not nfa.exact:
        lines.append(f"label={_quoted(_INEXACT)}")
    for address in range(ENTRY, len(program.code)):
        lines += _state(program, address)
    return "\n".join(["digraph nfa {", *(f"  {line};" for line in lines), "}"])


def _state(program: Program, address: int) -> Iterator[str]:
    def edge(target: int, label: str, style: str = "") -> str:
        return f"{address} -> {past_jumps(program, target)} [label={_quoted(label)}{style}]"

    match program.code[address]:
        case ["match"]:
            yield f"{address} [shape=doublecircle]"
        case ["split", *targets]:  # numbered in the order that they are tried
            yield from (
                edge(to, f"ε{rank}", ", style=dashed") for rank, to in enumerate(targets, 1) if to != FAIL
            )
        case ["set", chars]:
            yield edge(address + 1, printable(chr(*chars)) if len(chars) == 1 else describe_set(chars))
        case [name, *_] as instruction if name not in ("jump", "fail"):
            yield edge(address + 1, describe(instruction, program), ", style=dotted")


def _quoted(label: str) -> str:
    escaped = label.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"␣"' if label == " " else f'"{escaped}"'
