"""Why a text does not match: the farthest place that was reached, and what could have come there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..tree import nodes
from ..tree.places import Source, Span, printable

if TYPE_CHECKING:
    from ..engine.compile.instrumenting import Expectation

_MOST_LISTED = 12
_LONGEST_LABEL = 60
_END = "the end of the text"


class Mismatch(ValueError):
    """A text does not match. `expected` names what could have come at `pos`, the farthest place reached.

    `lineno` and `colno` count from 1. `msg` is the cause alone; `str()` adds the places in text and pattern.
    """

    __module__ = "rxlisp"

    pos: int
    lineno: int
    colno: int
    expected: tuple[str, ...]
    msg: str


def describe(string: Any, pos: int, expectations: Sequence[Expectation]) -> Mismatch:
    text = str.__str__(string) if isinstance(string, str) else bytes(string).decode("latin-1")
    place = Span(Source("", text), pos, pos)
    labelled = [(_label(each), each) for each in expectations]
    expected = tuple(dict.fromkeys(label for label, _ in labelled))
    found = _quoted(text[pos], binary=not isinstance(string, str)) if pos < len(text) else _END
    wanted = _either(list(dict.fromkeys(_in_words(*each) for each in labelled)))
    cause = f"expected {wanted}, but found {found}" if expected else "the pattern cannot go on here"
    lines = [f"line {place.line}, column {place.column}: {cause}", place.excerpt(), *_sources(labelled)]
    mismatch = Mismatch("\n".join(lines))
    mismatch.pos, mismatch.lineno, mismatch.colno = pos, place.line, place.column
    mismatch.expected, mismatch.msg = expected, cause
    return mismatch


def _in_words(label: str, expectation: Expectation) -> str:
    if isinstance(expectation.node, nodes.Use) and expectation.offset:
        return f"more of {label}"
    return _END if expectation.node == nodes.Position("end") else label


def _either(labels: list[str]) -> str:
    if len(labels) > _MOST_LISTED:
        labels = [*labels[: _MOST_LISTED - 1], f"one of {len(labels) - _MOST_LISTED + 1} others"]
    return " or ".join(filter(None, [", ".join(labels[:-1]), *labels[-1:]]))


def _sources(labelled: list[tuple[str, Expectation]]) -> Iterable[str]:
    """Where each was written."""
    lines: dict[str, None] = {}
    for label, (node, _, within) in labelled:
        if isinstance(node.where, Span) and len(lines) < _MOST_LISTED:
            lines[
                f"{node.where}: {label}{f', in {printable(within)}' if within and within != label else ''}"
            ] = None
    return lines


def _label(expectation: Expectation) -> str:
    from ..language.unparse import to_text

    match node := expectation.node:
        case nodes.Text(text):
            label = _quoted(text[expectation.offset :][:_LONGEST_LABEL])
        case nodes.Use("number") if isinstance(node.where, Span):
            label = " ".join(node.where.text.split())  # with its bounds
        case nodes.Use(name) | nodes.Subpattern(_, name) | nodes.Recurse(_, str(name)):
            return name
        case nodes.Backref(_, str(name)):
            label = f"(backref {name})"
        case _:
            label = " ".join(line.strip() for line in to_text(nodes.Tree(node), short=True).splitlines())
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 3] + "..."


def _quoted(text: str, *, binary: bool = False) -> str:
    from ..syntax.strings import quote

    return f'"\\x{ord(text):02x}"' if binary and not text.isascii() else quote(text)
