"""The engine's own nodes: a tree with its modes worked in, so that each node has one meaning.

A core tree also keeps these nodes of the written tree: Text, Seq, Alt, Capture, Atomic, If, IsSet,
Recursing, Recurse, Keep, Balanced, HostMatcher, and Position for `start`, `end`, `soft-end` and
`search-start`. native/plan/load.c reads these classes by their names and fields.
"""

from __future__ import annotations

from functools import lru_cache

from ...chars import folding
from ...chars.charset import CharSet
from ...tree.nodes import Node, Text, Wrapper

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Final

    from ...tree.nodes import Tree
    from ...tree.places import Place


class OneOf(Node):
    __slots__ = __match_args__ = ("chars",)
    shortest = 1

    def __init__(self, chars: CharSet, where: Place | None = None) -> None:
        self.chars: Final = chars
        self.where = where


class Predicate(Node):
    """One character that only a call can judge."""

    __slots__ = __match_args__ = ("test",)
    shortest = 1

    def __init__(self, test: Callable[[str], object], where: Place | None = None) -> None:
        self.test: Final = test
        self.where = where


class CharLookaround(Node):
    """Lookaround at a single character."""

    __slots__ = __match_args__ = ("chars", "behind", "wanted")

    def __init__(self, chars: CharSet, behind: bool, wanted: bool, where: Place | None = None) -> None:
        self.chars: Final = chars
        self.behind: Final = behind
        self.wanted: Final = wanted
        self.where = where


class Boundary(Node):
    __slots__ = __match_args__ = ("chars", "wanted")

    def __init__(self, chars: CharSet, wanted: bool, where: Place | None = None) -> None:
        self.chars: Final = chars
        self.wanted: Final = wanted
        self.where = where


class Backreference(Node):
    """A backreference. If `lenient`, an unset capture matches nothing instead of failing."""

    __slots__ = __match_args__ = ("groups", "fold", "lenient")

    def __init__(
        self, groups: tuple[int, ...], fold: str | None, lenient: bool, where: Place | None = None
    ) -> None:
        self.groups: Final = groups
        self.fold: Final = fold
        self.lenient: Final = lenient
        self.where = where

    @property
    def table(self) -> dict[int, int] | str | None:
        """The fold as the `backref` instruction takes it."""
        return self.fold if self.fold is None or self.fold == "locale" else folding.backref_table(self.fold)


class Loop(Wrapper):
    """A repeat, with its `Modes.semantics` as `rule`."""

    __slots__ = ("min", "max", "greedy", "rule")
    __match_args__ = ("min", "max", "greedy", "rule", "body")

    def __init__(
        self, min: int, max: int | None, greedy: bool, rule: str, body: Node, where: Place | None = None
    ) -> None:
        self.min: Final = min
        self.max: Final = max
        self.greedy: Final = greedy
        self.rule: Final = rule
        self.body, self.where = body, where
        self.shortest, self.depth = min * body.shortest, body.depth + 1


class Lookaround(Wrapper):
    """Lookaround: the body is matched from here, right to left if `backward`."""

    __slots__ = ("backward", "wanted")
    __match_args__ = ("backward", "wanted", "body")

    def __init__(self, backward: bool, wanted: bool, body: Node, where: Place | None = None) -> None:
        self.backward: Final = backward
        self.wanted: Final = wanted
        self._wrap(body, 0, where)


class ForwardLookbehind(Wrapper):
    """Steps back `fewest` to `most` characters and matches the body up to here. Only inside `Lookaround`."""

    __slots__ = ("fewest", "most", "farthest_first")
    __match_args__ = ("fewest", "most", "farthest_first", "body")

    def __init__(
        self, fewest: int, most: int | None, farthest_first: bool, body: Node, where: Place | None = None
    ) -> None:
        self.fewest: Final = fewest
        self.most: Final = most
        self.farthest_first: Final = farthest_first
        self._wrap(body, 0, where)


# Only instrumenting.py makes the next three. They change no match, and write to the search's trail.


class Logged(Wrapper):
    """Adds the events `tag` and `tag + 1` to the history, before and after its body."""

    __slots__ = ("tag",)
    __match_args__ = ("tag", "body")

    def __init__(self, tag: int, body: Node) -> None:
        self.tag: Final = tag
        self._wrap(body, body.shortest, None)


class Expect(Node):
    """Notes that `tag` could come here. Inside lookaround it does nothing."""

    __slots__ = __match_args__ = ("tag",)

    def __init__(self, tag: int) -> None:
        self.tag: Final = tag
        self.where = None


class Hushed(Wrapper):
    """No `Expect` in the body counts until that has taken a character. `name` stands for them all."""

    __slots__ = ("name",)
    __match_args__ = ("name", "body")

    def __init__(self, name: str, body: Node) -> None:
        self.name: Final = name
        self._wrap(body, body.shortest, None)


class Core:
    """A whole core tree, with the facts that were gathered while it was made."""

    __slots__ = (
        "root",
        "tree",
        "references",
        "recursive",
        "calls_host",
        "subroutines",
        "keeps",
        "logs",
        "has_search_start",
        "reach",
    )

    def __init__(
        self, root: Node, tree: Tree, references: set[tuple[int, ...]], recursive: bool, calls_host: bool
    ) -> None:
        self.root = root
        self.tree: Final = tree
        self.references: Final = references  # the `groups` of every backreference and conditional
        self.recursive: Final = recursive
        self.calls_host: Final = calls_host
        self.subroutines: dict[int, Node] | None = None  # what a `Recurse` enters, if that is no capture
        self.keeps = False  # whether a match keeps where it began: after a `Keep`, or for `search-start`
        self.logs = self.has_search_start = False  # whether it has a `Logged`, and a `search-start`
        self.reach: int | None = 0  # see `search_start_reach`


def single_character(node: Node) -> CharSet | None:
    """The set of a node that takes exactly one character and does nothing else."""
    if isinstance(node, OneOf):
        return node.chars
    if isinstance(node, Text) and node.shortest == 1:
        return set_of_char(node.text)
    return None


set_of_char = lru_cache(maxsize=4096)(CharSet.of)
