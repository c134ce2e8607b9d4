"""The `%` notation that Lua and uLisp share."""

from __future__ import annotations

from ...tree.classes import LUA_NAMES, named_set
from . import class_spelling
from .leaves import Backreference
from .target import Target

SHORTHANDS = [
    each for name in LUA_NAMES for each in class_spelling.both_ways(name, named_set(name, unicode=False))
]

_LAST_REFERENCE = 9


def reference(node: Backreference, target: Target) -> str:
    if node.group > _LAST_REFERENCE:
        raise target.refusal(node, "backref", f"it refers only to captures 1 to {_LAST_REFERENCE}")
    return f"%{node.group}"


def frontier(chars: str) -> str:
    """`%f` needs brackets. What is special inside them is special outside too, or harmless alone."""
    return f"%f{chars}" if chars.startswith("[") else f"%f[{chars}]"
