from collections.abc import Callable
from typing import Any

from .stages import Stages

INTERFACE: int
Pattern: type
Match: type

def set_up(
    pattern_class: type, match_class: type, timeout_class: type, checked_ends: Callable[..., Any], /
) -> None: ...
def allocate(kind: type, /) -> Any: ...
def make_pattern(stages: Stages, origin: object, /, *, holds_user_objects: bool = False) -> Any: ...
def read_common_regex(
    regex: str | bytes, flags: int, unicode_row: Callable[[str], str], /
) -> tuple[Any, int, tuple[str | None, ...], dict[str, int]] | None: ...
def build_record(layout: Any, string: Any, events: bytes, /) -> dict[str, Any]: ...
def describe(stages: Stages, wide: bool, /) -> dict[str, Any]: ...
def make_set_filter(patterns: tuple[Any, ...], /) -> tuple[object, int]: ...
def filter_set(filter: object, member: Any, text: Any, timeout: float | None, /) -> list[int]: ...
def search_lines(
    settings: tuple[Any, ...],
    host: object,
    source: int | Callable[[int], bytes],
    label: bytes,
    has_printed: bool,
    /,
) -> int: ...
def use_scans(name: str | None, /) -> str | None: ...
def search_files(
    settings: tuple[Any, ...],
    host: object,
    paths: tuple[str, ...],
    start: int,
    is_named: bool,
    output: int,
    has_printed: bool,
    /,
) -> tuple[int, bool]: ...
