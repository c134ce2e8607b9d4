"""Railroad diagrams: one track for the pattern, and one for each definition that it uses."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from importlib.resources import files
from typing import Any

import railroad

from ..tree.limits import Headroom
from ..tree.nodes import Alt, Capture, CharClass, If, Look, Node, Noted, Repeat, Seq, Text, Tree, Use, Wrapper
from ..tree.places import display_width, printable
from . import phrases
from .glossary import Glossary, is_from_std

Item = Any  # a piece of track from `railroad`, which has no type information

_WIDEST_ROW = 840
_MARGIN = 14
_TITLE_HEIGHT = 18


def draw(tree: Tree, *, expand_std: bool = False) -> str:
    """A stand-alone SVG document. What it takes from `std` is a box with no track, unless it is all `std`."""
    glossary = Glossary(lists_std=expand_std or is_from_std(tree.root))
    with Headroom(tree.root.depth):
        tracks = [("", _track(tree.root, glossary))]
        tracks += [(printable(label), _track(body, glossary)) for label, body in glossary.entries]
        return _document(tracks)


def _track(node: Node, glossary: Glossary) -> Item:
    return railroad.Diagram(_item(node, glossary), type="complex").format(_MARGIN)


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
        track.writeSvg(parts.append)
        left += across
        width, height = max(width, left), max(height, below + float(track.attrs["height"]))
    body = "".join(parts).replace("]]>", "]]&gt;")  # XML forbids it in text, and the package lets it through
    style = files(__package__).joinpath("diagram.css").read_text(encoding="utf-8")
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size}>\n<style>\n{style}</style>\n'
        f'<rect class="paper" width="100%" height="100%"/>\n{body}</svg>\n'
    )


def _item(node: Node, glossary: Glossary) -> Item:
    match node:
        case Seq(items):
            return _in_rows([_item(item, glossary) for item in items]) if items else railroad.Skip()
        case Alt(()):
            return _box(railroad.Terminal, "never matches", "test")
        case Alt(items):
            return railroad.Choice(0, *(_item(item, glossary) for item in items))
        case Use():
            return _box(railroad.NonTerminal, glossary.label(node), "definition")
        case Noted(_, body):
            return _item(body, glossary)
        case Repeat():
            return _loop(node, _item(node.body, glossary))
        case Wrapper():
            kind = "capture" if isinstance(node, Capture) else "look" if isinstance(node, Look) else "mode"
            return _framed(_item(node.body, glossary), phrases.heading(node), kind)
        case If(test, yes, no):
            then = railroad.Sequence(_note("if"), _item(test, glossary), _note("then"), _item(yes, glossary))
            return railroad.Choice(0, then, railroad.Sequence(_note("else"), _item(no, glossary)))
    kind = "text" if isinstance(node, Text) else "class" if isinstance(node, CharClass) else "test"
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


def _loop(node: Repeat, body: Item) -> Item:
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
    box.width += (
        display_width(text) - len(text)
    ) * column  # the package counts every character as one column
    return box
