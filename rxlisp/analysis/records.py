"""The shape of a record: which names each capture holds, which of them can repeat, and what is converted."""

from __future__ import annotations

from collections.abc import Iterator

from ..tree import nodes
from ..tree.nodes import Capture, Conversion, Node, Subpattern, assert_never, by_kind
from ..tree.walking import fold, walk

MANY = 2
Counts = dict[str, int]  # how often each name can match, up to MANY, in the order of writing


class Shapes:
    """`top` has the fields of the whole record, and `inside` those of each named capture, by its `id`."""

    def __init__(self, root: Node) -> None:
        self.inside: dict[int, Counts] = {}
        self._called: dict[int, Counts] = {}
        self._settled = False
        while not self._settled:  # counts only grow, and stop at MANY
            self._settled = True
            self.top = fold(root, self._counts)

    def _counts(self, node: Node, inner: list[Counts]) -> Counts:
        """It may use up the dicts in `inner`."""
        match node := by_kind(node):
            case Capture(_, str(name)):
                self.inside[id(node)] = inner[0]
                return {name: 1}
            case Subpattern(group):
                self._settled &= self._called.get(group, {}) == inner[0]
                self._called[group] = dict(inner[0])
                return inner[0]
            case nodes.Recurse(group):  # `recurse` drops its captures, and is not among those called
                return dict(self._called.get(group, {}))
            case nodes.Seq():
                return _merged(inner, exclusive=False)
            case nodes.Alt():
                return _merged(inner, exclusive=True)
            case nodes.If():
                return _merged([inner[0], _merged(inner[1:], exclusive=True)], exclusive=False)
            case nodes.Repeat(_, most):
                return inner[0] if most == 1 else dict.fromkeys(inner[0], 0 if most == 0 else MANY)
            case Capture() | nodes.Look() | nodes.Atomic() | nodes.Mode() | nodes.Annotation():
                return inner[0]
            case nodes.Text() | nodes.CharClass() | nodes.Position() | nodes.Frontier() | nodes.Keep():
                return {}
            case nodes.Backref() | nodes.IsSet() | nodes.Recursing() | nodes.Balanced() | nodes.HostMatcher():
                return {}
            case _:
                assert_never(node)


def _merged(parts: list[Counts], *, exclusive: bool) -> Counts:
    whole = parts[0] if parts else {}
    for part in parts[1:]:
        for name, count in part.items():
            known = whole.get(name, 0)
            whole[name] = max(known, count) if exclusive else min(known + count, MANY)
    return whole


def passes_whole_text(node: Node) -> bool:
    """Whether whichever child of `node` matches takes all that `node` takes."""
    if isinstance(node, nodes.Seq):
        return len(node.items) == 1
    if isinstance(node, Capture):
        return node.name is None
    return isinstance(node, (nodes.Alt, nodes.If, nodes.Atomic, nodes.Mode, nodes.Annotation))


def sure_conversion(capture: Capture) -> Conversion | None:
    """The conversion that every match of the capture gets."""
    node = capture.body
    while not isinstance(node, Conversion) and passes_whole_text(node) and len(node.children) == 1:
        node = node.children[0]
    return node if isinstance(node, Conversion) else None


def conversions_of(body: Node, subpatterns: dict[int, Subpattern]) -> Iterator[Conversion]:
    """Those that can apply to all the text of `body`."""
    pending, called = [body], set[int]()
    while pending:
        for node in walk(
            pending.pop(), lambda node: passes_whole_text(node) and type(node) is not Conversion
        ):
            if isinstance(node, Conversion):
                yield node
            elif isinstance(node, nodes.Recurse) and node.group in subpatterns.keys() - called:
                called.add(node.group)
                pending.append(subpatterns[node.group])
