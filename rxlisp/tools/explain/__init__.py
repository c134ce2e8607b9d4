"""Each stage of the pipeline from a pattern to a program, as text."""

from __future__ import annotations

from collections.abc import Callable

from ...engine import plan
from ...engine.compile import listing
from ...engine.compile.compiler import compile_tree
from ...language.unparse import to_text
from ...tree.nodes import Tree
from .graphviz import as_graph
from .postfix import in_postfix
from .words import in_words


def _program(tree: Tree) -> str:
    steps = listing.disassemble(compile_tree(tree))
    return "\n".join([*steps, "", "Search plan:", *(f"  {line}" for line in plan.describe(tree))])


STAGES: dict[str, Callable[[Tree], str]] = {
    "words": in_words,
    "core": lambda tree: to_text(tree).rstrip("\n"),
    "postfix": in_postfix,
    "nfa": as_graph,
    "program": _program,
}


def explain(tree: Tree, stage: str = "words") -> str:
    return STAGES[stage](tree)
