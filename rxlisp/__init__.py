"""Regular expressions as S-expressions: readable, safe and fast.

The names in `__all__`, `rxlisp.re`, `rxlisp.lisp.install` and `rxlisp.hy` are the public interface.
Every other module is private.
"""

from .tree.errors import MatchTimeout, PatternError, PatternWarning, Untranslatable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import lisp as lisp
    from . import re as re
    from .api.classes import Match, Pattern
    from .api.comparing import Undecided, compare
    from .api.environment import Environment, compile, dumps, load, loads
    from .api.growth import worst_case
    from .api.mismatch import Mismatch
    from .api.pattern_set import PatternSet
    from .api.sampling import samples
    from .api.translate import Regex, from_regex, to_regex

__version__ = "0.2.0"
__all__ = [
    "Environment",
    "Match",
    "MatchTimeout",
    "Mismatch",
    "Pattern",
    "PatternError",
    "PatternSet",
    "PatternWarning",
    "Regex",
    "Undecided",
    "Untranslatable",
    "compare",
    "compile",
    "dumps",
    "from_regex",
    "load",
    "loads",
    "samples",
    "to_regex",
    "worst_case",
]

# Each name is imported on first use, so that a program pays only for the parts that it needs.
_HOMES = {
    "Mismatch": "api.mismatch",
    **dict.fromkeys(("Environment", "compile", "dumps", "load", "loads"), "api.environment"),
    **dict.fromkeys(("Regex", "from_regex", "to_regex"), "api.translate"),
    **dict.fromkeys(("Match", "Pattern"), "api.classes"),
    **dict.fromkeys(("Undecided", "compare"), "api.comparing"),
    "samples": "api.sampling",
    "worst_case": "api.growth",
    "PatternSet": "api.pattern_set",
}
_SUBMODULES = ("lisp", "re")


def __getattr__(name: str) -> object:
    # `importlib` itself would take a millisecond to import.
    if name in _SUBMODULES:
        return __import__(name, globals(), level=1)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(__import__(_HOMES[name], globals(), fromlist=[name], level=1), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, *_SUBMODULES, "__version__"]
