"""In Ruby a call sets the captures that it passes through; ours drop them on return."""

from __future__ import annotations

from ...analysis.captures import captures, referenced
from ...tree.errors import Untranslatable
from ...tree.modes import Modes
from ...tree.nodes import Annotation, Atomic, Capture, Keep, Mode, Node, Recurse, Repeat, Seq
from ...tree.walking import fold, walk, walk_with_modes
from ..writing.subpatterns import AddedGroup

_SAME_WAY_THROUGH = (Seq, Capture, Atomic, Mode, Annotation)


def telling_call(root: Node) -> Recurse | None:
    """A call whose captures could be seen. Those of a group that calls itself are overwritten as it ends."""
    calls = [node for node in walk(root) if isinstance(node, Recurse)]
    found, read = captures(root) if calls else {}, referenced(root)
    for group in dict.fromkeys(call.group for call in calls):
        body = found[group][0].body if group else root
        own = [call for call in calls if call.group == group]
        inside = sum(isinstance(node, Recurse) and node.group == group for node in walk(body))
        shows = inside < len(own) and not (group and isinstance(found[group][0], AddedGroup))
        if group in read or shows or any(isinstance(node, Capture | Keep) for node in walk(body)):
            return own[0]
    return None


def with_our_calls(root: Node) -> Node:
    """Swaps each called capture with the call that sets it last, so that no call needs to set anything."""
    if not (telling := telling_call(root)):
        return root
    found, read = captures(root), referenced(root)
    always_run = {id(node) for node in walk(root, lambda node: isinstance(node, _SAME_WAY_THROUGH))}
    entries = [entry for entry in walk_with_modes(root, Modes()) if isinstance(entry[0], Capture | Recurse)]
    swaps: dict[int, Node] = {}  # by `id`
    for group in {node.group for node, _ in entries if isinstance(node, Recurse)}:
        if not group or group in read:
            raise _refusal(telling)
        (capture,) = found[group]
        last = _last_to_set(capture, root)
        if id(last) not in always_run or any(_sets_another(node, group) for node in walk(capture.body)):
            raise _refusal(telling)
        if last is not capture:
            swaps |= {id(capture): last, id(last): capture}
    result = fold(root, lambda node, children: swaps.get(id(node)) or node.with_children(children))
    if [*captures(result)] != [*found] or len({modes for node, modes in entries if id(node) in swaps}) > 1:
        raise _refusal(telling)
    return result


def _last_to_set(capture: Capture, root: Node) -> Node:
    live = walk(root, lambda node: node is not capture and not (isinstance(node, Repeat) and node.max == 0))
    setters = [
        node
        for node in live
        if node is capture or (isinstance(node, Recurse) and node.group == capture.index)
    ]
    return setters[-1] if setters else capture


def _sets_another(node: Node, group: int) -> bool:
    return isinstance(node, Capture | Keep) or (isinstance(node, Recurse) and node.group != group)


def _refusal(call: Recurse) -> Untranslatable:
    return Untranslatable(
        "this call cannot be translated: in Ruby it sets the captures of its group, and here no call does; "
        "if they do not matter, read the regex as pcre",
        call.where,
    )
