"""The search plan, which the extension makes, in words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..chars.charset import BYTES, CharSet
from ..tree.nodes import Tree
from .compile.listing import describe_char, describe_set
from .stages import Stages

_BUCKETS = 8


def describe(tree: Tree) -> list[str]:
    """The plan for Latin-1 text; or for wider text, if the pattern can match no other."""
    try:
        from . import _native
    except ImportError:
        return ["run the interpreter at each start: the C extension, which has the fast paths, is not built"]
    stages = Stages(tree)
    plan = _native.describe(stages, False)
    if plan["anchored"]:
        return [f"try only at the start of the {'search' if stages.core.has_search_start else 'text'}"]
    wide = not tree.binary and bool(plan["filter"]) and not _buckets(plan["filter"])
    return list(_steps(_native.describe(stages, True) if wide else plan, wide=wide))


def _steps(plan: dict[str, Any], *, wide: bool) -> Iterator[str]:
    if plan["shortest"] > 1:
        yield f"try only where {plan['shortest']} characters are left"
    if plan["reach"] is not None:
        yield f"try only within {plan['reach']} characters of the end"
    if plan["filter"]:
        ways = " or ".join("".join(map(_describe_column, columns)) for columns in _buckets(plan["filter"]))
        # Beyond Latin-1 a filter keeps only a hash of each character.
        sought = f"a likely stretch of {len(plan['filter']) // 256} characters" if wide else ways or "nothing"
        yield f"skip with vector instructions to {sought}{', then go back to the start' * bool(plan['lead'])}"
    elif plan["not_first"]:
        first = ~CharSet(plan["not_first"])
        yield f"skip to {describe_set(first if wide else first & BYTES)}"
    if plan["not_after"]:
        yield f"do not retry just after {describe_set(CharSet(plan['not_after']))}"
    if plan["classes"]:
        finds = "each match" if plan["exact"] else "each likely start"
        yield f"where that is faster, find {finds} with a lazy DFA over {plan['classes']} classes"
    else:
        yield "run the interpreter at each start"


def _buckets(table: bytes) -> list[list[CharSet]]:
    """For each bucket that can match, the characters that it allows at each offset."""
    rows = [table[start : start + 256] for start in range(0, len(table), 256)]
    buckets = [
        [CharSet.from_ranges((code, code) for code in range(256) if row[code] >> bucket & 1) for row in rows]
        for bucket in range(_BUCKETS)
    ]
    return [columns for columns in buckets if all(columns)]


def _describe_column(chars: CharSet) -> str:
    return describe_char(chr(chars.edges[0])) if len(chars) == 1 else describe_set(chars)
