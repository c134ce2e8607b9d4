"""Translation between patterns and the regexes of each dialect."""

from __future__ import annotations

from typing import Any, NamedTuple

from .. import dialects


class Regex(NamedTuple):
    """A regex, and the flags to compile it with. `source` is `bytes` for a binary pattern."""

    source: Any
    flags: str


def from_regex(regex: str | bytes, dialect: str = "python", flags: str = "", *, short: bool = False) -> Any:
    """The pattern that `regex` means in `dialect`, as nested lists.

    `flags` are the letters that the dialect's users write, such as "im". With `short`, repeats are written
    as `(+ x)` in place of `(repeat 1 nil t x)`. The form of a `bytes` regex is for `compile(…, binary=True)`.
    """
    from ..language.unparse import to_form

    return to_form(dialects.read(regex, dialect, flags), short)


def to_regex(pattern: Any, dialect: str = "python", *, binary: bool = False, captures: bool = True) -> Regex:
    """A regex that finds the same matches and captures in `dialect`'s own engine.

    `pattern` is a `Pattern`, or anything that `compile` takes. Raises `Untranslatable` if there is none.
    With `captures=False`, each capture that nothing in the pattern refers to is dropped.
    """
    from .trees import to_tree

    return Regex(*dialects.write(to_tree(pattern, binary=binary), dialect, captures=captures))


# A pickle names a function by its module, and only the public one is sure to stay.
from_regex.__module__ = to_regex.__module__ = Regex.__module__ = "rxlisp"
