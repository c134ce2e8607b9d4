"""PCRE2's interpreter, through the `pcre2` package, with the library's own defaults."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .interface import EngineError, Found, How, RegexRejected, Subject, encoded, matches, require

# Option bits of pcre2.h, by PHP's letters.
_OPTIONS = {
    "i": 0x8,
    "m": 0x400,
    "s": 0x20,
    "x": 0x80,
    "n": 0x2000,
    "u": 0x80000 | 0x20000,
    "A": 0x80000000,
    "D": 0x10,
    "J": 0x40,
    "U": 0x40000,
}
_EXTENDED_MORE = 0x1000000

# The package turns on ALT_BSUX, which breaks `\x{…}` and lets `\u` through. Only its inner `compile` can turn
# that off. It also turns on UTF and UCP for a `str`, so we give it bytes. It is built without `\C`.
_ALT_BSUX = 0x2


class _Pcre2:
    def __init__(self) -> None:
        self._package = require("pcre2", "pcre2")

    def run(self, regex: Subject, flags: str, texts: Sequence[Subject], how: How) -> list[list[Found]]:
        pattern = self._compile(encoded(regex), flags)
        try:
            return [_matches(pattern, text, how) for text in texts]
        except self._package.LibraryError as error:
            raise EngineError(f"PCRE2 failed: {error}") from None

    def _compile(self, regex: bytes, flags: str) -> Any:
        if unknown := set(flags) - set(_OPTIONS):
            raise RegexRejected(f"unknown flag {min(unknown)!r}")
        options = sum(_OPTIONS[letter] for letter in set(flags)) | (_EXTENDED_MORE if "xx" in flags else 0)
        try:
            code = self._package._cy.compile(regex, options, _ALT_BSUX)
        except self._package.PatternError as error:
            raise RegexRejected(str(error)) from None
        return self._package.Pattern(code, regex, options, jit=False, callout=None)


def _matches(pattern: Any, text: Subject, how: How) -> list[Found]:
    data = encoded(text)
    return [
        found if isinstance(text, bytes) else found.decoded(data) for found in matches(pattern, data, how)
    ]


start = _Pcre2
