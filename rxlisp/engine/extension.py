"""Loading the C extension."""

from __future__ import annotations

from ..tree.errors import MatchTimeout, warn
from .hosts import checked_ends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

INTERFACE = 5  # as in native/binding/module.c; it changes with what either side expects of the other


def load(pattern_class: type, match_class: type) -> Any:
    """The extension, with its types derived from these classes; None if it cannot be used."""
    try:
        from . import _native
    except ImportError:
        return None
    if getattr(_native, "INTERFACE", None) != INTERFACE:
        warn(RuntimeWarning("the C extension of rxlisp is out of date; reinstall it"))
        return None
    _native.set_up(pattern_class, match_class, MatchTimeout, checked_ends)
    return _native
