"""Lua 5.4's `string.find`, through the `lupa` package."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from .interface import Captured, Found, How, RegexRejected, Subject, encoded, require

# `find` takes a pattern with no special character as plain text, even a bad one like `a)`; `match` does not.
_FIND = b"""function(text, pattern, from)
    if text:match(pattern, from) then return text:find(pattern, from) end
end"""


class _Lua:
    def __init__(self) -> None:
        lua = require("lupa.lua54", "lupa")
        self._error = lua.LuaError
        self._find = lua.LuaRuntime(encoding=None).eval(_FIND)

    def run(self, regex: Subject, flags: str, texts: Sequence[Subject], how: How) -> list[list[Found]]:
        """Lua notices a fault in a pattern only when a match gets that far."""
        if flags:
            raise RegexRejected("Lua patterns have no flags")
        pattern = _anchored(encoded(regex)) if how == "whole" else encoded(regex)
        results = []
        for text in texts:
            data = encoded(text)
            try:
                found = list(islice(self._matches(pattern, data), None if how == "all" else 1))
            except self._error as error:
                raise RegexRejected(str(error).partition("\n")[0]) from None
            results.append(found if isinstance(text, bytes) else [each.decoded(data) for each in found])
        return results

    def _matches(self, pattern: bytes, text: bytes) -> Iterator[Found]:
        """Steps as `gsub` does: no match may end where the last one did."""
        position, last_end = 0, -1
        while position <= len(text) and (result := self._find(text, pattern, position + 1)):
            first, end, *captures = result
            if end == last_end:
                position += 1
                continue
            yield Found(text[first - 1 : end], (first - 1, end), tuple(map(_captured, captures)))
            if pattern.startswith(b"^"):
                return
            position = last_end = end


def _captured(value: bytes | int) -> Captured:
    return Captured(b"", (value - 1, value - 1)) if isinstance(value, int) else Captured(value, None)


def _anchored(pattern: bytes) -> bytes:
    body = pattern.removeprefix(b"^")
    at = 0
    while at < len(body) - 1:  # a last `$` is an anchor unless it belongs to `%$` or `%b`
        at += 4 if body.startswith(b"%b", at) else 2 if body.startswith(b"%", at) else 1
    return b"^" + body + (b"" if body[at:] == b"$" else b"$")


start = _Lua
