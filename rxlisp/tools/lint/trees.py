"""Runs the lints that need only a tree."""

from __future__ import annotations

from collections.abc import Iterator

from ...analysis.linearity import outside_linear_promise
from ...tree.nodes import HostClass, Node, Recurse, Reference, Tree
from ...tree.places import Source, Span
from ...tree.walking import walk
from . import alternatives, anchors, references, repeats, sets
from .findings import Finding, Flaw
from .sites import Site, sites

_AT_EVERY_NODE = (
    alternatives.duplicates,
    anchors.misplaced,
    repeats.bodies,
    repeats.neighbours,
    sets.members,
)


def lint_tree(tree: Tree, source: Source, searched: bool) -> list[Finding]:
    """What is wrong in `source`. Flaws in the files that it imports are left to their own checks."""
    flaws = _flaws(tree, source, searched)
    return [Finding(where, *flaw[1:]) for flaw in flaws if (where := _place(flaw.node, source))]


def _flaws(tree: Tree, source: Source, searched: bool) -> Iterator[Flaw]:
    kinds = {type(node) for node in walk(tree.root)}
    has_references = any(issubclass(kind, Reference | Recurse) for kind in kinds)
    outside = outside_linear_promise(tree)
    for site in sites(tree, searched):
        for lint in _AT_EVERY_NODE:
            yield from lint(site)
        if not has_references:
            yield from alternatives.unreachable(site)
        if outside and site.node is outside[0]:
            yield _not_linear(site, outside[1], source)
    # In a file, a host class stands for a wrong form, whose captures are unknown.
    if has_references and kinds.isdisjoint((Recurse, HostClass)):
        yield from references.never_set(tree)


def _not_linear(site: Site, cause: str, source: Source) -> Flaw:
    while site.parent and not _place(site.node, source):
        site = site.parent
    message = f"{cause} puts the pattern outside the promise of linear time"
    fix = "do without it, or match with a timeout and allow this finding"
    calls = site.node.name if isinstance(site.node, Recurse) and site.node.group < 0 else None
    return Flaw(site.node, "not-linear", message, fix, calls or "")


def _place(node: Node, source: Source) -> Span | None:
    return node.where if isinstance(node.where, Span) and node.where.source is source else None
