"""The test that ties a translated pattern to its regex."""

from __future__ import annotations

from ..api.sampling import samples_of
from ..syntax.strings import quote
from ..tree.nodes import Tree
from ..tree.places import Source
from .format import format_source

_EXAMPLES = 3
_LONGEST_EXAMPLE = 200


def pinning_test(tree: Tree, regex: str, dialect: str, flags: str) -> str:
    """`tree` is what the regex was read as."""
    checks = [f"(same-as (regex {dialect} {quote(regex)} {flags and quote(flags)}))"]
    for kind in ("matches", "rejects"):
        texts = samples_of(tree, _EXAMPLES, rejected=kind == "rejects")
        if quoted := [quote(text) for text in texts if len(text) <= _LONGEST_EXAMPLE]:
            checks.append(f"({kind} {' '.join(quoted)})")
    return format_source(Source("<test>", "\n".join(["(test main", *checks]) + ")")).rstrip("\n")
