"""An `rx` form of Emacs that is held as a host's data, as the text that the dialect `rx` reads."""

from __future__ import annotations

import re
from typing import Any

import sexpdata

from ..dialects.emacs import quote
from ..dialects.rx.names import CLASSES, SYMBOLS
from ..syntax.data import is_host_symbol
from ..syntax.refusals import TOO_DEEP, TOO_MANY
from ..tree.errors import PatternError, PatternWarning, warn
from ..tree.limits import MAX_DEPTH, MAX_NODES
from .host import Host, Kind, Symbol

_CLOSE = object()


def rx_text(host: Host, form: Any) -> str:
    words: list[str] = []
    pending, depth = [form], 0
    has_symbols = host.atoms[Kind.SYMBOL].cls is not None
    while pending:
        if depth > MAX_DEPTH or len(words) > MAX_NODES:
            raise PatternError(TOO_DEEP if depth > MAX_DEPTH else TOO_MANY)
        if (part := pending.pop()) is _CLOSE:
            words.append(")")
            depth -= 1
        elif isinstance(part, sexpdata.Quoted):
            words.append("'")
            pending.append(part.x)
        elif host.is_list(part):
            pending += [_CLOSE, *reversed(host.items(part, dot=Symbol(".")))]
            words.append("(")
            depth += 1
        else:
            has_symbols |= is_host_symbol(part)
            words.append(_atom(host, part, is_head=words[-1:] == ["("], has_symbols=has_symbols))
    return " ".join(words)


def _atom(host: Host, value: Any, *, is_head: bool, has_symbols: bool) -> str:
    kind, plain = host.kind_of(value), host.name(value)
    if kind is Kind.CHARACTER:
        return str(ord(plain))
    if isinstance(plain, int) and not isinstance(plain, bool):
        return str(int(plain))
    if not isinstance(plain, str):
        raise PatternError(f"an rx form holds symbols, strings, characters and numbers, not {value!r}")
    if kind in (Kind.SYMBOL, Kind.KEYWORD) or is_host_symbol(value) or (is_head and not has_symbols):
        if len(plain) == 2 and plain[0] == "?":  # a character, in a host that has no such notation
            return str(ord(plain[1]))
        is_escape = re.fullmatch(r"\?\\(?:[\w^{}+-]+|.)|\\\?\??", plain)
        return plain if is_escape else re.sub(r"""[\s"';()\[\]#`,\\?]""", r"\\\g<0>", plain) or ":"
    if not has_symbols and (plain in SYMBOLS or plain in CLASSES):
        advice = "give install the classes of your symbols and strings, as symbol= and string="
        warn(PatternWarning(f"{quote(plain)} is read as text, not as a name; {advice}"))
    return quote(plain)
