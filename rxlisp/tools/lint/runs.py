"""Simple patterns seen as runs of characters, which is enough to prove that one covers another."""

from __future__ import annotations

from functools import lru_cache
from math import inf
from typing import NamedTuple

from ...analysis.first import in_any_case
from ...chars.charset import CharSet
from ...tree.classes import resolve
from ...tree.modes import Modes
from ...tree.nodes import Annotation, Capture, CharClass, Mode, Node, Repeat, Seq, Text
from ...tree.walking import flatten

_LONGEST = 256  # comparing two patterns takes the product of their lengths


class Run(NamedTuple):
    chars: CharSet
    fewest: int = 1
    most: float = 1


Runs = tuple[Run, ...]


def runs_of(node: Node, modes: Modes) -> Runs | None:
    """The runs that match just the texts that `node` does, or None if it is not that simple."""
    found: list[Run] = []
    for step, inner in flatten(node, modes, _is_plain):
        if isinstance(step, Repeat):
            chars = one_character(step.body, inner)
            runs = None if chars is None else [Run(chars, step.min, inf if step.max is None else step.max)]
        else:
            runs = _runs_of_leaf(step, inner)
        if runs is None or len(found) > _LONGEST:
            return None
        found += runs
    return tuple(found)


def _is_plain(node: Node) -> bool:
    return isinstance(node, Seq | Annotation | Capture | Mode)


def _runs_of_leaf(node: Node, modes: Modes) -> list[Run] | None:
    if isinstance(node, Text) and len(node.text) <= _LONGEST and modes.fold != "locale":
        return [_run_of(char, modes) for char in node.text]
    chars = resolve(node, modes) if isinstance(node, CharClass) else None
    return None if chars is None else [Run(chars)]


@lru_cache(maxsize=4096)
def _run_of(char: str, modes: Modes) -> Run:
    return Run(in_any_case(CharSet.of(char), modes))


def one_character(node: Node, modes: Modes) -> CharSet | None:
    """The characters that `node` matches, if it always matches exactly one."""
    if node.shortest != 1:
        return None
    steps = flatten(node, modes, lambda n: _is_plain(n) or (isinstance(n, Repeat) and n.min == n.max == 1))
    runs = [_runs_of_leaf(*step) for step in steps]
    return None if None in runs else next(each[0].chars for each in runs if each)


def covered_lengths(wide: Runs, narrow: Runs) -> set[int]:
    """Each `n` for which `wide` matches all that `narrow[:n]` does. It may miss some, and invents none."""
    reached = {0}
    for run in wide:
        reached = {end for start in reached for end in _absorbed(run, narrow, start)}
        if not reached:
            break
    return reached


def _absorbed(run: Run, narrow: Runs, start: int) -> list[int]:
    ends = [start] if run.fewest == 0 else []
    fewest, most = 0, 0.0
    for end in range(start, len(narrow)):
        fewest, most = fewest + narrow[end].fewest, most + narrow[end].most
        if most > run.most or not narrow[end].chars <= run.chars:
            break
        if fewest >= run.fewest:
            ends.append(end + 1)
    return ends
