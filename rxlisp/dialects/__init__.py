"""Regex text to a tree and back. Each dialect is a package with a `reader` and a `writer`."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

from ..tree.errors import PatternError
from ..tree.nodes import Tree

DIALECTS = ("python", "pcre", "js", "lua", "ulisp")


def read(regex: str | bytes, dialect: str, flags: str = "") -> Tree:
    """The tree of a regex. `flags` are the letters that the dialect's users write."""
    if not isinstance(regex, (str, bytes)):
        raise TypeError(f"a regex must be str or bytes, not {type(regex).__name__}")
    if not isinstance(flags, str):
        raise TypeError(f"flags must be letters such as 'im', not {type(flags).__name__}")
    tree: Tree = _part(dialect, "reader").read(regex, flags)
    return tree


def write(tree: Tree, dialect: str) -> tuple[str | bytes, str]:
    """The source and the flags of a regex that means just what `tree` does."""
    written: tuple[str | bytes, str] = _part(dialect, "writer").write(tree)
    return written


def _part(dialect: str, name: str) -> ModuleType:
    if dialect not in DIALECTS:
        raise PatternError(f"unknown dialect {dialect!r}; the dialects are {', '.join(DIALECTS)}")
    return import_module(f"{__name__}.{dialect}.{name}")
