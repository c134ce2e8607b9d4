"""Writes an imported regex as a file that names what would otherwise be spelled out at each use."""

from __future__ import annotations

from collections import Counter
from itertools import count

from ..syntax.forms import Comment, Form, List, Symbol
from ..syntax.layout import OwnLine
from ..tree import nodes
from ..tree.nodes import CharClass, Node, Tree
from ..tree.places import Span
from ..tree.walking import deeper, run
from .notation import to_file
from .unparse import to_document

_ESCAPES = {
    ".": "dot",
    "^": "line-start",
    "$": "line-end",
    r"\b": "word-boundary",
    r"\h": "blank",
    r"\R": "line-break",
    r"\s": "space",
    r"\v": "vertical-space",
    r"\w": "word",
    r"\X": "grapheme",
    r"\Z": "soft-end",
}
_NEGATIONS = (r"\B", r"\H", r"\S", r"\V", r"\W")
_LONG_ESCAPE, _LONG_PIECE = 18, 40  # about how many characters it takes to write
_LONGEST_QUOTATION = 80


def to_named_text(tree: Tree, dialect: str, short: bool = False) -> str:
    """A `.rx` file: definitions of the dialect's own sets and of long pieces that recur, then the pattern."""
    namer = _Namer(dialect)
    run(namer.measure(tree.root))
    root = run(namer.with_names(tree.root))
    pattern = to_document(Tree(root, tree.binary, tree.names), short, comments=True)
    pieces: list[Form] = []
    for name, comment, body in namer.definitions:
        forms = to_document(Tree(body, tree.binary), short, comments=True).pieces
        pieces += [Comment(f"; {comment}", OwnLine())] if comment else []
        pieces.append(
            List([Symbol("define", pattern.where), Symbol(name, pattern.where), *forms], pattern.where)
        )
    return to_file(List([*pieces, *pattern.pieces], pattern.where))


class _Namer:
    def __init__(self, dialect: str) -> None:
        self.definitions: list[tuple[str, str, Node]] = []
        self._dialect = dialect
        self._numbers: dict[object, int] = {}  # equal pieces have one number
        self._number_of: dict[int, int] = {}  # by `id`
        self._sizes: list[int | None] = []  # None for a piece that has to stay where it is
        self._uses: Counter[int] = Counter()  # a piece that recurs counts what is inside it only once
        self._names: dict[int, str] = {}
        self._pieces = count(1)

    async def measure(self, node: Node) -> int:
        inner = [await deeper(self.measure(part)) for part in _parts(node)]
        fields = [getattr(node, name) for name in node.__match_args__ if name != "items"]
        key = (type(node), *inner, None, *[field for field in fields if not isinstance(field, Node)])
        if isinstance(node, nodes.Frontier):
            key = (node,)
        if key not in self._numbers:
            self._numbers[key] = len(self._sizes)
            sizes = [size for number in inner if (size := self._sizes[number]) is not None]
            stays = isinstance(node, nodes.Capture | nodes.Reference | nodes.Recurse | nodes.Keep | nodes.If)
            self._sizes.append(None if stays or len(sizes) < len(inner) else _own_size(node) + sum(sizes))
            self._uses.update(inner)
        self._number_of[id(node)] = self._numbers[key]
        return self._numbers[key]

    async def with_names(self, node: Node, *, may_name: bool = True) -> Node:
        number = self._number_of[id(node)]
        size = self._sizes[number] or 0
        escape = _escape_of(node) if size >= _LONG_ESCAPE else None
        if not (may_name and (escape or (size >= _LONG_PIECE and self._uses[number] > 1))):
            parts = [  # the test of a conditional has to be written in it
                await deeper(self.with_names(part, may_name=at > 0 or not isinstance(node, nodes.If)))
                for at, part in enumerate(_parts(node))
            ]
            if isinstance(node, nodes.SetOperation):
                return type(node)([part for part in parts if isinstance(part, CharClass)], node.where)
            return node.with_children(parts)
        if number not in self._names:
            body = node if escape else await deeper(self.with_names(node, may_name=False))
            self._names[number] = self._define(body, escape)
        name = self._names[number]  # the unparser writes what a host supplies by its name
        return (
            nodes.HostClass(name, bool)
            if isinstance(node, CharClass)
            else nodes.HostMatcher(name, lambda *_: ())
        )

    def _define(self, body: Node, escape: str | None) -> str:
        if escape:
            name, comment = f"{self._dialect}-{_ESCAPES[escape]}", f"What {escape} means in {self._dialect}"
            earlier = sum(each[1] == comment for each in self.definitions)  # under other flags
            name += f"-{earlier + 1}" if earlier else ""
        else:
            written = body.where.text if isinstance(body.where, Span) else ""
            name = f"piece-{next(self._pieces)}"
            comment = written if written.isprintable() and len(written) <= _LONGEST_QUOTATION else ""
        self.definitions.append((name, comment, body))
        return name


def _parts(node: Node) -> tuple[Node, ...]:
    return node.items if isinstance(node, nodes.SetOperation) else node.children


def _own_size(node: Node) -> int:
    match node:
        case nodes.Text(text) | nodes.Members(text):
            return 2 + sum(1 if char.isprintable() else 4 for char in text)
        case nodes.Property(name):
            return 12 + len(name)
    return 3 if isinstance(node, nodes.Range | nodes.Named) else 6


def _escape_of(node: Node) -> str | None:
    """The escape that `node` spells out. Inside a set, its place begins with that of the set."""
    if not isinstance(where := node.where, Span) or isinstance(node, nodes.Mode):
        return None
    start = max(where.start, where.end - (2 if isinstance(node, CharClass) else 3))
    written = where.source.text[start : where.end]
    if written in _NEGATIONS:
        is_negation = isinstance(node, nodes.Complement) or (isinstance(node, nodes.Look) and node.negated)
        return None if is_negation else written.lower()
    return written if written in _ESCAPES else None
