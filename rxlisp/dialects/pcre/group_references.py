"""PCRE2's ways of naming a group: in backreferences, calls and conditions. Any of them may point forward."""

from __future__ import annotations

from ...tree.limits import MAX_DEPTH
from ...tree.nodes import Backref, If, IsSet, Node, Recurse, Recursing
from ..reading.cursor import DIGITS, number
from ..reading.foreign import ForeignParser
from .escapes import SPACES

CLOSERS = {"<": ">", "'": "'", "{": "}"}

_LONGEST_NAME = 128


def take_name(parser: ForeignParser, closer: str) -> str:
    """Reads a name and `closer`."""
    spaces = SPACES if closer == "}" else ""
    parser.take_run(spaces)
    start = parser.at
    while _is_in_name(parser, parser.peek()):
        parser.at += 1
    name = parser.text[start : parser.at]
    parser.take_run(spaces)
    if not name or name[0].isdecimal():
        raise parser.error("expected a group name, which starts with a letter or _", start)
    if len(name.encode()) > _LONGEST_NAME:
        raise parser.error(f"a group name may have {_LONGEST_NAME} bytes at most", start)
    if not parser.skip(closer):
        raise parser.error(f"expected {closer} after the group name", parser.at)
    return name


def _is_in_name(parser: ForeignParser, char: str) -> bool:
    return char == "_" or ((char.isalpha() or char.isdecimal()) and (char.isascii() or "UTF" in parser.flags))


def take_group_number(parser: ForeignParser) -> int | None:
    """Reads `2`, `-1` or `+1`, if one comes next."""
    start = parser.at
    sign, digits = parser.take_run("+-", 1), parser.take_run(DIGITS)
    if not digits:
        parser.at = start
        return None
    if not sign:
        return number(digits)
    group = parser.captures.last + (number(digits) if sign == "+" else 1 - number(digits))
    if number(digits) == 0 or group < 1:
        raise parser.error(f"there is no group {sign}{digits}", start)
    return group


def _groups(parser: ForeignParser, key: int | str) -> tuple[int, ...]:
    """The groups with a number or name. Until that can be told, none."""
    if isinstance(key, int) and 0 < key <= parser.captures.count:
        return (key,)
    captures = parser.all_captures()
    if captures is None:
        return ()
    if isinstance(key, str) and key in captures.numbers:
        return tuple(captures.numbers[key])
    if isinstance(key, int) and 0 < key <= captures.count:
        return (key,)
    raise parser.error(f"there is no group {key!r}")


def _take_key(parser: ForeignParser, closer: str) -> int | str:
    """Reads a group's number or name, and `closer`."""
    spaces = SPACES if closer == "}" else ""
    parser.take_run(spaces)
    group = take_group_number(parser)
    if group is None:
        return take_name(parser, closer)
    parser.take_run(spaces)
    if not parser.skip(closer):
        raise parser.error(f"expected {closer} after the group number", parser.at)
    return group


# Backreferences and calls


def add_backref(parser: ForeignParser, key: int | str) -> None:
    groups, where = _groups(parser, key), parser.span()
    if len(groups) <= 1:
        parser.add(Backref(groups, key if isinstance(key, str) else None, where))
        return
    if len(groups) > MAX_DEPTH:
        raise parser.error(f"a reference to more than {MAX_DEPTH} groups is nested too deeply")
    # Of several groups with one name, PCRE2 takes the first that is set, and we the latest.
    choice: Node = Backref(groups[-1:], None, where)
    for group in reversed(groups[:-1]):
        choice = If(IsSet((group,), None, where), Backref((group,), None, where), choice, parser.span())
    parser.add(choice)


def add_call(parser: ForeignParser, key: int | str) -> None:
    groups = _groups(parser, key) if key else (0,)
    name = key if isinstance(key, str) and len(groups) == 1 else None
    parser.add(Recurse(groups[0] if groups else 0, name, parser.span()))


def read_g_reference(parser: ForeignParser) -> None:
    """Reads what follows `\\g`: a call in angle brackets or quotes, else a backreference."""
    if opener := parser.take_run("<'", 1):
        add_call(parser, _take_key(parser, CLOSERS[opener]))
    elif parser.skip("{"):
        add_backref(parser, _take_key(parser, "}"))
    elif (group := take_group_number(parser)) is not None:
        add_backref(parser, group)
    else:
        raise parser.error("expected a group after \\g, as in \\g{1} or \\g<name>")


def read_k_reference(parser: ForeignParser) -> None:
    opener = parser.take_run("<'{", 1)
    if not opener:
        raise parser.error("expected a name after \\k, as in \\k<year>")
    add_backref(parser, take_name(parser, CLOSERS[opener]))


def read_numbered_backref(parser: ForeignParser) -> bool:
    """Reads the digits after a backslash, unless they are octal."""
    first = parser.peek()
    if "1" <= first <= "9":
        group = number(parser.take_run(DIGITS))
        if group < 10 or first in "89" or group <= parser.captures.last:
            add_backref(parser, group)
            return True
    parser.at = parser.start + 1
    return False


# Conditions


def take_condition(parser: ForeignParser) -> Node:
    """Reads a condition on a group or on recursion, and its `)`."""
    if parser.skip("R&"):
        name = take_name(parser, ")")
        return Recursing(_groups(parser, name), name, parser.span())
    if opener := parser.take_run("<'", 1):
        key: int | str = take_name(parser, CLOSERS[opener])
        if not parser.skip(")"):
            raise parser.error("missing ) after the condition", parser.at)
    else:
        key = _take_key(parser, ")")
        if isinstance(key, str) and key.rstrip(DIGITS) == "R" and not _is_name(parser, key):
            group = number(key[1:])
            return Recursing(_groups(parser, group) if group else (), None, parser.span())
    return IsSet(_groups(parser, key), key if isinstance(key, str) else None, parser.span())


def _is_name(parser: ForeignParser, name: str) -> bool:
    captures = parser.all_captures()
    return captures is None or name in captures.numbers
