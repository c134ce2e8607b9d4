"""In Ruby a call sets the captures that it passes through; ours drop them on return."""

from __future__ import annotations

from ...analysis.captures import captures, referenced
from ...tree.errors import Untranslatable
from ...tree.modes import Modes
from ...tree.nodes import Annotation, Atomic, Capture, Keep, Mode, Node, Recurse, Repeat, Seq
from ...tree.walking import fold, walk, walk_with_modes

_SAME_WAY_THROUGH = (Seq, Capture, Atomic, Mode, Annotation)


def telling_call(root: Node) -> Recurse | None:
    """A call whose captures could be seen. Those of a group that calls itself are overwritten as it ends."""
    calls = [node for node in walk(root) if isinstance(node, Recurse)]
    found, read = captures(root) if calls else {}, referenced(root)
    for group in dict.fromkeys(call.group for call in calls):
        body = found[group][0].body if group else root
        own = [call for call in calls if call.group == group]
        inside = sum(isinstance(node, Recurse) and node.group == group for node in walk(body))
        if group in read or inside < len(own) or any(isinstance(node, Capture | Keep) for node in walk(body)):
            return own[0]
    return None


def with_our_calls(root: Node) -> Node:
    """Moves each called capture to where it is last set, so that the other calls need to set nothing."""
    if not (call := telling_call(root)):
        return root
    order = [*captures(root)]
    spine = list(walk(root, lambda node: isinstance(node, _SAME_WAY_THROUGH)))
    moved: dict[int, Node] = {}  # by `id`
    for group in {node.group for node in walk(root) if isinstance(node, Recurse)}:
        capture = captures(root)[group][0] if group else None
        live = walk(
            root, lambda node: node is not capture and not (isinstance(node, Repeat) and node.max == 0)
        )
        setters = [
            node for node in live if node is capture or (isinstance(node, Recurse) and node.group == group)
        ]
        if capture is None or not setters or not any(node is setters[-1] for node in spine):
            raise _refusal(call)
        inner = list(walk(capture.body))
        if group in referenced(root) or any(
            isinstance(node, Capture | Keep) or (isinstance(node, Recurse) and node.group != group)
            for node in inner
        ):
            raise _refusal(call)
        if setters[-1] is not capture:
            moved |= {id(capture): setters[-1], id(setters[-1]): capture}
    result = fold(root, lambda node, children: moved.get(id(node)) or node.with_children(children))
    if [*captures(result)] != order or (moved and _modes_vary(root)):
        raise _refusal(call)
    return result


def _modes_vary(root: Node) -> bool:
    return (
        len({modes for node, modes in walk_with_modes(root, Modes()) if isinstance(node, Capture | Recurse)})
        > 1
    )


def _refusal(call: Recurse) -> Untranslatable:
    return Untranslatable(
        "this call cannot be translated: in Ruby it sets the captures of its group, and here no call does; "
        "if they do not matter, read the regex as pcre",
        call.where,
    )
