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
    from collections.abc import Callable, Coroutine, Generator, Iterator
    from typing import Any, TypeVar

    T = TypeVar("T")


def walk(root: Node) -> Iterator[Node]:
    """Every node, parents first and left to right, without recursion. It does not enter classes."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(node.children))


def walk_with_modes(root: Node, modes: Modes) -> Iterator[tuple[Node, Modes]]:
    """As `walk`, with the modes in force just outside each node."""
    pending = [(root, modes)]
    while pending:
        yield (entry := pending.pop())
        node, modes = entry
        if isinstance(node, Mode):
            modes = enter(modes, node.aspect, node.value)
        pending += [(child, modes) for child in reversed(node.children)]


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
