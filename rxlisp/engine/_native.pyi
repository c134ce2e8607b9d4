from collections.abc import Callable
from typing import Any

from .stages import Stages

INTERFACE: int

def set_up(
    pattern_class: type, match_class: type, timeout_class: type, checked_ends: Callable[..., Any], /
) -> None: ...
def describe(stages: Stages, wide: bool, /) -> dict[str, Any]: ...
def use_scans(name: str | None, /) -> str | None: ...
