"""Strings as patterns: runs of single-character matchers in Lua's notation."""

from __future__ import annotations

import re
from itertools import islice

from ..tree.classes import LUA_NAMES
from ..tree.errors import PatternError
from ..tree.limits import MAX_NODES
from ..tree.nodes import Balanced, CharClass, Complement, Frontier, Members, Named, Node, Range, Text, Union
from ..tree.places import Place
from .forms import ExactString, String
from .refusals import TOO_MANY

_SPECIAL = frozenset(".%[")
_SPECIAL_IN_SET = frozenset("%]^-")
# `re` keeps a record of each iteration, so long runs are taken in parts.
_PLAIN_TEXT = r"(?:[^.%[]+|%[\W_]){1,1000}"
_MEMBERS = r"(?:%[\W_]|[^]%](?!-[^]])){1,1000}"
_FIRST_BRACKET = r"\](?!-[^]])"
_ESCAPES = {ord(char): "%" + char for char in _SPECIAL}
_ESCAPES_IN_SET = {ord(char): "%" + char for char in _SPECIAL_IN_SET | {"["}}


def read_atoms(string: String) -> list[Node]:
    """One node for each run of plain text and each other matcher. A bare dot is `Named("any")`."""
    if isinstance(string, ExactString) or _SPECIAL.isdisjoint(string.text):
        return [Text(string.text, string.where)] if string.text else []
    return _Atoms(string).read_all()


def fewest_nodes(string: String) -> int:
    """No more than `read_atoms` makes, with the items of sets, but found quickly. It stops at the limit."""
    if isinstance(string, ExactString) or _SPECIAL.isdisjoint(string.text):
        return 1
    text = string.text
    for char in "%.[]-":  # "%%" goes first, so that what follows it is not taken as escaped
        text = text.replace("%" + char, "_")
    count = 0
    for matcher in islice(re.finditer(r"(?s)%b..|%f?\[[^]]*|%.|\.|\[[^]]*", text), MAX_NODES + 1):
        count += 1
        if len(written := matcher[0]) > 4:
            count += re.subn(r"(?s)%.|[^%]-[^%]", "", written[2:], count=MAX_NODES)[1]
    return count


def escape(text: str) -> str:
    """The string that matches just `text`."""
    return text.translate(_ESCAPES)


def escape_members(chars: str) -> str:
    """`chars` as they are written between brackets."""
    return chars.translate(_ESCAPES_IN_SET)


def can_bound_range(char: str) -> bool:
    """Whether `char` can be an end of a range between brackets, where escapes cannot."""
    return char not in _SPECIAL_IN_SET


class _Atoms:
    def __init__(self, string: String) -> None:
        self.string, self.text = string, string.text
        self.at = 0

    def since(self, start: int) -> Place:
        return self.string.place(start, self.at)

    def error(self, message: str, at: int) -> PatternError:
        return PatternError(message, self.string.place(at, at + 1))

    def read_all(self) -> list[Node]:
        nodes: list[Node] = []
        while (start := self.at) < len(self.text):
            if plain := self.text[start] not in ".[" and self.characters(_PLAIN_TEXT):
                nodes.append(Text(plain, self.since(start)))
            else:
                nodes.append(self.matcher())
        return nodes

    def characters(self, run: str) -> str:
        """Takes all that the regex `run` matches, again and again, and gives it without its escapes."""
        start, take = self.at, re.compile(run).match
        while found := take(self.text, self.at):
            self.at = found.end()
        written = self.text[start : self.at]
        if "%" not in written.replace("%%", ""):
            return written.replace("%%", "%")
        return "%".join([part.replace("%", "") for part in written.split("%%")])

    def matcher(self) -> Node:
        start, text = self.at, self.text
        if text[start] == ".":
            self.at += 1
            return Named("any", self.since(start))
        if text[start] == "[":
            return self.bracketed()
        if text.startswith("%b", start):
            self.at += 4
            if self.at > len(text):
                raise self.error('%b needs an opening and a closing character, as in "%b()"', start)
            return Balanced(text[start + 2], text[start + 3], self.since(start))
        if text.startswith("%f", start):
            self.at += 2
            if not text.startswith("[", self.at):
                raise self.error('%f needs a set, as in "%f[%w]"', start)
            return Frontier(self.bracketed(), self.since(start))
        return self.lua_class()

    def lua_class(self) -> CharClass:
        start = self.at
        self.at += 2
        name = self.text[start : self.at]
        if name.lower() not in LUA_NAMES:
            raise self.error(_unknown_class(name), start)
        named = Named(name.lower(), self.since(start))
        return named if name.islower() else Complement([named], named.where)

    def bracketed(self) -> CharClass:
        start = self.at
        negated = self.text.startswith("[^", start)
        self.at += 1 + negated
        first = self.at  # as in Lua, a "]" here is a member
        items: list[CharClass] = []
        while not self.closes(first):
            if self.at == len(self.text):
                raise self.error('this [ is never closed; add a ], or write "%[" for the character', start)
            if len(items) > MAX_NODES:
                raise self.error(TOO_MANY, start)
            items.append(self.members(first) or self.range_or_class())
        self.at += 1
        return (Complement if negated else Union)(items, self.since(start))

    def closes(self, first: int) -> bool:
        return self.at > first and self.text.startswith("]", self.at)

    def members(self, first: int) -> Members | None:
        start = self.at
        if start == first and re.compile(_FIRST_BRACKET).match(self.text, start):
            self.at += 1
        chars = self.text[start : self.at] + self.characters(_MEMBERS)
        return Members(chars, self.since(start)) if chars else None

    def range_or_class(self) -> CharClass:
        start = self.at
        if self.text[start] == "%":
            return self.lua_class()
        self.at += 3
        first, last = self.text[start], self.text[start + 2]
        if last == "%":
            raise self.error('a range cannot end with %; write "%-" for a hyphen, or use (range …)', start)
        if first > last:
            raise self.error(f'the range {first}-{last} is backwards; swap its ends, or write "%-"', start)
        return Range(first, last, self.since(start))


def _unknown_class(name: str) -> str:
    if name == "%":
        return 'a string cannot end with %; write "%%" for a percent sign, or use (lit …)'
    if name[1] in "123456789":
        return f'unknown class {name}; write (backref {name[1]}) for a capture, or "%%" for a percent sign'
    return f'unknown class {name}; the classes are {" ".join(LUA_NAMES)}, and "%%" is a percent sign'
