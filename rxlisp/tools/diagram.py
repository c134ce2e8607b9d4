"""Railroad diagrams: one track for the pattern, and one for each definition that it uses."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from importlib.resources import files
from typing import Any

import railroad

from ..tree import nodes
from ..tree.nodes import Node, Tree, by_kind
from ..tree.places import display_width, printable
from ..tree.walking import deeper, run
from . import phrases
from .glossary import Glossary, is_from_std

Item = Any  # a piece of track from `railroad`, which has no type information

_WIDEST_ROW = 840
_MARGIN = 14
_TITLE_HEIGHT = 18


def draw(tree: Tree, *, expand_std: bool = False) -> str:
    """A stand-alone SVG document. What it takes from `std` is a box with no track, unless it is all `std`."""
    glossary = Glossary(lists_std=expand_std or is_from_std(tree.root))
    tracks = [("", _track(tree.root, glossary))]
    tracks += [(printable(label), _track(body, glossary)) for label, body in glossary.entries]
    return _document(tracks)


class _Deferred(railroad.DiagramItem):  # type: ignore[misc]
    """Stands in for an item, because `railroad` lays out and writes nested items by recursion."""

    def __init__(self, item: Item) -> None:
        super().__init__("g")
        self.item = item
        for measure in ("up", "height", "down", "width", "needsSpace"):
            setattr(self, measure, getattr(item, measure))

    def format(self, x: float, y: float, width: float) -> _Deferred:
        self.place = x, y, width
        return self

    def writeSvg(self, write: Callable[[object], None]) -> None:
        write(self)


async def _write(item: Item, output: list[str]) -> None:
    parts: list[str | _Deferred] = []
    item.writeSvg(parts.append)
    for part in parts:
        if isinstance(part, str):
            output.append(part)
        else:
            await deeper(_write(part.item.format(*part.place), output))


def _track(node: Node, glossary: Glossary) -> Item:
    return railroad.Diagram(run(_item(node, glossary)), type="complex").format(_MARGIN)


def _document(tracks: list[tuple[str, Item]]) -> str:
    """The pattern has the top to itself. The definitions lie below it, side by side where they fit."""
    parts: list[str] = []
    width = height = left = top = 0.0
    for number, (title, track) in enumerate(tracks):
        across = max(float(track.attrs["width"]), display_width(title) * railroad.CHAR_WIDTH + 2 * _MARGIN)
        if number == 1 or left + across > max(width, _WIDEST_ROW):
            left, top = 0, height
        below = top + _TITLE_HEIGHT * bool(title)
        if title:
            parts.append(
                f'<text class="title" x="{left + _MARGIN:.0f}" y="{below + 4:.0f}">{escape(title)}</text>\n'
            )
        track.attrs.update(x=f"{left:.0f}", y=f"{below:.0f}")
        run(_write(track, parts))
        left += across
        width, height = max(width, left), max(height, below + float(track.attrs["height"]))
    body = "".join(parts).replace("]]>", "]]&gt;")  # XML forbids it in text, and the package lets it through
    style = files(__package__).joinpath("diagram.css").read_text(encoding="utf-8")
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size}>\n<style>\n{style}</style>\n'
        f'<rect class="paper" width="100%" height="100%"/>\n{body}</svg>\n'
    )


async def _item(node: Node, glossary: Glossary) -> Item:
    if label := glossary.label_of(node):
        return _box(railroad.NonTerminal, label, "definition")
    parts = [_Deferred(await deeper(_item(child, glossary))) for child in node.children]
    match node := by_kind(node):
        case nodes.Seq():
            return _in_rows(parts) if parts else railroad.Skip()
        case nodes.Alt():
            return railroad.Choice(0, *parts) if parts else _box(railroad.Terminal, "never matches", "test")
        case nodes.Conversion():
            return _framed(parts[0], phrases.heading(node), "mode")
        case nodes.Annotation():
            return parts[0].item
        case nodes.Repeat():
            return _loop(node, parts[0])
        case nodes.Capture() | nodes.Look() | nodes.Mode() | nodes.Atomic():
            frames = {nodes.Capture: "capture", nodes.Look: "look"}
            return _framed(parts[0], phrases.heading(node), frames.get(type(node), "mode"))
        case nodes.If():
            then = railroad.Sequence(_note("if"), parts[0], _note("then"), parts[1])
            return railroad.Choice(0, then, railroad.Sequence(_note("else"), parts[2]))
    kind = (
        "text" if isinstance(node, nodes.Text) else "class" if isinstance(node, nodes.CharClass) else "test"
    )
    return _box(railroad.Terminal, phrases.leaf(node), kind)


def _in_rows(items: list[Item]) -> Item:
    rows: list[list[Item]] = [[]]
    used = 0
    for item in items:
        if rows[-1] and used + item.width > _WIDEST_ROW:
            rows.append([])
            used = 0
        rows[-1].append(item)
        used += item.width + 20
    sequences = [railroad.Sequence(*row) for row in rows]
    return sequences[0] if len(rows) == 1 else railroad.Stack(*sequences)


def _loop(node: nodes.Repeat, body: Item) -> Item:
    if node.max == 0:
        return _framed(body, phrases.times(node), "mode")
    if node.max != 1:
        obvious = node.greedy and node.min <= 1 and node.max is None
        body = railroad.OneOrMore(body, None if obvious else _note(phrases.times(node)))
    elif node.min == 0 and not node.greedy:
        return railroad.Choice(0, _note("first choice"), body)
    return body if node.min else railroad.Optional(body)


def _framed(body: Item, label: str, kind: str) -> Item:
    group = railroad.Group(body, _note(label))
    group.attrs["class"] = kind
    return group


def _note(text: str) -> Item:
    return _box(railroad.Comment, text, "note", railroad.COMMENT_CHAR_WIDTH)


def _box(make: Callable[..., Item], text: str, kind: str, column: float = railroad.CHAR_WIDTH) -> Item:
    text = printable(text)  # XML cannot hold control characters
    box = make(text, cls=kind)
    box.width += (display_width(text) - len(text)) * column  # the package gives each character one column
    return box
