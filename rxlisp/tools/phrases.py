"""What to call a node in English. The explanation and the diagram share these words."""

from __future__ import annotations

from ..syntax.strings import quote
from ..tree.nodes import (
    Backref,
    Balanced,
    Capture,
    CharClass,
    Complement,
    Difference,
    Frontier,
    HostClass,
    HostMatcher,
    Intersection,
    IsSet,
    Keep,
    Look,
    Members,
    Mode,
    Named,
    Node,
    Position,
    Property,
    Range,
    Recurse,
    Recursing,
    Reference,
    Repeat,
    SetOperation,
    Text,
    Union,
)

_CLASSES = {
    "any": "any character",
    "nonl": "any character but newline",
    "digit": "digit",
    "word": "word character",
    "space": "white space",
    "alpha": "letter",
    "upper": "upper-case letter",
    "lower": "lower-case letter",
    "hex": "hex digit",
    "punct": "punctuation",
    "%a": "ASCII letter",
    "%c": "ASCII control character",
    "%d": "0-9",
    "%g": "visible ASCII character",
    "%l": "a-z",
    "%p": "ASCII punctuation",
    "%s": "ASCII white space",
    "%u": "A-Z",
    "%w": "ASCII letter or digit",
    "%x": "hex digit",
}
_POSITIONS = {
    "start": "start of text",
    "end": "end of text",
    "soft-end": "end of text, or before a final newline",
    "line-start": "start of line",
    "line-end": "end of line",
    "word-boundary": "word boundary",
    "not-word-boundary": "not a word boundary",
}
_MODES = {
    "nocase": "ignoring case",
    "case": "minding case",
    "ascii": "with ASCII classes",
    "unicode": "with Unicode classes",
    "locale": "with the locale's classes",
}


def leaf(node: Node) -> str:
    """A node that has no children."""
    match node:
        case Text(text):
            return quote(text)
        case CharClass():
            return characters(node)
        case Position(kind):
            return _POSITIONS[kind]
        case Frontier(chars):
            return f"frontier of {characters(chars)}"
        case Keep():
            return "the match starts here"
        case Backref():
            return f"same text as {_referent(node)}"
        case IsSet():
            return f"{_referent(node)} is set"
        case Recursing(groups):
            return f"in a recursion into {_referent(node)}" if groups else "in a recursion"
        case Recurse(group, name):
            return f"pattern of capture {name or group}" if group else "whole pattern again"
        case Balanced(opening, closing):
            return f"balanced {quote(opening)} to {quote(closing)}"
    assert isinstance(node, HostMatcher)
    return f"host matcher {node.name}"


def _referent(node: Reference) -> str:
    return f"capture {node.name or ' or '.join(map(str, node.groups))}"


def characters(node: CharClass) -> str:
    match node:
        case Named(name):
            return _CLASSES[name]
        case Property(name):
            return f"Unicode {name}"
        case HostClass(name):
            return f"host class {name}"
        case Range(first, last):
            plain = first.isalnum() and last.isalnum()
            return f"{first}-{last}" if plain else f"{quote(first)}-{quote(last)}"
        case Complement(items):
            return f"any character but {_listed(_members(items))}" if items else _CLASSES["any"]
        case Intersection(items):
            return " and also ".join(map(_bracketed, items)) or _CLASSES["any"]
        case Difference(items) if len(items) > 1:
            return f"{_bracketed(items[0])} except {_listed(_members(items[1:]))}"
        case Difference(items):
            return characters(items[0])
    return _listed(_members((node,)))


def _members(items: tuple[CharClass, ...]) -> list[str]:
    found: list[str] = []
    for item in items:
        if isinstance(item, Union):
            found += _members(item.items)
        elif isinstance(item, Members):
            found += map(quote, item.chars) if len(item.chars) < 4 else [f"one of {quote(item.chars)}"]
        else:
            found.append(_bracketed(item))
    return found


def _bracketed(node: CharClass) -> str:
    compound = isinstance(node, SetOperation) or (isinstance(node, Members) and len(node.chars) > 1)
    return f"({characters(node)})" if compound else characters(node)


def _listed(choices: list[str]) -> str:
    if len(choices) < 2:
        return choices[0] if choices else "no character"
    return f"{', '.join(choices[:-1])} or {choices[-1]}"


def times(node: Repeat) -> str:
    if node.min == node.max:
        return "once" if node.min == 1 else f"{node.min} times"
    if node.max == 1:
        return "optional" if node.greedy else "optional, skipped if possible"
    count = f"{node.min} or more times" if node.max is None else f"{node.min} to {node.max} times"
    return count if node.greedy else f"{count}, as few as possible"


def heading(node: Node) -> str:
    """What a capture, a lookaround, a mode or an atomic group does to its body."""
    match node:
        case Capture(index, name):
            return f"capture {index} ({name})" if name else f"capture {index}"
        case Look(behind, negated):
            return ("not " if negated else "") + ("preceded by" if behind else "followed by")
        case Mode("folding", value):
            return f"with {value} case folding"
        case Mode("semantics", value):
            return f"with the loop rule of {value}"
        case Mode(_, value):
            return _MODES[value]
    return "with no going back"
