"""Walking a tree. Its depth is the user's choice, so nothing here uses Python's stack for it.

`walk` and `fold` serve most needs. Where the natural code is recursive, write it as coroutines: await each
recursive call through `deeper`, and start the first with `run`. No event loop is involved.

    async def size(node: Node) -> int:
        return 1 + sum([await deeper(size(child)) for child in node.children])

    run(size(root))
"""

from __future__ import annotations

from types import coroutine

from .modes import Modes, enter
from .nodes import Mode, Node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Coroutine, Generator, Iterator, Sequence
    from typing import Any, TypeVar

    T = TypeVar("T")


def walk(root: Node, enters: Callable[[Node], object] | None = None) -> Iterator[Node]:
    """Every node, parents first and left to right. It enters no class, and no node that `enters` rejects."""
    pending = [root]
    while pending:
        yield (node := pending.pop())
        if (children := node.children) and (enters is None or enters(node)):
            pending += children[::-1]


def walk_with_modes(
    root: Node, modes: Modes, children_of: Callable[[Node], Sequence[Node]] | None = None
) -> Iterator[tuple[Node, Modes]]:
    """As `walk`, with the modes in force just outside each node. `children_of` picks those to visit."""
    pending = [(root, modes)]
    while pending:
        yield (entry := pending.pop())
        node, modes = entry
        if children := node.children if children_of is None else children_of(node):
            modes = modes_inside(node, modes)
            pending += [(child, modes) for child in reversed(children)]


def modes_inside(node: Node, modes: Modes) -> Modes:
    return enter(modes, node.aspect, node.value) if isinstance(node, Mode) else modes


def flatten(root: Node, modes: Modes, opens: Callable[[Node], bool]) -> Iterator[tuple[Node, Modes]]:
    """The nodes left, in order and with their modes, once each that `opens` gives way to its children."""
    entries = walk_with_modes(root, modes, lambda node: node.children if opens(node) else ())
    return (entry for entry in entries if not opens(entry[0]))


def fold(root: Node, combine: Callable[[Node, list[T]], T]) -> T:
    """The value of `root`, where `combine` gives that of a node from those of its children."""
    values: list[T] = []
    pending = [(root, False)]
    while pending:
        node, opened = pending.pop()
        children = node.children
        if children and not opened:
            pending += [(node, True), *[(child, False) for child in reversed(children)]]
        else:
            first = len(values) - len(children)
            values[first:] = [combine(node, values[first:])]
    return values[0]


@coroutine
def deeper(call: Coroutine[Any, Any, T]) -> Generator[Any, Any, T]:
    """Awaiting this hands `call` to `run`, so the caller's frames leave the stack until it is done."""
    result: T = yield call
    return result


def run(call: Coroutine[Any, Any, T]) -> T:
    """The result of a coroutine that recurses through `deeper`. Exceptions pass up as in plain calls."""
    callers: list[Coroutine[Any, Any, Any]] = []
    result: Any = None
    error: BaseException | None = None
    while True:
        try:
            inner = call.send(result) if error is None else call.throw(error)
        except StopIteration as returned:
            result, error = returned.value, None
            if not callers:
                return result  # type: ignore[no-any-return]
            call = callers.pop()
        except BaseException as raised:
            error = None  # or it would be in a cycle with this frame
            if not callers:
                raise
            call, error = callers.pop(), raised
        else:
            callers.append(call)
            call, result, error = inner, None, None
