"""What scripts/repertoire_table.py has stored for the running Python, since finding it takes milliseconds."""

import os
import sys
from functools import cache
from io import FileIO

# A Python keeps one version of Unicode through all its bug-fix releases, and asking `unicodedata` which
# would take longer than reading the table.
TABLE = os.path.join(os.path.dirname(__file__), f"{sys.implementation.cache_tag}.txt")


def stored_text(name: str) -> str | None:
    """A row of the table. It is UTF-8 in hex, which is read several times faster than a list of numbers."""
    table, label = _table(), f"\n{name} ".encode()
    if (start := table.find(label)) < 0:
        return None
    return bytes.fromhex(table[start + len(label) : table.index(b"\n", start + 1)].decode()).decode()


@cache
def _table() -> bytes:
    try:
        with FileIO(TABLE) as table:  # `open` is gone by the time of a `__del__` at exit
            return table.readall()
    except OSError:
        return b""
