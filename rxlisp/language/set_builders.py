"""How the forms that match one character become nodes."""

from __future__ import annotations

from ..syntax.atoms import read_atoms
from ..syntax.forms import Form, String, show, written_name
from ..tree import nodes
from ..tree.errors import PatternError
from ..tree.nodes import CharClass, Members, Node, Union
from ..tree.walking import fold
from . import misreadings
from .calls import Call
from .hints import did_you_mean

OPERATIONS = {"set": Union, "not": nodes.Complement, "and": nodes.Intersection, "minus": nodes.Difference}


async def set_operation(call: Call) -> Node:
    items = await _members(call)
    if call.name == "and" and misreadings.is_sequence(items):
        call.doubt("text-as-set", "and matches one character that is in every set; for a sequence, write seq")
    return OPERATIONS[call.name](items, call.where)


async def frontier(call: Call) -> Node:
    items = await _members(call)
    return nodes.Frontier(items[0] if len(items) == 1 else Union(items, call.where), call.where)


def char_range(call: Call) -> Node:
    first, last = map(call.char, call.arguments)
    if first > last:
        raise PatternError(f"the range from {first!r} to {last!r} is backwards; swap its ends", call.where)
    return nodes.Range(first, last, call.where)


def unicode_property(call: Call) -> Node:
    from ..chars import properties

    if call.expander.binary:
        raise PatternError("a binary pattern matches bytes, which have no Unicode properties", call.where)
    value = call.value(call.arguments[0])
    if (name := written_name(value)) is None:
        raise call.wrong(value, 'the name of a category or script, such as "Lu" or "Greek"')
    if properties.lookup(name) is None:
        fix = did_you_mean(name, properties.names())
        raise PatternError(f"unknown Unicode category or script {name!r}{fix}", value.where)
    return nodes.Property(name, call.where)


async def _members(call: Call) -> list[CharClass]:
    members = []
    # A row of words, as in (set "cat" "dog"), was meant as alternatives.
    is_words = len(call.arguments) > 1 and all(
        isinstance(each, String) and len(each.text) > 1 and each.text.isalpha() for each in call.arguments
    )
    may_be_text = call.name in ("not", "minus") or (is_words and call.name == "set")
    for form in call.arguments:
        try:
            members.append(await _member(call, form, may_be_text=may_be_text))
        except PatternError as error:
            members.append(call.expander.recover(error))
    return members


async def _member(call: Call, form: Form, *, may_be_text: bool) -> CharClass:
    written, _ = call.scope.resolve(form)
    value = call.value(form)
    if isinstance(value, String) and (value is written or not _is_one_class(value)):
        call.expander.budget.spend(1, value.where)
        chars = call.string(form).text
        if type(value) is String and (found := misreadings.in_set(chars, may_be_text=may_be_text)):
            call.doubt(*found, value.where)
        return Members(chars, value.where)
    if member := _as_class(await call.pattern(form)):
        return member
    message = f"{call.name} takes sets of characters, and {show(written)} is not one"
    fix = "; to forbid a longer pattern, use not-ahead" if call.name == "not" else ""
    raise PatternError(message + fix, written.where)


def _is_one_class(string: String) -> bool:
    """Whether a defined string, such as "%d" or "[a-z]", keeps its meaning as a pattern inside a set."""
    try:
        return string.text.startswith(("%", "[")) and _as_class(nodes.Seq(read_atoms(string))) is not None
    except PatternError:
        return False


def _as_class(root: Node) -> CharClass | None:
    return root if isinstance(root, CharClass) else fold(root, _class_from_parts)


def _class_from_parts(node: Node, parts: list[CharClass | None]) -> CharClass | None:
    match node:
        case CharClass():
            return node
        case nodes.Text(text) if len(text) == 1:
            return Members(text, node.where)
        case nodes.Use() | nodes.Seq((_,)):
            return parts[0]
        case nodes.Alt() if all(parts):
            return Union(filter(None, parts), node.where)
    return None
