"""The nodes of an adapted tree. Its leaves carry their own modes, so that it needs no `Mode` nodes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ...chars.charset import CharSet
from ...tree.classes import resolve
from ...tree.modes import Modes
from ...tree.nodes import (
    Alt,
    Atomic,
    Backref,
    CharClass,
    HostMatcher,
    Look,
    Named,
    Node,
    Position,
    Property,
    Repeat,
    Seq,
    SetOperation,
    Text,
)
from ...tree.places import Place

EMPTY = Seq(())
NEVER = Alt(())
NO_BOUNDARY = "no-word-boundary"  # an anchor like `not-word-boundary`, but it matches an empty text

_FOLLOW_THE_ALPHABET = frozenset(("digit", "word", "space", "alpha", "upper", "lower", "punct"))
_resolve = lru_cache(maxsize=1024)(resolve)


class Literal(Text):
    __slots__ = ("modes",)

    def __init__(self, text: str, modes: Modes, where: Place | None = None) -> None:
        super().__init__(text, where)
        self.modes = modes


class Chars(CharClass):
    """The class `written`. `set` is its characters, or None if the locale decides them."""

    __slots__ = ("written", "modes", "set")
    __match_args__ = ("written", "modes")

    def __init__(self, written: CharClass, modes: Modes) -> None:
        self.written = written
        self.modes = modes
        self.set = _resolve(written, modes)
        self.where = written.where

    def unicode_parts(self) -> list[Named | Property]:
        """The parts whose characters come from a version of Unicode."""
        wide = _FOLLOW_THE_ALPHABET if self.modes.alphabet == "unicode" else ()
        return [
            part
            for part in parts_of(self.written)
            if isinstance(part, Property) or (isinstance(part, Named) and part.name in wide)
        ]


class Anchor(Position):
    """`before` and `after` hold the character on that side, where the pattern is sure to match one."""

    __slots__ = ("modes", "word", "before", "after")

    def __init__(
        self, kind: str, modes: Modes, where: Place | None = None, word: CharClass | None = None
    ) -> None:
        super().__init__(kind, where)
        self.modes = modes
        self.word = Chars(word or Named("word" if self.is_boundary else "any", where), modes)
        self.before: CharSet | None = None
        self.after: CharSet | None = None

    @property
    def is_boundary(self) -> bool:
        return self.kind.endswith("word-boundary")

    def word_needed(self) -> tuple[bool, bool] | None:
        """If one side of a boundary is known: whether the other is behind, and whether it is in a word."""
        word = self.word.set
        for is_behind, known in ((True, self.after), (False, self.before)):
            if word is not None and known is not None and (known <= word or known.isdisjoint(word)):
                return is_behind, known.isdisjoint(word) == (self.kind == "word-boundary")
        return None


class Backreference(Backref):
    """A backreference to one capture, whose text is made of the characters `held`."""

    __slots__ = ("group", "modes", "held", "shortest")

    def __init__(self, group: int, source: Backref, modes: Modes, held: CharSet, shortest: int) -> None:
        super().__init__((group,), source.name, source.where)
        self.group = group
        self.modes = modes
        self.held = held
        self.shortest = shortest


class Builtin(HostMatcher):
    """An item that the target has ready made, such as `\\X`. Only its `name` and least width are known."""

    __slots__ = ("shortest",)

    def __init__(self, name: str, source: Node) -> None:
        super().__init__(name, lambda text, position: (), source.where)
        self.shortest = source.shortest


class OneWay(Atomic):
    """An atomic group whose body has been made to match in only one way, and so is written bare."""

    __slots__ = ()


def parts_of(written: CharClass) -> Iterator[CharClass]:
    """The classes that set operations combine into `written`."""
    pending = [written]
    while pending:
        if isinstance(part := pending.pop(), SetOperation):
            pending += reversed(part.items)
        else:
            yield part


def greedy(fewest: int, most: int | None, body: Node, where: Place | None = None) -> Repeat:
    return Repeat(fewest, most, greedy=True, body=body, where=where)


def ahead(body: Node, *, negated: bool = False) -> Look:
    return Look(behind=False, negated=negated, body=body)


def behind(body: Node, *, negated: bool = False, where: Place | None = None) -> Look:
    return Look(behind=True, negated=negated, body=body, where=where)


def sequence(items: Iterable[Node], where: Place | None = None) -> Node:
    """A `Seq` with no `Seq` directly inside, or its only item."""
    flat = [part for item in items for part in (item.items if isinstance(item, Seq) else (item,))]
    return flat[0] if len(flat) == 1 else Seq(flat, where)


def branches(node: Node) -> tuple[Node, ...]:
    return node.items if isinstance(node, Alt) and node.items and not node.reset else (node,)
