"""Loading the C extension."""

from __future__ import annotations

import warnings
from typing import Any

from ..tree.errors import MatchTimeout
from .compile.instructions import INSTRUCTIONS
from .hosts import checked_ends


def load(pattern_class: type, match_class: type) -> Any:
    """The extension, with its types derived from these classes; None if it cannot be used."""
    try:
        from . import _native
    except ImportError:
        return None
    if _native.instructions() != {name: entry[0] for name, entry in INSTRUCTIONS.items()}:
        warnings.warn("the C extension of rxlisp is out of date; reinstall it", RuntimeWarning, stacklevel=2)
        return None
    _native.set_up(pattern_class, match_class, MatchTimeout, checked_ends)
    return _native
