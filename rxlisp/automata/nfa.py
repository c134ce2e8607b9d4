"""The Thompson NFA of a pattern, with its counted repeats written out.

What an NFA cannot say is replaced by something that matches at least as much. Such an NFA is not `exact`.
"""

from __future__ import annotations

from typing import NamedTuple

from ..chars.charset import EVERYTHING, CharSet
from ..engine.compile import core
from ..engine.compile.lowering import lower
from ..tree import nodes
from ..tree.nodes import Node, Tree
from ..tree.walking import fold

Assertion = nodes.Position | core.CharLookaround | core.Boundary

_MOST_WRITTEN_OUT = 2000  # the size of one counted repeat


class State(NamedTuple):
    """Moves to each of `targets`, the preferred first, on a character of a set, an assertion or nothing."""

    condition: CharSet | Assertion | None
    targets: tuple[int, ...]


class Nfa(NamedTuple):
    states: dict[int, State]
    start: int
    accept: int
    exact: bool


class _Fragment(NamedTuple):
    """Each target counts from its own state, so fragments join as lists do. The exit is just past the end."""

    states: list[State]
    size: int = 1
    exact: bool = True


def nfa_of(tree: Tree) -> Nfa:
    whole = fold(lower(tree).root, _fragment)
    states = dict(enumerate([*whole.states, State(None, ())], 1))
    jumps: dict[int, int] = {}  # all lead forward
    for number, (condition, targets) in reversed(states.items()):
        if condition is None and len(targets) == 1:
            jumps[number] = jumps.get(number + targets[0], number + targets[0])
    linked = {
        number: State(condition, tuple(jumps.get(number + step, number + step) for step in targets))
        for number, (condition, targets) in states.items()
        if number not in jumps
    }
    return Nfa(linked, start=jumps.get(1, 1), accept=len(states), exact=whole.exact)


def _fragment(node: Node, parts: list[_Fragment]) -> _Fragment:
    match node:
        case nodes.Text(text):
            return _Fragment([State(core.set_of_char(char), (1,)) for char in text], max(1, len(text)))
        case core.OneOf(chars):
            return _Fragment([State(chars, (1,))])
        case nodes.Position() | core.CharLookaround() | core.Boundary():
            return _Fragment([State(node, (1,))])
        case nodes.Seq():
            return _joined([state for part in parts for state in part.states], parts)
        case nodes.Alt():
            return _alternation(parts)
        case nodes.Capture():
            return parts[0]
        case core.Loop():
            return _loop(node, parts[0])
        case nodes.Atomic():
            wider = parts[0]
        case nodes.If():
            wider = _alternation(parts[1:])
        case core.Lookaround() | core.ForwardLookbehind() | nodes.IsSet() | nodes.Recursing() | nodes.Keep():
            wider = _Fragment([])
        case core.Predicate():
            wider = _Fragment([State(EVERYTHING, (1,))])
        case core.Backreference() | nodes.Recurse() | nodes.Balanced() | nodes.HostMatcher():
            wider = _Fragment([State(None, (2,)), State(EVERYTHING, (1,)), State(None, (-1, 1))], size=2)
        case _:
            raise TypeError(f"{type(node).__name__} is not a core node")
    return wider._replace(exact=False)


def _joined(states: list[State], parts: list[_Fragment]) -> _Fragment:
    return _Fragment(states, 1 + sum(part.size for part in parts), all(part.exact for part in parts))


def _alternation(parts: list[_Fragment]) -> _Fragment:
    states: list[State] = []
    end = sum(len(part.states) + 2 for part in parts) - 2
    for part in parts[:-1]:
        states += [State(None, (1, len(part.states) + 2)), *part.states]
        states.append(State(None, (end - len(states),)))
    return _joined(states + (parts[-1].states if parts else [State(None, ())]), parts)


def _loop(loop: core.Loop, body: _Fragment) -> _Fragment:
    def split(again: int, onward: int) -> State:
        return State(None, (again, onward) if loop.greedy else (onward, again))

    fewest, most, length = loop.min, loop.max, len(body.states)
    # The rules for an empty iteration decide between ends in ways of their own.
    exact = body.exact and (loop.body.shortest > 0 or (most == 1 and loop.rule != "js"))
    if max(fewest, most or 0) > max(1, _MOST_WRITTEN_OUT // body.size):
        fewest, most, exact = min(fewest, max(1, _MOST_WRITTEN_OUT // body.size)), None, False
    states = body.states * fewest
    if most is None:
        states += [] if fewest else [State(None, (length + 1,)), *body.states]
        states.append(split(-length, 1))
    else:
        for left in range(most - fewest, 0, -1):
            states += [split(1, left * (length + 1)), *body.states]
    return _Fragment(states, max(1, fewest, most or 0) * (body.size + 1), exact)
