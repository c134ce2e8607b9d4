"""What the command line asked of every section."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from .engines import Engine


@dataclass(frozen=True)
class Options:
    rebar: Path  # holds definitions/, haystacks/ and regexes/
    engines: list[Engine]  # re, rxlisp, then the peers
    filter: str
    seconds: float  # for each engine on each workload

    def wants(self, name: str) -> bool:
        return re.search(self.filter, name) is not None
