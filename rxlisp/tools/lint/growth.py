"""Patterns that are linear here, and slow in an engine that backtracks."""

from __future__ import annotations

import math

from ... import dialects
from ...automata.attacks import Attack
from ...automata.budget import Undecided
from ...automata.growth import Growth, growth_of
from ...syntax.strings import quote
from ...tree.nodes import Node, Tree
from ...tree.places import Source, Span
from ..excerpts import one_line
from .findings import Finding

_TIMES = {2: "quadratic time", 3: "cubic time", math.inf: "exponential time"}


def slow_export(tree: Tree, source: Source, dialect: str) -> list[Finding]:
    if not dialects.named(dialect).backtracks:
        return []
    try:
        growth = growth_of(tree)
    except Undecided as reason:
        message = f"how a search in {dialect} grows is undecided, as {reason}"
        return [Finding(_place(source, tree.root), "unknown-time", message, "check its parts one by one")]
    if growth.degree == 1:
        return []
    first, second = growth.attack.parts
    code = "exponential-time" if growth.degree == math.inf else "polynomial-time"
    fix = "leave only one way to match that text" if first else "anchor the pattern, or limit that repeat"
    return [Finding(_place(source, first, second, tree.root), code, _described(growth, dialect), fix)]


def export_warning(tree: Tree, dialect: str) -> str | None:
    """For cubic time and worse. Quadratic time is too common to warn of unasked."""
    try:
        growth = growth_of(tree, above=2) if dialects.named(dialect).backtracks else None
    except Undecided:
        return None
    return _described(growth, dialect) if growth and growth.degree > 2 else None


def _described(growth: Growth, dialect: str) -> str:
    time = _TIMES.get(growth.degree, f"time of degree {growth.degree}")
    first, second = growth.attack.parts
    if first is None:
        cause = f"{_named(second)} reads it again from each start"
    elif first is second:
        cause = f"{_named(first)} can take it in more than one way"
    else:
        cause = f"{_named(first)} and {_named(second)} overlap"
    return f"a search in {dialect} can take {time} on {_recipe(growth.attack)}, where {cause}"


def _recipe(attack: Attack) -> str:
    terms = [term for lead, pump in attack.pieces for term in (lead and quote(lead), f"{quote(pump)} * n")]
    return " + ".join(filter(None, [*terms, attack.tail and quote(attack.tail)]))


def _named(part: Node | None) -> str:
    if not part or not isinstance(where := part.where, Span):
        return "a part"
    return f"{one_line(where.text, 40)} at {where.line}:{where.column}"


def _place(source: Source, *nodes: Node | None) -> Span:
    """Of the first that was written in `source`."""
    places = (node.where for node in nodes if node)
    return next(
        (each for each in places if isinstance(each, Span) and each.source is source), Span(source, 0, 0)
    )
