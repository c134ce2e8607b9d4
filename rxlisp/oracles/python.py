"""The standard library's `re`."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence

from .interface import EngineError, Found, How, RegexRejected, Subject, matches

_FLAGS = {"a": re.A, "i": re.I, "L": re.L, "m": re.M, "s": re.S, "u": re.U, "x": re.X}


class _Re:
    def run(self, regex: Subject, flags: str, texts: Sequence[Subject], how: How) -> list[list[Found]]:
        if unknown := set(flags) - set(_FLAGS):
            raise RegexRejected(f"unknown flag {min(unknown)!r}")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                pattern = re.compile(regex, sum(_FLAGS[letter] for letter in set(flags)))
        except (re.error, ValueError, OverflowError) as error:
            raise RegexRejected(str(error)) from None
        try:
            return [matches(pattern, text, how) for text in texts]
        except SystemError as error:  # `re` reports some of its own faults in this way
            raise EngineError(f"re failed: {error}") from None


start = _Re
