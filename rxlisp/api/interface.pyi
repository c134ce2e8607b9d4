# `Pattern` and `Match` for type checkers. They stand in for those of `re`, so here they derive from them.

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias, overload

from _typeshed import ReadableBuffer
from typing_extensions import TypeVar

from ..engine.stages import Stages
from ..tree.nodes import Tree
from .origin import Origin
from .recorder import Recorder

_Text = TypeVar("_Text", str, bytes, default=Any)  # type: ignore[misc]
_StrReplacement: TypeAlias = str | Callable[[Match[str]], str]
_BytesReplacement: TypeAlias = ReadableBuffer | Callable[[Match[bytes]], ReadableBuffer]

class Match(re.Match[_Text]):  # type: ignore[misc]
    @property
    def re(self) -> Pattern[_Text]: ...
    def captures(self, group: int | str = 0, /, *, timeout: float | None = None) -> list[_Text]: ...
    def spans(self, group: int | str = 0, /, *, timeout: float | None = None) -> list[tuple[int, int]]: ...
    def record(self, *, timeout: float | None = None) -> dict[str, Any]: ...

class Pattern(re.Pattern[_Text]):  # type: ignore[misc]
    _stages: Stages
    _origin: Origin
    _tree: Tree
    _recorder: Recorder
    @property
    def form(self) -> Any: ...
    @property
    def backend(self) -> str: ...
    @property
    def linear(self) -> bool: ...
    @overload
    def search(
        self: Pattern[str], string: str, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Match[str] | None: ...
    @overload
    def search(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = ...,
        endpos: int = ...,
        *,
        timeout: float | None = None,
    ) -> Match[bytes] | None: ...
    @overload
    def search(
        self, string: _Text, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Match[_Text] | None: ...
    @overload
    def match(
        self: Pattern[str], string: str, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Match[str] | None: ...
    @overload
    def match(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = ...,
        endpos: int = ...,
        *,
        timeout: float | None = None,
    ) -> Match[bytes] | None: ...
    @overload
    def match(
        self, string: _Text, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Match[_Text] | None: ...
    @overload
    def fullmatch(
        self: Pattern[str], string: str, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Match[str] | None: ...
    @overload
    def fullmatch(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = ...,
        endpos: int = ...,
        *,
        timeout: float | None = None,
    ) -> Match[bytes] | None: ...
    @overload
    def fullmatch(
        self, string: _Text, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Match[_Text] | None: ...
    @overload
    def finditer(
        self: Pattern[str], string: str, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Iterator[Match[str]]: ...
    @overload
    def finditer(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = ...,
        endpos: int = ...,
        *,
        timeout: float | None = None,
    ) -> Iterator[Match[bytes]]: ...
    @overload
    def finditer(
        self, string: _Text, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> Iterator[Match[_Text]]: ...
    @overload
    def findall(
        self: Pattern[str], string: str, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> list[Any]: ...
    @overload
    def findall(
        self: Pattern[bytes],
        string: ReadableBuffer,
        pos: int = ...,
        endpos: int = ...,
        *,
        timeout: float | None = None,
    ) -> list[Any]: ...
    @overload
    def findall(
        self, string: _Text, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> list[Any]: ...
    @overload
    def split(
        self: Pattern[str], string: str, maxsplit: int = 0, *, timeout: float | None = None
    ) -> list[str | Any]: ...
    @overload
    def split(
        self: Pattern[bytes], string: ReadableBuffer, maxsplit: int = 0, *, timeout: float | None = None
    ) -> list[bytes | Any]: ...
    @overload
    def split(
        self, string: _Text, maxsplit: int = 0, *, timeout: float | None = None
    ) -> list[_Text | Any]: ...
    @overload
    def sub(
        self: Pattern[str],
        repl: _StrReplacement,
        string: str,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> str: ...
    @overload
    def sub(
        self: Pattern[bytes],
        repl: _BytesReplacement,
        string: ReadableBuffer,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> bytes: ...
    @overload
    def sub(
        self,
        repl: _Text | Callable[[Match[_Text]], _Text],
        string: _Text,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> _Text: ...
    @overload
    def subn(
        self: Pattern[str],
        repl: _StrReplacement,
        string: str,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> tuple[str, int]: ...
    @overload
    def subn(
        self: Pattern[bytes],
        repl: _BytesReplacement,
        string: ReadableBuffer,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> tuple[bytes, int]: ...
    @overload
    def subn(
        self,
        repl: _Text | Callable[[Match[_Text]], _Text],
        string: _Text,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> tuple[_Text, int]: ...
    @overload
    def parse(
        self: Pattern[bytes], string: ReadableBuffer, *, timeout: float | None = None
    ) -> dict[str, Any]: ...
    @overload
    def parse(self, string: _Text, *, timeout: float | None = None) -> dict[str, Any]: ...
    def scanner(
        self, string: _Text, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> _Scanner[_Text]: ...
    def _count(
        self, string: Any, pos: int = ..., endpos: int = ..., *, timeout: float | None = None
    ) -> int: ...
    def _steps(self, string: Any) -> int: ...

class _Scanner(Iterator[Match[_Text]]):
    pattern: Pattern[_Text]
    def search(self) -> Match[_Text] | None: ...
    def match(self) -> Match[_Text] | None: ...
    def __next__(self) -> Match[_Text]: ...
