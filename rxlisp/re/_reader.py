"""Reads a regex for `rxlisp.re`, where reading is the largest part of compiling.

`read_common` is a fast path: one loop, its state in locals, for the syntax that nearly all regexes keep to.
It builds the tree that the python dialect would, less the comments. It knows no error or warning, and gives
up at anything that might be one; only then is the dialect's own parser imported.
"""

from __future__ import annotations

import re
import sys

from ..tree.limits import MAX_COUNT, MAX_DEPTH, MAX_NODES
from ..tree.nodes import (
    Alt,
    Atomic,
    Backref,
    Capture,
    CharClass,
    Complement,
    Look,
    Members,
    Mode,
    Named,
    Node,
    Position,
    Range,
    Repeat,
    Seq,
    Text,
    Tree,
    Union,
)
from ..tree.places import Source, Span
from ..tree.sequences import covering, tidy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

TEMPLATE_BIT = 1  # `re.TEMPLATE`, until Python 3.13
_I, _M, _S, _X, _A, _U = map(int, (re.I, re.M, re.S, re.X, re.A, re.U))
_UNCOMMON_FLAGS = ~(_I | _M | _S | _X | _A | _U)
_BITS = {"i": _I, "m": _M, "s": _S, "x": _X, "a": _A, "u": _U}
_HAS_ATOMICS = sys.version_info >= (3, 11)
_LONGEST = MAX_NODES // 2  # a regex this short cannot have too many nodes

