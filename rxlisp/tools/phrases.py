"""What to call a node in English. The explanation and the diagram share these words."""

from __future__ import annotations

from ..syntax.strings import quote
from ..tree import nodes
from ..tree.nodes import CharClass, Members, Repeat, assert_never
from ..tree.walking import deeper, run

# Whoever dispatches on a node hands these kinds to `leaf`, so mypy finds any kind that is left over.
Leaf = (
    nodes.Text | CharClass | nodes.Position | nodes.Frontier | nodes.Keep | nodes.Balanced | nodes.HostMatcher
    | nodes.Backref | nodes.IsSet | nodes.Recursing | nodes.Recurse
)  # fmt: skip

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
    "search-start": "start of search",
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


def leaf(node: Leaf) -> str:
    match node:
        case nodes.Text(text):
            return quote(text)
        case CharClass():
            return characters(node)
        case nodes.Position(kind):
            return _POSITIONS[kind]
        case nodes.Frontier(chars):
            return f"frontier of {characters(chars)}"
        case nodes.Keep():
            return "the match starts here"
        case nodes.Backref():
            return f"same text as {_referent(node)}"
        case nodes.IsSet():
            return f"{_referent(node)} is set"
        case nodes.Recursing(groups):
            return f"in a recursion into {_referent(node)}" if groups else "in a recursion"
        case nodes.Recurse(group, name) if group < 0:
            return f"{name} again"
        case nodes.Recurse(group, name):
            return f"pattern of capture {name or group}" if group else "whole pattern again"
        case nodes.Balanced(opening, closing):
            return f"balanced {quote(opening)} to {quote(closing)}"
        case nodes.HostMatcher(name):
            return f"host matcher {name}"
    assert_never(node)


def _referent(node: nodes.Reference) -> str:
    return f"capture {node.name or ' or '.join(map(str, node.groups))}"


def characters(node: CharClass) -> str:
    return run(_characters(node))


async def _characters(node: CharClass) -> str:
    match node:
        case nodes.Named(name):
            return _CLASSES[name]
        case nodes.Property(name):
            return f"Unicode {name}"
        case nodes.HostClass(name):
            return f"host class {name}"
        case nodes.Range(first, last):
            plain = first.isalnum() and last.isalnum()
            return f"{first}-{last}" if plain else f"{quote(first)}-{quote(last)}"
        case nodes.Complement(items):
            return f"any character but {await _members(items)}" if items else _CLASSES["any"]
        case nodes.Intersection(items):
            return " and also ".join([await _bracketed(item) for item in items]) or _CLASSES["any"]
        case nodes.Difference((only,)):
            return await deeper(_characters(only))
        case nodes.Difference(items):
            return f"{await _bracketed(items[0])} except {await _members(items[1:])}"
        case nodes.Union() | Members():
            return await _members((node,))
    raise TypeError(f"no words for a class of the kind {type(node).__name__}")


async def _members(items: tuple[CharClass, ...]) -> str:
    found: list[str] = []
    pending = list(reversed(items))
    while pending:
        if isinstance(item := pending.pop(), nodes.Union):
            pending += reversed(item.items)
        elif isinstance(item, Members):
            found += map(quote, item.chars) if len(item.chars) < 4 else [f"one of {quote(item.chars)}"]
        else:
            found.append(await _bracketed(item))
    return f"{', '.join(found[:-1])} or {found[-1]}" if len(found) > 1 else "".join(found) or "no character"


async def _bracketed(node: CharClass) -> str:
    compound = isinstance(node, nodes.SetOperation) or (isinstance(node, Members) and len(node.chars) > 1)
    words = await deeper(_characters(node))
    return f"({words})" if compound else words


def times(node: Repeat) -> str:
    if node.min == node.max:
        return "once" if node.min == 1 else f"{node.min} times"
    if node.max == 1:
        return "optional" if node.greedy else "optional, skipped if possible"
    count = f"{node.min} or more times" if node.max is None else f"{node.min} to {node.max} times"
    return count if node.greedy else f"{count}, as few as possible"


def heading(node: nodes.Capture | nodes.Look | nodes.Mode | nodes.Atomic | nodes.Conversion) -> str:
    """What it does to its body."""
    match node:
        case nodes.Capture(index, name):
            return f"capture {index} ({name})" if name else f"capture {index}"
        case nodes.Look(behind, negated):
            return ("not " if negated else "") + ("preceded by" if behind else "followed by")
        case nodes.Mode(aspect, value):
            rules = {"folding": f"with {value} case folding", "semantics": f"with the loop rule of {value}"}
            return rules.get(aspect) or _MODES[value]
        case nodes.Atomic():
            return "with no going back"
        case nodes.Conversion(to):
            return f"as {'an' if to == 'int' else 'a'} {to}"
    assert_never(node)
