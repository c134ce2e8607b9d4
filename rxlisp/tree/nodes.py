"""The typed tree that every notation is read into and written from.

The tree keeps what was written; only the engine rewrites it. Nodes are never changed once built
(`Final` lets mypy enforce it), and compare by their fields, not by where they were written. They are
plain classes because dataclasses would double the start-up time of the command line.
"""

from __future__ import annotations

import sys

TYPE_CHECKING = False  # importing `typing` would take longer than all the rest of `rxlisp.re`
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any, ClassVar, Final, NoReturn

    from .places import Place


class Node:
    __slots__ = ("where",)
    __match_args__: ClassVar[tuple[str, ...]] = ()

    where: Place | None
    shortest = 0  # no match is shorter; may be too low, never too high. A node is nullable only if it is 0
    depth = 1

    def __init__(self, where: Place | None = None) -> None:
        self.where = where

    @property
    def children(self) -> tuple[Node, ...]:
        return ()

    def with_children(self, children: Sequence[Node]) -> Node:
        """The same node around other children."""
        return self

    def _fields(self) -> tuple[object, ...]:
        return tuple(getattr(self, name) for name in self.__match_args__)

    def _spelling(self) -> tuple[object, ...]:
        """The kinds and fields of the whole subtree in one flat tuple, which compares without recursion."""
        flat: list[object] = []
        pending: list[object] = [self]
        while pending:
            part = pending.pop()
            if isinstance(part, Node):
                flat.append(type(part))
                pending += part._fields()
            elif isinstance(part, tuple):
                flat.append(len(part))
                pending += part
            else:
                flat.append(part)
        return tuple(flat)

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and self._spelling() == other._spelling())

    def __hash__(self) -> int:
        return hash(self._spelling())

    def __repr__(self) -> str:
        texts = []
        pending: list[object] = [self]  # a `str` here is ready to print
        while pending:
            part = pending.pop()
            if isinstance(part, Node):
                opener, fields, closer = f"{type(part).__name__}(", part._fields(), ")"
            elif isinstance(part, tuple):
                opener, fields, closer = "(", part, ",)" if len(part) == 1 else ")"
            else:
                texts.append(str(part))
                continue
            inside = [each for f in fields for each in (", ", f if isinstance(f, (Node, tuple)) else repr(f))]
            pending += reversed([opener, *inside[1:], closer])
        return "".join(texts)


class Text(Node):
    """Exact characters. In a binary pattern each stands for the byte of that number."""

    __slots__ = ("text", "shortest")
    __match_args__ = ("text",)

    def __init__(self, text: str, where: Place | None = None) -> None:
        self.text: Final = text
        self.shortest = len(text)
        self.where = where


# One character. `classes.resolve` says which.


class CharClass(Node):
    __slots__ = ()
    shortest = 1


class Members(CharClass):
    """Any one of these characters."""

    __slots__ = __match_args__ = ("chars",)

    def __init__(self, chars: str, where: Place | None = None) -> None:
        self.chars: Final = chars
        self.where = where


class Range(CharClass):
    """A character from `first` to `last`, both included."""

    __slots__ = __match_args__ = ("first", "last")

    def __init__(self, first: str, last: str, where: Place | None = None) -> None:
        self.first: Final = first
        self.last: Final = last
        self.where = where


class Named(CharClass):
    """One of `classes.NAMES` (`digit`), or of `classes.LUA_NAMES` (`%d`)."""

    __slots__ = __match_args__ = ("name",)

    def __init__(self, name: str, where: Place | None = None) -> None:
        self.name: Final = name
        self.where = where


class Property(CharClass):
    """`(unicode name)`: a name that `properties.lookup` knows."""

    __slots__ = __match_args__ = ("name",)

    def __init__(self, name: str, where: Place | None = None) -> None:
        self.name: Final = name
        self.where = where


class HostClass(CharClass):
    """A character that the host's `test` accepts. It is given a `str` of length one."""

    __slots__ = __match_args__ = ("name", "test")

    def __init__(self, name: str, test: Callable[[str], object], where: Place | None = None) -> None:
        self.name: Final = name
        self.test: Final = test
        self.where = where


