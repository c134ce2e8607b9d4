import re
import sys
from collections.abc import Iterator
from re import ASCII as ASCII
from re import DEBUG as DEBUG
from re import DOTALL as DOTALL
from re import IGNORECASE as IGNORECASE
from re import LOCALE as LOCALE
from re import MULTILINE as MULTILINE
from re import UNICODE as UNICODE
from re import VERBOSE as VERBOSE
from re import A as A
from re import I as I
from re import L as L
from re import M as M
from re import RegexFlag as RegexFlag
from re import S as S
from re import U as U
from re import X as X
from re import error as error
from re import escape as escape
from typing import Any, AnyStr, overload

from _typeshed import ReadableBuffer

from ..api.interface import Match as Match
from ..api.interface import Pattern as Pattern
from ..api.interface import _BytesReplacement, _StrReplacement
from ._scanner import Scanner as Scanner

if sys.version_info >= (3, 11):
    from re import NOFLAG as NOFLAG
if sys.version_info >= (3, 13):
    from re import PatternError as PatternError
else:
    from re import TEMPLATE as TEMPLATE
    from re import T as T
    def template(pattern: AnyStr, flags: int = 0) -> Pattern[AnyStr]: ...

def compile(pattern: AnyStr | re.Pattern[AnyStr], flags: int = 0) -> Pattern[AnyStr]: ...
def purge() -> None: ...
@overload
def search(pattern: str | re.Pattern[str], string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def search(
    pattern: bytes | re.Pattern[bytes], string: ReadableBuffer, flags: int = 0
) -> Match[bytes] | None: ...
@overload
def match(pattern: str | re.Pattern[str], string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def match(
    pattern: bytes | re.Pattern[bytes], string: ReadableBuffer, flags: int = 0
) -> Match[bytes] | None: ...
@overload
def fullmatch(pattern: str | re.Pattern[str], string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def fullmatch(
    pattern: bytes | re.Pattern[bytes], string: ReadableBuffer, flags: int = 0
) -> Match[bytes] | None: ...
@overload
def finditer(pattern: str | re.Pattern[str], string: str, flags: int = 0) -> Iterator[Match[str]]: ...
@overload
def finditer(
    pattern: bytes | re.Pattern[bytes], string: ReadableBuffer, flags: int = 0
) -> Iterator[Match[bytes]]: ...
@overload
def findall(pattern: str | re.Pattern[str], string: str, flags: int = 0) -> list[Any]: ...
@overload
def findall(pattern: bytes | re.Pattern[bytes], string: ReadableBuffer, flags: int = 0) -> list[Any]: ...
@overload
def split(
    pattern: str | re.Pattern[str], string: str, maxsplit: int = 0, flags: int = 0
) -> list[str | Any]: ...
@overload
def split(
    pattern: bytes | re.Pattern[bytes], string: ReadableBuffer, maxsplit: int = 0, flags: int = 0
) -> list[bytes | Any]: ...
@overload
def sub(
    pattern: str | re.Pattern[str], repl: _StrReplacement, string: str, count: int = 0, flags: int = 0
) -> str: ...
@overload
def sub(
    pattern: bytes | re.Pattern[bytes],
    repl: _BytesReplacement,
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
) -> bytes: ...
@overload
def subn(
    pattern: str | re.Pattern[str], repl: _StrReplacement, string: str, count: int = 0, flags: int = 0
) -> tuple[str, int]: ...
@overload
def subn(
    pattern: bytes | re.Pattern[bytes],
    repl: _BytesReplacement,
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
) -> tuple[bytes, int]: ...
