"""Lua, and PCRE2 without `u`, match bytes. A regex for them that is read as text may mean something else."""

from __future__ import annotations

from ...tree.nodes import Balanced, CharClass, Frontier, Node, Repeat, Text
from ...tree.places import Span
from ...tree.walking import walk
from .parser import Parser


def doubt_bytes(parser: Parser, difference: str, start: int) -> None:
    if not parser.binary:
        engine, fix = parser.BYTE_ENGINE
        parser.doubt("bytes-engine", f"{engine} sees bytes, so {difference}; {fix}", start)


def doubt_wide_characters(parser: Parser, root: Node) -> None:
    """Plain text means the same in UTF-8. A character of several bytes in a set or a repeat does not."""
    if parser.binary or parser.text.isascii():
        return
    for node in walk(root):
        if not isinstance(where := node.where, Span):
            continue
        match node:
            case CharClass() | Frontier() | Balanced() if not where.text.isascii():
                difference = "this takes the bytes of a character beyond ASCII one by one"
            case Repeat(body=Text(text, where=Span(start=where.start))) if not text.isascii():
                difference = f"this repeats only the last byte of {text!r}"
            case Text(text) if any("\x80" <= char < "\xa0" for char in text):  # no text has these controls
                difference = "this is likely meant as bytes, but is read as Latin-1 characters"
            case _:
                continue
        doubt_bytes(parser, difference, where.start)
        return
