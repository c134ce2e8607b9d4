"""Reads HTML into a list of elements. Tags nest as written: no end tag is implied."""

from __future__ import annotations

from dataclasses import dataclass, field
from html.parser import HTMLParser

VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
CODE = {"script", "style"}


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    chain: list[int]  # the place in document order of each ancestor, outermost first, then its own
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        """All the text inside, on one line."""
        return " ".join("".join(self.pieces).split())


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.elements: list[Element] = []
        self.open: list[Element] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        ancestors = self.open[-1].chain if self.open else []
        element = Element(tag, {name: value or "" for name, value in attrs}, [*ancestors, len(self.elements)])
        self.elements.append(element)
        if tag not in VOID:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        if any(element.tag == tag for element in self.open):
            while self.open.pop().tag != tag:
                pass

    def handle_data(self, data: str) -> None:
        # A script is no part of the text of the elements around it.
        is_code = self.open and self.open[-1].tag in CODE
        for element in self.open[-1:] if is_code else self.open:
            element.pieces.append(data)


def parse(html: str) -> list[Element]:
    """Every element, in document order."""
    reader = _Reader()
    reader.feed(html)
    reader.close()
    return reader.elements
