"""Simple patterns seen as runs of characters, which is enough to prove that one covers another."""

from __future__ import annotations

from functools import lru_cache
from math import inf
from typing import NamedTuple

from ...chars.charset import CharSet
from ...chars.folding import close
from ...tree.classes import resolve
from ...tree.modes import Modes, enter
from ...tree.nodes import Annotation, Capture, CharClass, Mode, Node, Repeat, Seq, Text

_LONGEST = 256  # comparing two patterns takes the product of their lengths


class Run(NamedTuple):
    chars: CharSet
    fewest: int = 1
    most: float = 1


Runs = tuple[Run, ...]


def runs_of(node: Node, modes: Modes) -> Runs | None:
    """The runs that match just the texts that `node` does, or None if it is not that simple."""
    match node:
        case Text(text) if len(text) <= _LONGEST and modes.fold != "locale":
            return tuple(_run_of(char, modes) for char in text)
        case CharClass():
            chars = resolve(node, modes)
            return None if chars is None else (Run(chars),)
        case Mode(aspect, value, body):
            return runs_of(body, enter(modes, aspect, value))
        case Annotation() | Capture():
            return runs_of(node.body, modes)
        case Repeat(fewest, most, _, body):
            chars = one_character(body, modes)
            return None if chars is None else (Run(chars, fewest, inf if most is None else most),)
        case Seq(items):
            found: list[Run] = []
            for item in items:
                if (runs := runs_of(item, modes)) is None or len(found) > _LONGEST:
                    return None
                found += runs
            return tuple(found)
    return None


@lru_cache(maxsize=4096)
def _run_of(char: str, modes: Modes) -> Run:
    chars = CharSet.of(char)
    return Run(close(chars, modes.fold) if modes.fold else chars)


def one_character(node: Node, modes: Modes) -> CharSet | None:
    """The characters that `node` matches, if it always matches exactly one."""
    runs = runs_of(node, modes)
    return runs[0].chars if runs and len(runs) == 1 and runs[0].fewest == runs[0].most == 1 else None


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