class SetOperation(CharClass):
    __slots__ = ("items", "depth")
    __match_args__ = ("items",)

    def __init__(self, items: Iterable[CharClass], where: Place | None = None) -> None:
        self.items: Final = tuple(items)
        depth = 0
        for item in self.items:
            if item.depth > depth:
                depth = item.depth
        self.depth = depth + 1
        self.where = where


class Union(SetOperation):
    """`(set s…)`"""

    __slots__ = ()


class Complement(SetOperation):
    """`(not s…)`: in none of the items."""

    __slots__ = ()


class Intersection(SetOperation):
    """`(and s…)`"""

    __slots__ = ()


class Difference(SetOperation):
    """`(minus s s…)`: in the first item and in no other."""

    __slots__ = ()


# Several patterns


class Seq(Node):
    __slots__ = ("items", "shortest", "depth")
    __match_args__ = ("items",)

    def __init__(self, items: Iterable[Node], where: Place | None = None) -> None:
        self.items: Final = tuple(items)
        shortest = depth = 0
        for item in self.items:
            shortest += item.shortest
            if item.depth > depth:
                depth = item.depth
        self.shortest = shortest
        self.depth = depth + 1
        self.where = where

    @property
    def children(self) -> tuple[Node, ...]:
        return self.items

    def with_children(self, children: Sequence[Node]) -> Node:
        return Seq(children, self.where)


class Alt(Node):
    """`(or x…)`. With `reset` it is `(branch-reset x…)`, whose items all number captures from one start."""

    __slots__ = ("items", "reset", "shortest", "depth")
    __match_args__ = ("items", "reset")

    def __init__(self, items: Iterable[Node], reset: bool = False, where: Place | None = None) -> None:
        self.items: Final = tuple(items)
        self.reset: Final = reset
        shortest, depth = self.items[0].shortest if self.items else 0, 0
        for item in self.items:  # twice as quick as `min` and `max`
            if item.shortest < shortest:
                shortest = item.shortest
            if item.depth > depth:
                depth = item.depth
        self.shortest = shortest
        self.depth = depth + 1
        self.where = where

    @property
    def children(self) -> tuple[Node, ...]:
        return self.items

    def with_children(self, children: Sequence[Node]) -> Node:
        return Alt(children, self.reset, self.where)


# One pattern inside. `body` is the last field of each.


class Wrapper(Node):
    __slots__ = ("body", "shortest", "depth")

    body: Node

    def _wrap(self, body: Node, shortest: int, where: Place | None) -> None:
        self.body = body
        self.shortest = shortest
        self.depth = body.depth + 1
        self.where = where

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.body,)

    def with_children(self, children: Sequence[Node]) -> Node:
        build: Callable[..., Node] = type(self)
        return build(*self._fields()[:-1], children[0], self.where)


class Repeat(Wrapper):
    """`max` of None is unbounded. A possessive repeat is a greedy one inside `Atomic`."""

    __slots__ = ("min", "max", "greedy")
    __match_args__ = ("min", "max", "greedy", "body")

    def __init__(
        self, min: int, max: int | None, greedy: bool, body: Node, where: Place | None = None
    ) -> None:
        self.min: Final = min
        self.max: Final = max
        self.greedy: Final = greedy
        self._wrap(body, min * body.shortest, where)


class Capture(Wrapper):
    """`index` counts from 1, left to right; only `branch-reset` gives one index to several captures."""

    __slots__ = ("index", "name")
    __match_args__ = ("index", "name", "body")

    def __init__(self, index: int, name: str | None, body: Node, where: Place | None = None) -> None:
        self.index: Final = index
        self.name: Final = name
        self._wrap(body, body.shortest, where)


