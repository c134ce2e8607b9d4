"""What a byte means in the locale of the moment, for `(locale …)`."""

from __future__ import annotations

import locale
from functools import cache


def _current_characters() -> str:
    return _characters(locale.setlocale(locale.LC_CTYPE))


@cache
def _characters(locale_name: str) -> str:
    """The character of each byte. `locale_name` is the current one, and keys the cache."""
    if hasattr(locale, "nl_langinfo"):
        encoding = locale.nl_langinfo(locale.CODESET)
    else:
        encoding = locale.getpreferredencoding(False)
    return "".join(bytes([byte]).decode(encoding, "replace")[0] for byte in range(256))


def is_word(byte: str) -> bool:
    char = _current_characters()[ord(byte)]
    return char.isalpha() or char.isdecimal() or char == "_"


def cases(byte: str) -> set[int]:
    """The byte, and the bytes of its lower and upper case."""
    characters = _current_characters()
    char = characters[ord(byte)]
    others = [case for case in (char.lower(), char.upper()) if case != char and len(case) == 1]
    return {ord(byte), *(characters.index(case) for case in others if case in characters)}
