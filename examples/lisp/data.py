"""Scheme's data, with a reader and a printer. Booleans, numbers and strings are Python's own."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import rxlisp

TOKEN = rxlisp.load(Path(__file__).with_name("tokens.rx"))
ESCAPE = rxlisp.compile(["seq", "\\", ["capture", "char", ["any"]]])
PREFIXES = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing"}
NIL = ()


class Incomplete(SyntaxError):
    """The text ended in the middle of an expression."""


@dataclass(frozen=True)
class Symbol:
    name: str

    def __str__(self) -> str:
        return self.name


@dataclass
class Pair:
    car: Any
    cdr: Any

    def __iter__(self) -> Iterator[Any]:
        rest = self
        while isinstance(rest, Pair):
            yield rest.car
            rest = rest.cdr


def make_list(*items: Any, tail: Any = NIL) -> Any:
    for item in reversed(items):
        tail = Pair(item, tail)
    return tail


def read(text: str) -> list[Any]:
    """Every expression in the text."""
    tokens = (token for token in TOKEN.finditer(text) if token.lastgroup != "blank")
    return [_read_datum(token, tokens) for token in tokens]


def _read_datum(token: rxlisp.Match | None, tokens: Iterator[rxlisp.Match]) -> Any:
    if token is None or token.lastgroup == "unclosed":
        raise Incomplete("the text ends too soon")
    match token.lastgroup, token[0]:
        case "mark", "(":
            return _read_list(tokens)
        case "mark", ")":
            raise SyntaxError("unexpected ')'")
        case "mark", prefix:
            return make_list(Symbol(PREFIXES[prefix]), _read_datum(next(tokens, None), tokens))
        case "string", text:
            return ESCAPE.sub(lambda found: {"n": "\n", "t": "\t"}.get(found[1], found[1]), text[1:-1])
        case "integer", text:
            return int(text)
        case "float", text:
            return float(text)
    return {"#t": True, "#f": False}.get(token[0], Symbol(token[0]))


def _read_list(tokens: Iterator[rxlisp.Match]) -> Any:
    items = []
    while (token := next(tokens, None)) is None or token[0] != ")":
        items.append(_read_datum(token, tokens))
    if items[-2:-1] == [Symbol(".")]:
        return make_list(*items[:-2], tail=items[-1])
    return make_list(*items)


def write(value: Any) -> str:
    """The text that `read` takes back to the same value."""
    if isinstance(value, bool):
        return "#t" if value else "#f"
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
    if not isinstance(value, Pair):
        return str(value)
    words = []
    while isinstance(value, Pair):
        words.append(write(value.car))
        value = value.cdr
    return "(" + " ".join(words if value == NIL else [*words, ".", write(value)]) + ")"