class Look(Wrapper):
    """Lookahead or lookbehind.

    A lookbehind of fixed width steps back and matches forward, as in `re`; any other matches right to
    left. Under `js` semantics all match right to left. Under `pcre` semantics each top-level alternative
    in turn matches forward, from the farthest start to the nearest, and must end where the look began.
    Under `java` semantics the whole body does so, from the nearest start to the farthest.
    """

    __slots__ = ("behind", "negated")
    __match_args__ = ("behind", "negated", "body")

    def __init__(self, behind: bool, negated: bool, body: Node, where: Place | None = None) -> None:
        self.behind: Final = behind
        self.negated: Final = negated
        self._wrap(body, 0, where)


class Atomic(Wrapper):
    __slots__ = ()
    __match_args__ = ("body",)

    def __init__(self, body: Node, where: Place | None = None) -> None:
        self._wrap(body, body.shortest, where)


class Mode(Wrapper):
    """Sets one aspect of `modes.Modes` for its body."""

    __slots__ = ("aspect", "value")
    __match_args__ = ("aspect", "value", "body")

    def __init__(self, aspect: str, value: str, body: Node, where: Place | None = None) -> None:
        self.aspect: Final = aspect
        self.value: Final = value
        self._wrap(body, body.shortest, where)


class Annotation(Wrapper):
    """Says something to readers and tools, and matches just as its body does."""

    __slots__ = ()


class Use(Annotation):
    """The expansion of the definition or derived form `name`."""

    __slots__ = ("name",)
    __match_args__ = ("name", "body")

    def __init__(self, name: str, body: Node, where: Place | None = None) -> None:
        self.name: Final = name
        self._wrap(body, body.shortest, where)


class Subpattern(Annotation):
    """A use of a recursive definition, which a `Recurse` can enter. `group` is negative: it is no capture."""

    __slots__ = ("group", "name")
    __match_args__ = ("group", "name", "body")

    def __init__(self, group: int, name: str, body: Node, where: Place | None = None) -> None:
        self.group: Final = group
        self.name: Final = name
        self._wrap(body, body.shortest, where)


class Conversion(Annotation):
    """`(as int x…)`: in a record, the capture whose body this is gives a number. `to` is of `CONVERSIONS`."""

    __slots__ = ("to",)
    __match_args__ = ("to", "body")

    def __init__(self, to: str, body: Node, where: Place | None = None) -> None:
        self.to: Final = to
        self._wrap(body, body.shortest, where)


CONVERSIONS = {"int": int, "float": float}


class Noted(Annotation):
    """A piece of a regex and the comment written after it. A comment on its own has an empty body."""

    __slots__ = ("comment",)
    __match_args__ = ("comment", "body")

    def __init__(self, comment: str, body: Node, where: Place | None = None) -> None:
        self.comment: Final = comment
        self._wrap(body, body.shortest, where)


# Positions

POSITIONS = (
    "start",
    "end",
    "soft-end",
    "line-start",
    "line-end",
    "word-boundary",
    "not-word-boundary",
    "search-start",
)
EMPTY_TEXT_HAS_NON_BOUNDARY = sys.version_info >= (3, 14)  # as in the running Python's `re`


class Position(Node):
    """One of `POSITIONS`. As in `re` before Python 3.14, `not-word-boundary` fails on an empty text."""

    __slots__ = __match_args__ = ("kind",)

    def __init__(self, kind: str, where: Place | None = None) -> None:
        self.kind: Final = kind
        self.where = where


class Frontier(Node):
    """Lua's `%f[set]`: the next character is in `set` and the last is not. Both ends count as NUL."""

    __slots__ = ("set", "depth")
    __match_args__ = ("set",)

    def __init__(self, set: CharClass, where: Place | None = None) -> None:
        self.set: Final = set
        self.depth = set.depth + 1
        self.where = where


class Keep(Node):
    """`keep`, PCRE's `\\K`: the reported match starts here. Not allowed inside lookaround."""

    __slots__ = ()


# Beyond regular languages


class Reference(Node):
    """Refers to whichever of the captures `groups` matched last. `name` is None if written by number."""

    __slots__ = __match_args__ = ("groups", "name")

    def __init__(self, groups: tuple[int, ...], name: str | None = None, where: Place | None = None) -> None:
        self.groups: Final = groups
        self.name: Final = name
        self.where = where


