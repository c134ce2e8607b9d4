"""What every engine takes and gives."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Any, Literal, NamedTuple, Protocol

Subject = str | bytes
How = Literal["first", "whole", "all"]
Span = tuple[int, int]


class EngineError(RuntimeError):
    """The engine gave no answer."""


class EngineMissing(EngineError):
    """The engine is not installed. The message says how to get it."""


class RegexRejected(EngineError):
    """The engine says that the regex or its flags are invalid."""


class Captured(NamedTuple):
    text: Subject
    span: Span | None  # None from Lua, which gives only the text


class Found(NamedTuple):
    text: Subject
    span: Span
    captures: tuple[Captured | None, ...]  # from capture 1 on; None is unset

    @staticmethod
    def of(match: Any) -> Found:
        """From a match object like those of `re`."""
        numbers = range(1, len(match.groups()) + 1)
        captures = [None if match[n] is None else Captured(match[n], match.span(n)) for n in numbers]
        return Found(match[0], match.span(), tuple(captures))

    def agrees_with(self, other: Found) -> bool:
        """Whether the two are the same in all that both tell."""
        return (
            self.span == other.span
            and len(self.captures) == len(other.captures)
            and all(map(_same_capture, self.captures, other.captures))
        )

    def decoded(self, utf8: bytes) -> Found:
        """A match in `utf8`, as one in its text. An offset inside a character moves to its end."""

        def offsets(span: Span) -> Span:
            start, end = (sum(byte & 0xC0 != 0x80 for byte in utf8[:offset]) for offset in span)
            return start, end

        def text(piece: Subject) -> str:
            return piece if isinstance(piece, str) else piece.decode(errors="replace")

        captures = [
            each and Captured(text(each.text), each.span and offsets(each.span)) for each in self.captures
        ]
        return Found(text(self.text), offsets(self.span), tuple(captures))


def _same_capture(one: Captured | None, other: Captured | None) -> bool:
    if one and other and None in (one.span, other.span):
        return one.text == other.text
    return one == other


class Engine(Protocol):
    def run(self, regex: Subject, flags: str, texts: Sequence[Subject], how: How) -> list[list[Found]]: ...


def require(module: str, package: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise EngineMissing(f"running this dialect needs its engine: pip install {package}") from None


def encoded(text: Subject) -> bytes:
    return text if isinstance(text, bytes) else text.encode(errors="surrogatepass")


def matches(pattern: Any, text: Subject, how: How) -> list[Found]:
    """What a pattern object like those of `re` finds."""
    if how == "all":
        return [Found.of(match) for match in pattern.finditer(text)]
    match = pattern.search(text) if how == "first" else pattern.fullmatch(text)
    return [Found.of(match)] if match else []
