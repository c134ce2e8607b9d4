"""A replacement for the standard `re` module: `from rxlisp import re`.

The flags, `error` and `escape` are the standard module's own objects, so code may mix the two.
The types are in __init__.pyi.
"""

import re as _re
import sys as _sys
from re import ASCII, DEBUG, DOTALL, IGNORECASE, LOCALE, MULTILINE, UNICODE, VERBOSE, RegexFlag, error, escape

from ..api.classes import Match, Pattern
from ..tree.errors import warn as _warn
from . import _patterns
from ._patterns import _unpickle
from ._patterns import pattern_for as _compile

__all__ = list(_re.__all__)

A, I, L, M, S, U, X = ASCII, IGNORECASE, LOCALE, MULTILINE, DOTALL, UNICODE, VERBOSE  # noqa: E741
if _sys.version_info >= (3, 11):
    NOFLAG = _re.NOFLAG
if _sys.version_info >= (3, 13):
    PatternError = error


def compile(pattern, flags=0):
    """The `Pattern` of a regex."""
    return _compile(pattern, flags)


def match(pattern, string, flags=0):
    """The match at the start of `string`, or None."""
    return _compile(pattern, flags).match(string)


def fullmatch(pattern, string, flags=0):
    """The match of all of `string`, or None."""
    return _compile(pattern, flags).fullmatch(string)


def search(pattern, string, flags=0):
    """The first match in `string`, or None."""
    return _compile(pattern, flags).search(string)


def findall(pattern, string, flags=0):
    """The text of every match, or of its groups if the pattern has any."""
    return _compile(pattern, flags).findall(string)


def finditer(pattern, string, flags=0):
    """Every match, in order."""
    return _compile(pattern, flags).finditer(string)


def sub(pattern, repl, string, count=0, flags=0):
    """`string` with each match replaced by `repl`: a template, or a function of the match."""
    return _compile(pattern, flags).sub(repl, string, count)


def subn(pattern, repl, string, count=0, flags=0):
    """What `sub` gives, and the number of replacements."""
    return _compile(pattern, flags).subn(repl, string, count)


def split(pattern, string, maxsplit=0, flags=0):
    """The pieces of `string` between matches, with the text of each match's groups."""
    return _compile(pattern, flags).split(string, maxsplit)


def purge():
    """Forgets the compiled patterns. Call it after changing `RXLISP_BACKEND`."""
    _patterns.forget()


if _sys.version_info >= (3, 13):
    from ._positional import counting as _counting
    from ._positional import splitting as _splitting

    sub, subn, split = _counting(sub), _counting(subn), _splitting(split)
else:
    T = TEMPLATE = _re.TEMPLATE

    def template(pattern, flags=0):
        """Compiles a regex that has no repeats. Deprecated, as in `re`."""
        if _sys.version_info >= (3, 11):
            _warn(DeprecationWarning("The re.template() function is deprecated. Use re.compile()."))
        return _patterns.compile_afresh(pattern, int(flags | TEMPLATE))


def __getattr__(name):
    if name == "Scanner":
        from ._scanner import Scanner

        return Scanner
    # Libraries reach for `re._parser` and the like, and find this module when it is `sys.modules["re"]`.
    if name in vars(_re) and (name == "__version__" or not name.startswith("__")):
        return getattr(_re, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__():
    return [*globals(), "Scanner"]
