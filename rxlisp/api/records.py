"""Turning the events of a match into its record. native/binding/records.c reads the same layout."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, NoReturn

from ..analysis.captures import subpatterns
from ..analysis.records import MANY, Counts, Shapes, conversions_of, sure_conversion
from ..tree import nodes
from ..tree.nodes import CONVERSIONS, Capture, Node, Tree
from ..tree.walking import walk

# What a site is to the record
FIELD = 0  # a named capture
PASSING = 1  # a capture with no name: those inside it belong to its parent
HIDING = 2  # a `recurse`, which drops the captures inside it
CONVERTING = 3  # an `as` that only some matches of its capture go through

_LONGEST_SHOWN = 40


class Site(NamedTuple):
    """A node that the history logs. The events of site number n have the tags 2n and 2n + 1."""

    role: int
    group: int  # 0 if it is none of the captures
    name: str | None = None
    blank: dict[str, None] | None = None  # its fields, if it has any
    lists: tuple[str, ...] = ()  # those of them that are lists
    convert: type | None = None


class Layout(NamedTuple):
    sites: tuple[Site, ...]
    top: Site
    flat_tags: tuple[int, ...] | None  # every event in order, if the spans of a match say which took place
    refuse: Callable[[str, type, Any, int], NoReturn]


def lay_out(tree: Tree, repeated: set[int]) -> tuple[Layout, dict[int, int]]:
    """The layout, and the tag of each site by the `id` of its node."""
    shapes, called = Shapes(tree.root), subpatterns(tree.root)
    sites: dict[int, Site] = {}
    for node in walk(tree.root):
        if isinstance(node, nodes.Recurse) and node.group >= 0:
            sites[id(node)] = Site(HIDING, node.group)
        elif isinstance(node, Capture) and node.name is None:
            sites[id(node)] = Site(PASSING, node.index)
        elif isinstance(node, Capture) and (sure := sure_conversion(node)):
            sites[id(node)] = Site(FIELD, node.index, node.name, convert=CONVERSIONS[sure.to])
        elif isinstance(node, Capture):
            blank, lists = _fields(shapes.inside[id(node)])
            sites[id(node)] = Site(FIELD, node.index, node.name, blank or None, lists)
            for each in conversions_of(node.body, called):
                sites[id(each)] = Site(CONVERTING, 0, convert=CONVERSIONS[each.to])
    tags = {key: 2 * number for number, key in enumerate(sites)}
    top = Site(FIELD, 0, None, *_fields(shapes.top))
    is_flat = not any(
        site.role == CONVERTING or (site.role == FIELD and (site.lists or site.group in repeated))
        for site in (top, *sites.values())
    )
    flat_tags = tuple(_flat_tags(tree.root, tags)) if is_flat else None
    return Layout(tuple(sites.values()), top, flat_tags, _refuse), tags


def _fields(counts: Counts) -> tuple[dict[str, None], tuple[str, ...]]:
    return dict.fromkeys(counts), tuple(name for name, count in counts.items() if count == MANY)


def _flat_tags(root: Node, tags: dict[int, int]) -> Iterable[int]:
    pending: list[Node | int] = [root]
    while pending:
        if isinstance(node := pending.pop(), int):
            yield node
            continue
        if isinstance(node, Capture) and node.name is not None:
            yield tags[id(node)]
            pending.append(tags[id(node)] + 1)
        pending += reversed(node.children)


def _refuse(name: str, convert: type, text: Any, position: int) -> NoReturn:
    shown = repr(text) if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]!r}..."
    message = f"the capture {name!r} took {shown} at {position}, which does not convert to {convert.__name__}"
    raise ValueError(message) from None


class _Open:
    """A site that has begun and not yet ended."""

    __slots__ = ("site", "start", "fields", "converted")

    def __init__(self, site: Site, start: int) -> None:
        self.site, self.start = site, start
        self.fields: Any = None if site.blank is None else site.blank | {name: [] for name in site.lists}
        self.converted: tuple[type | None, tuple[int, int]] | None = None  # by an `as` inside, over this span


def build_record(layout: Layout, cut: Callable[[int, int], Any], events: Iterable[tuple[int, int]]) -> Any:
    """`cut` gives the text of a span."""
    opened = [_Open(layout.top, 0)]
    for tag, position in events:
        site = layout.sites[tag // 2]
        if site.role == PASSING:
            continue
        if tag % 2 == 0:
            opened.append(_Open(site, position))
            continue
        ended, parent = opened.pop(), opened[-1]
        span = min(ended.start, position), max(ended.start, position)  # a lookbehind may run backward
        if site.role == CONVERTING:
            parent.converted = site.convert, span
        elif site.role == FIELD and parent.fields is not None:
            value = _value(ended, span, cut)
            if site.name in parent.site.lists:
                parent.fields[site.name].append(value)
            else:
                parent.fields[site.name] = value
    return opened[0].fields


def _value(ended: _Open, span: tuple[int, int], cut: Callable[[int, int], Any]) -> Any:
    convert = ended.converted[0] if ended.converted and ended.converted[1] == span else ended.site.convert
    if convert is None:
        return cut(*span) if ended.fields is None else ended.fields
    try:
        return convert(cut(*span))
    except ValueError:
        _refuse(ended.site.name or "", convert, cut(*span), span[0])
