"""The sets of the flag `v`: they nest, have `&&` and `--`, and can hold strings."""

from __future__ import annotations

from typing import NamedTuple

from ...chars.folding import backref_table
from ...tree.limits import MAX_DEPTH
from ...tree.nodes import Alt, CharClass, Difference, Intersection, Named, Node, Text
from ...tree.walking import deeper, run
from ..reading.foreign import ForeignParser
from ..reading.nested_sets import negation
from ..reading.parser import Member
from .escapes import take_escape

_SYNTAX = "()[]{}/-|"
_RESERVED_TWICE = "&!#$%*+,.:;<=>?@^`~"
_ESCAPABLE = "&-!#%,:;<=>@`~"


class _Set(NamedTuple):
    member: Member
    strings: frozenset[str] = frozenset()  # those that are not one character long
    may_hold_strings: bool = False  # as the grammar judges it, by the form alone


def take_unicode_set(parser: ForeignParser) -> Node:
    """Reads a set whose `[` has been read. It tries its longest strings first."""
    found = run(_take_set(parser, 0))
    chars = parser.set_of([found.member])
    texts = [Text(text, parser.span()) for text in sorted(found.strings, key=lambda text: (-len(text), text))]
    long, empty = [each for each in texts if each.text], [each for each in texts if not each.text]
    return Alt((*long, chars, *empty), where=parser.span()) if texts else chars


async def _take_set(parser: ForeignParser, depth: int) -> _Set:
    start, negated = parser.at - 1, parser.skip("^")
    if depth > MAX_DEPTH // 4:
        raise parser.error(f"sets are nested more than {MAX_DEPTH // 4} deep", start)
    parts: list[_Set] = []
    operator, has_range = "", False
    while not parser.skip("]"):
        if len(parts) == 1 and not has_range:
            operator = next((mark for mark in ("&&", "--") if parser.text.startswith(mark, parser.at)), "")
        if operator and (not parser.skip(operator) or (operator == "&&" and parser.peek() == "&")):
            raise parser.error(
                f"expected {operator} and an operand; put other members in brackets", parser.at
            )
        at, part = parser.at, await _take_operand(parser, depth)
        if not operator and isinstance(part.member, str) and parser.peek() == "-" and parser.peek(1) != "-":
            parser.take()
            (member,) = parser.range_of(part.member, _take_character(parser), at)
            part, has_range = _Set(member), True
        parts.append(part)
    found = _combined(parser, operator, parts)
    if not negated:
        return found
    if found.may_hold_strings:
        raise parser.error("a negated set cannot hold strings", start)
    return _Set(negation(parser.set_of([found.member])) if parts else Named("any", parser.span()))


def _combined(parser: ForeignParser, operator: str, parts: list[_Set]) -> _Set:
    strings, may_hold = [part.strings for part in parts], [part.may_hold_strings for part in parts]
    if not operator:
        return _Set(
            parser.set_of([part.member for part in parts]), frozenset().union(*strings), any(may_hold)
        )
    operands: list[CharClass] = [parser.set_of([part.member]) for part in parts]
    if operator == "&&":
        return _Set(Intersection(operands, parser.span()), strings[0].intersection(*strings), all(may_hold))
    return _Set(Difference(operands, parser.span()), strings[0].difference(*strings[1:]), may_hold[0])


async def _take_operand(parser: ForeignParser, depth: int) -> _Set:
    if parser.skip("["):
        return await deeper(_take_set(parser, depth + 1))
    if not parser.skip("\\q{"):
        return _Set(_take_character(parser))
    texts: list[list[str]] = [[]]
    while not parser.skip("}"):
        start = parser.at
        if parser.skip("|"):
            texts.append([])
        elif isinstance(char := _take_character(parser), str):
            texts[-1].append(char)
        else:
            raise parser.error("a string cannot hold a class", start)
    folds = backref_table("simple") if parser.modes.fold else {}
    strings = frozenset("".join(text).translate(folds) for text in texts if len(text) != 1)
    return _Set(parser.set_of([text[0] for text in texts if len(text) == 1]), strings, bool(strings))


def _take_character(parser: ForeignParser) -> Member:
    """Reads a character, or the escape of a class."""
    start, char = parser.at, parser.take()
    if not char:
        raise parser.error("unterminated character set")
    if char == "\\":
        return (
            "\b" if parser.skip("b") else parser.take_run(_ESCAPABLE, 1) or take_escape(parser, in_set=True)
        )
    if char in _SYNTAX or (char in _RESERVED_TWICE and parser.peek() == char):
        raise parser.error(f"with the flag v, write \\{char} for this {char}", start)
    return char
