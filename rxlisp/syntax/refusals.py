"""How the limits on a pattern's size are worded, and where errors go."""

from __future__ import annotations

from collections.abc import Callable

from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH, MAX_FILE_BYTES, MAX_NODES

TOO_DEEP = f"the pattern is nested too deeply: the limit is {MAX_DEPTH} levels"
TOO_MANY = f"the pattern is too large: the limit is {MAX_NODES:,} nodes"
TOO_LONG = f"the pattern is too large: the limit is {MAX_FILE_BYTES >> 20} MB of text"

# Expansion may leave a pattern deeper than the limit, and its pickle must load all the same.
STORED_DEPTH = 10 * MAX_DEPTH

# Is given each error that reading could go on from. `stop` ends at the first; `list.append` collects them.
Report = Callable[[PatternError], None]


def stop(error: PatternError) -> None:
    raise error
