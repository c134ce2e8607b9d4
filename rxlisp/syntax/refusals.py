"""The words of refusals that several stages give, and where errors go."""

from __future__ import annotations

from collections.abc import Callable

from ..tree.errors import PatternError
from ..tree.limits import MAX_DEPTH, MAX_FILE_BYTES, MAX_NODES
from .strings import quote

TOO_DEEP = f"the pattern is nested too deeply: the limit is {MAX_DEPTH} levels"
TOO_MANY = f"the pattern is too large: the limit is {MAX_NODES:,} nodes"
TOO_LONG = f"the pattern is too large: the limit is {MAX_FILE_BYTES >> 20} MB of text"

RX_HEADS = ("rx", "rx-to-string")
CONVERT_RX = "this is Emacs's rx, convert it with: rxlisp from-regex --dialect rx 'FORM'"

# Expansion may leave a pattern deeper than the limit, and its pickle must load all the same.
STORED_DEPTH = 10 * MAX_DEPTH

# Is given each error that reading could go on from. `stop` ends at the first; `list.append` collects them.
Report = Callable[[PatternError], None]

_CHARACTER_NAMES = {"space": " ", "newline": "\n", "tab": "\t", "return": "\r"}
_CHARACTER_ESCAPES = {"s": " ", "n": "\n", "t": "\t", "r": "\r", "f": "\f", "v": "\v"}


def character_fix(token: str) -> str | None:
    """What to write for a character of Emacs, such as `?a`, or of Scheme or Common Lisp, such as `#\\a`."""
    if token.startswith("#\\"):
        char = _CHARACTER_NAMES.get(token[2:].lower(), token[2:])
    elif token.startswith("?\\"):
        char = _CHARACTER_ESCAPES.get(token[2:], "" if token[2:].isalnum() else token[2:])
    elif len(token) == 2 and token[0] == "?":
        char = token[1]
    else:
        return None
    shown = quote(char if len(char) == 1 else "a")
    return f"a character is written as a string, such as {f'(lit {shown})' if shown[1] in '.%[' else shown}"


def stop(error: PatternError) -> None:
    raise error