_SPECIAL = frozenset("\\[()|.^$*+?{")
_SPECIAL_IF_VERBOSE = _SPECIAL | frozenset(" \t\n\r\v\f#")
_COUNTS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_ESCAPED = {char: char for char in " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\t\n\r\v\f"}
_ESCAPED |= {"a": "\a", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_HEX_LENGTHS = {"x": 2, "u": 4, "U": 8}
_CLASSES = {"d": "digit", "s": "space", "w": "word", "D": "digit", "S": "space", "W": "word"}
_POSITIONS = {"A": "start", "Z": "end", "b": "word-boundary", "B": "not-word-boundary"}
if sys.version_info >= (3, 14):
    _POSITIONS["z"] = "end"


class Uncommon(ValueError):
    """The regex is for the dialect's parser."""


def read(regex: str | bytes, flags: int) -> tuple[Tree, int, bool]:
    """The tree, `flags` with those that the regex sets, and whether `read_common` could read it."""
    try:
        return *read_common(regex, flags), True
    except (ValueError, IndexError):  # also a piece that is not closed, or a number that is none
        pass
    from ._strict_parser import parse

    return *parse(regex, flags), False


def read_common(regex: str | bytes, flags: int) -> tuple[Tree, int]:
    if type(regex) is str:
        binary, text = False, regex
    elif type(regex) is bytes:
        binary, text = True, regex.decode("latin-1")
    else:
        raise Uncommon
    end = len(text)
    if end > _LONGEST or flags & _UNCOMMON_FLAGS:
        raise Uncommon
    source = Source("<regex>", text)
    text += ")"  # ends the whole regex as it would a group, so that no scan needs a bound
    special = _SPECIAL_IF_VERBOSE if flags & _X else _SPECIAL
    names: list[str | None] = []
    groups: list[tuple[Any, ...]] = []  # for each that is open: its kind, its start and the state outside it
    branches: list[Any] = []
    items: list[Any] = []
    untidy = False  # whether `items` has a plain group's sequence or text
    literal = ""  # text that is not yet a node
    at = literal_start = literal_end = 0
    last = -1  # where the piece begins that a quantifier would take
    node: Any
    while True:
        start = at
        char = text[at]
        at += 1
        if char not in special:
            while (char := text[at]) not in special:
                at += 1
            if not literal:
                literal_start = start
            literal += text[start:at]
            last = at - 1
            start = literal_end = at
            at += 1

        # The pieces that may go on with the literal, or take its last character.
        if char == "\\":
            escaped = text[at]
            at += 1
            if escaped in _ESCAPED or escaped in "xuU0":
                if not literal:
                    literal_start = start
                if escaped in _ESCAPED:
                    literal += _ESCAPED[escaped]
                else:
                    escaped, at = _take_code(text, at, binary)
                    literal += escaped
                last, literal_end = start, at
                continue
        elif char in "*+?{":
            if char != "{":
                fewest, most = _COUNTS[char]
            elif text[at] in "0123456789,":
                fewest, most, at = _take_counts(text, at)
            else:
                if not literal:
                    literal_start = start
                literal += char
                last, literal_end = start, at
                continue
            if literal:
                if len(literal) > 1:
                    items.append(Text(literal[:-1], Span(source, literal_start, last)))
                node, literal = Text(literal[-1], Span(source, last, literal_end)), ""
            elif last < 0 or (fewest > 1 and not items[-1].shortest):
                raise Uncommon
            else:
                node = items.pop()
            greed = text[at]
            if greed == "+" and _HAS_ATOMICS:
                at += 1
                where = Span(source, last, at)
                items.append(Atomic(Repeat(fewest, most, greedy=True, body=node, where=where), where))
            else:
                greedy = greed != "?"
                at += not greedy
                items.append(Repeat(fewest, most, greedy, node, Span(source, last, at)))
            last = -1
            continue
        elif char not in _SPECIAL:
            at = _skip_comment(text, at) if char == "#" else at
            while text[at] == " ":
                at += 1
            continue

        if literal:
            items.append(Text(literal, Span(source, literal_start, literal_end)))
            literal = ""
        last = start
        if char in ")|":
            if untidy:
                items, untidy = tidy(items), False
            if len(items) == 1:
                node = items[0]
            elif items and (left := items[0].where) and (right := items[-1].where):
                node = Seq(items, Span(source, left.start, right.end))
            else:
                node = Seq(items, covering(items))
            if char == "|":
                branches.append(node)
                items, last = [], -1
                continue
            if branches:
                branches.append(node)
                reset = False  # not a keyword, since calling a class with one is slow
                node = Alt(branches, reset, covering(branches))
            if not groups:
                break
            inner_flags = flags
            kind, last, branches, items, untidy, flags = groups.pop()
            if type(kind) is int:
                node = Capture(kind, names[kind - 1], node, Span(source, last, at))
            elif kind != ":":
                node = _look_or_atomic(kind, node, Span(source, last, at))
            else:
                if flags != inner_flags:
                    special = _SPECIAL_IF_VERBOSE if flags & _X else _SPECIAL
                    if (flags ^ inner_flags) & _I:
                        node = Mode("case", "case" if flags & _I else "nocase", node, node.where)
                    if (flags ^ inner_flags) & _A and not binary:
                        node = Mode("alphabet", "ascii", node, node.where)
                untidy = untidy or (type(node) in (Seq, Text) and text[at] not in _COUNTS)
            items.append(node)
        elif char == "(":
            inner_flags = flags
            if text[at] != "?":
                names.append(None)
                kind = len(names)
            elif (kind := text[at + 1]) in ":=!>":
                at += 2
            elif kind == "<":
                kind = text[at + 1 : at + 3]
                at += 3
            elif text.startswith("P<", at + 1):
                at = text.index(">", at) + 1
                name = text[start + 4 : at - 1]
                if not (name.isidentifier() and name.isascii()) or len(names) > 1000 or name in names:
                    raise Uncommon
                names.append(name)
                kind = len(names)
            elif text.startswith("P=", at + 1):
                at = text.index(")", at) + 1
                name = text[start + 4 : at - 1]
                items.append(_backref(names.index(name) + 1, name, groups, Span(source, start, at)))
                continue
            else:
                kind, inner_flags, at = _take_flags(text, at + 1, flags)
                special = _SPECIAL_IF_VERBOSE if inner_flags & _X else _SPECIAL
                if kind == ")":
                    if groups or branches or items:
                        raise Uncommon
                    flags, last = inner_flags, -1
                    continue
            if len(groups) == MAX_DEPTH:
                raise Uncommon
            groups.append((kind, start, branches, items, untidy, flags))
            branches, items = [], []
            untidy, flags, last = False, inner_flags, -1
        elif char == "[":
            node, at = _take_set(text, at, source, binary)
            items.append(node)
        elif char == "\\":
            where = Span(source, start, at)
            if escaped in _CLASSES:
                node = Named(_CLASSES[escaped], where)
                items.append(node if escaped in "dsw" else Complement((node,), where))
            elif escaped in _POSITIONS:
                items.append(Position(_POSITIONS[escaped], where))
                last = -1
            elif "1" <= escaped <= "9" and int(escaped) <= len(names) and not text[at].isdigit():
                items.append(_backref(int(escaped), None, groups, where))
            else:
                raise Uncommon
        elif char == ".":
            items.append(Named("any" if flags & _S else "nonl", Span(source, start, at)))
        elif char == "^":
            items.append(Position("line-start" if flags & _M else "start", Span(source, start, at)))
            last = -1
        else:
            items.append(Position("line-end" if flags & _M else "soft-end", Span(source, start, at)))
            last = -1

    if start != end or (flags & _U and (binary or flags & _A)):
        raise Uncommon
    if flags & _I:
        node = Mode("case", "nocase", node, node.where)
    if flags & _A and not binary:
        node = Mode("alphabet", "ascii", node, node.where)
    return Tree(node, binary, names), flags


# Each `_take_…` is given the position of what it reads, and gives the one after it last.


def _take_set(text: str, at: int, source: Source, binary: bool) -> tuple[CharClass, int]:
    where = Span(source, at - 1, at)
    if text[at] == "[":  # `re` warns of this, and of the doubled characters below
        raise Uncommon
    negated = text[at] == "^"
    first = at = at + negated
    items: list[CharClass] = []
    chars = ""
    while (char := text[at]) != "]" or at == first:
        start = at
        at += 1
        if char == "\\":
            escaped = text[at]
            at += 1
            if escaped in _ESCAPED:
                char = _ESCAPED[escaped]
            elif escaped not in _CLASSES:
                char, at = _take_code(text, at, binary)
            elif text[at] == "-" and text[at + 1] != "]":
                raise Uncommon
            else:
                if chars:
                    items.append(Members(chars, where))
                    chars = ""
                named = Named(_CLASSES[escaped], Span(source, start, at))
                items.append(named if escaped in "dsw" else Complement((named,), named.where))
                continue
        elif char == text[at] and char in "-&~|":
            raise Uncommon
        if text[at] != "-" or (upper := text[at + 1]) == "]":
            chars += char
            continue
        at += 2
        if upper == "\\":
            escaped = text[at]
            upper, at = (
                (_ESCAPED[escaped], at + 1) if escaped in _ESCAPED else _take_code(text, at + 1, binary)
            )
        elif upper == "-":
            raise Uncommon
        if upper < char:
            raise Uncommon
        if chars:
            items.append(Members(chars, where))
            chars = ""
        items.append(Range(char, upper, Span(source, start, at)))
    where.end = at = at + 1
    if chars:
        items.append(Members(chars, where))
    if negated:
        return Complement(items, where), at
    return items[0] if len(items) == 1 else Union(items, where), at


def _take_code(text: str, at: int, binary: bool) -> tuple[str, int]:
    """Reads the digits of `\\x41` and its kin, or the nothing that follows a plain `\\0`."""
    letter = text[at - 1]
    if letter == "0" and not text[at].isdigit():
        return "\0", at
    end = at + _HEX_LENGTHS.get(letter, 0)
    digits = text[at:end]
    if digits.strip("0123456789abcdefABCDEF") or (binary and letter != "x"):
        raise Uncommon
    return chr(min(int(digits, 16), sys.maxunicode + 1)), end


def _take_counts(text: str, at: int) -> tuple[int, int | None, int]:
    end = text.index("}", at)
    low, comma, high = text[at:end].partition(",")
    if (low + high).strip("0123456789") or end - at > 30:
        raise Uncommon
    fewest = int(low) if low else 0
    most = int(high) if high else None if comma else fewest
    if not fewest <= (fewest if most is None else most) <= MAX_COUNT:
        raise Uncommon
    return fewest, most, end + 1


def _take_flags(text: str, at: int, flags: int) -> tuple[str, int, int]:
    """Reads `i)` or `i-s:`. Gives its last character, and the flags that hold after it."""
    start, on, off = at, 0, 0
    while text[at] in _BITS:
        on |= _BITS[text[at]]
        at += 1
    if text[at] == ")" and on:
        return ")", flags | on, at + 1
    if text[at] == "-" and text[at + 1] in _BITS:
        at += 1
        while text[at] in _BITS:
            off |= _BITS[text[at]]
            at += 1
    if text[at] != ":" or at == start or on & off or on & _U or off & (_A | _U):
        raise Uncommon
    return ":", (flags | on) & ~off, at + 1


def _skip_comment(text: str, at: int) -> int:
    end = text.find("\n", at) % len(text)  # with no line feed, the closing parenthesis
    if text[end - 1] == "\\":
        raise Uncommon
    return end


def _backref(group: int, name: str | None, groups: list[tuple[Any, ...]], where: Span) -> Node:
    if any(kind in (group, "<=", "<!") for kind, *_ in groups):
        raise Uncommon
    return Backref((group,), name, where)


def _look_or_atomic(kind: str, body: Node, where: Span) -> Node:
    if kind == ">" and _HAS_ATOMICS:
        return Atomic(body, where)
    behind, negated = kind[0] == "<", kind[-1] == "!"
    if kind not in ("=", "!", "<=", "<!") or (behind and not _has_fixed_width(body)):
        raise Uncommon
    return Look(behind, negated, body, where)


def _has_fixed_width(body: Node) -> bool:
    parts = body.items if isinstance(body, Seq) else (body,)
    if all(isinstance(part, (Text, CharClass, Position)) for part in parts):
        return True
    from ..analysis.width import Widths

    shortest, longest = Widths().of(body)
    return shortest == longest and shortest <= MAX_COUNT