class Backref(Reference):
    """The capture's text again. Inside that capture, its text from the iteration before."""

    __slots__ = ()


class IsSet(Reference):
    """A test for `If`: the capture has matched."""

    __slots__ = ()


class Recursing(Reference):
    """A test for `If`: the innermost `Recurse` under way entered one of `groups`; with none, any."""

    __slots__ = ()


class Recurse(Node):
    """Matches the first capture numbered `group` (0 is the whole pattern), in that capture's own modes.

    As in PCRE2, it can be backtracked into, and captures made inside are dropped on return. Entering a
    group where a call of it is already under way at the same position fails.

    A negative `group` is that of a `Subpattern`. Its captures start unset, and count in a record.
    """

    __slots__ = __match_args__ = ("group", "name")

    def __init__(self, group: int, name: str | None = None, where: Place | None = None) -> None:
        self.group: Final = group
        self.name: Final = name
        self.where = where


class If(Node):
    """`test` is an `IsSet`, a `Recursing` or a `Look`. An absent `no` is an empty `Seq`."""

    __slots__ = ("test", "yes", "no", "shortest", "depth")
    __match_args__ = ("test", "yes", "no")

    def __init__(self, test: Node, yes: Node, no: Node, where: Place | None = None) -> None:
        self.test: Final = test
        self.yes: Final = yes
        self.no: Final = no
        self.shortest = min(yes.shortest, no.shortest)
        self.depth = 1 + max(test.depth, yes.depth, no.depth)
        self.where = where

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.test, self.yes, self.no)

    def with_children(self, children: Sequence[Node]) -> Node:
        return If(children[0], children[1], children[2], self.where)


class Balanced(Node):
    """Lua's `%b`: from the character `open` to the `close` that balances it. Case is never folded."""

    __slots__ = __match_args__ = ("open", "close")
    shortest = 2

    def __init__(self, open: str, close: str, where: Place | None = None) -> None:
        self.open: Final = open
        self.close: Final = close
        self.where = where


class HostMatcher(Node):
    """`ends(text, position)` yields each end to try, best first."""

    __slots__ = __match_args__ = ("name", "ends")

    def __init__(
        self, name: str, ends: Callable[[Any, int], Iterable[int]], where: Place | None = None
    ) -> None:
        self.name: Final = name
        self.ends: Final = ends
        self.where = where


# Every kind of node. An analysis names each, so that mypy lists where a new kind must be handled:
#
#     match node := by_kind(node):
#         case Text(): ...
#         case _:
#             assert_never(node)
Kind = (
    Text | CharClass | Seq | Alt | Repeat | Capture | Look | Atomic | Mode | Annotation | Position | Frontier
    | Keep | Backref | IsSet | Recursing | Recurse | If | Balanced | HostMatcher
)  # fmt: skip


def by_kind(node: Node) -> Kind:
    """`node`, under a type that mypy can exhaust. The engine's own nodes are not of it."""
    return node  # type: ignore[return-value]


def assert_never(node: NoReturn) -> NoReturn:
    """A call that mypy accepts only if it cannot be reached. `typing` has one from Python 3.11."""
    raise AssertionError(f"no rule for a node of the kind {type(node).__name__}")


class Tree:
    """A whole pattern. `names[i]` is the name of capture `i + 1`; it is worked out if not given."""

    __slots__ = ("root", "names", "binary")

    def __init__(self, root: Node, binary: bool = False, names: Iterable[str | None] | None = None) -> None:
        self.root: Final = root
        self.binary: Final = binary
        self.names: Final = tuple(_capture_names(root) if names is None else names)


def _capture_names(root: Node) -> list[str | None]:
    found: dict[int, str | None] = {}
    pending = [root]
    while pending:
        node = pending.pop()
        pending.extend(reversed(node.children))
        if isinstance(node, Capture):
            found[node.index] = found.get(node.index) or node.name
    return [found.get(index) for index in range(1, max(found, default=0) + 1)]
