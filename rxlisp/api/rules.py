"""A `.rx` file as a list of rules."""

from __future__ import annotations

import os
from collections.abc import Iterable

from ..language.modules import STD, STD_PATH
from ..language.survey import Survey
from ..syntax.files import decode, read_bytes
from ..tree.errors import PatternError
from ..tree.nodes import Tree
from .trees import expand, load_module


def load_rules(path: str | os.PathLike[str], names: Iterable[str] | None, *, binary: bool) -> dict[str, Tree]:
    if isinstance(names, (str, bytes)):
        raise TypeError(f"names must be a list of names, such as [{names!r}]")
    if names is None:
        label = os.fsdecode(path)
        survey = Survey(decode(read_bytes(STD_PATH if path == STD else label), label), binary)
        names = _unused_names(survey)
        if not survey.errors and not names:
            raise PatternError(f"{label} has no rules: no definition without parameters that no other uses")
        if not survey.errors and not survey.doubts:
            return {name: survey.trees[name] for name in names}
    # A survey also finds faults in what no rule uses, such as tests. This raises and warns as `load` does.
    module = load_module(path)
    return {name: expand(module.choose(name), binary=binary) for name in names}


def _unused_names(survey: Survey) -> list[str]:
    if not survey.module or not survey.uses:
        if survey.errors:
            raise survey.errors[0]
        return []
    faulty = bool(survey.errors)  # then a pattern may have no tree
    return [
        each.name
        for each in survey.outermost()
        if each.name in survey.trees or (faulty and not each.parameters)
    ]
