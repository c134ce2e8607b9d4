"""Between the two ways to write a pattern: as text, and as plain lists that survive JSON.

Text has symbols; data writes a bare name as a list of one, and a name in an argument as a string.
"""

from __future__ import annotations

from collections.abc import Container
from typing import Any

from ..syntax.forms import (
    Comment,
    Compiled,
    Form,
    List,
    Number,
    Quoted,
    String,
    Symbol,
    bare_name,
    head,
    is_name,
    keyword,
    truth,
    unquoted,
    written_name,
)
from ..syntax.layout import lay_out
from ..tree.errors import PatternError
from ..tree.walking import deeper, run
from .modules import top_level_forms
from .table import FORMS, NAME_ROLES, header_size

# (min, max, greedy) -> the short repeat
_SHORT_REPEATS = {
    (0, 1, True): "?",
    (0, None, True): "*",
    (1, None, True): "+",
    (0, 1, False): "??",
    (0, None, False): "*?",
    (1, None, False): "+?",
}


def short_repeat(fewest: int, most: int | None, greedy: bool) -> list[Any] | None:
    """The start of the short form of a repeat, if it has one."""
    if name := _SHORT_REPEATS.get((fewest, most, greedy)):
        return [name]
    if not greedy:
        return None
    return [">=", fewest] if most is None else ["=", most] if most == fewest else ["**", fewest, most]


def _roles(form: List) -> list[str]:
    """The role of each argument. The first of a `define` with parameters is a "signature"."""
    name = keyword(form)
    entry = FORMS.get(name)
    roles = [entry.role(index) if entry else "" for index in range(len(form.items) - 1)]
    if name == "define" and roles and written_name(form.items[1]) is None:
        roles[0] = "signature"
    return roles


def _parameters(form: List, outer: Container[str | None]) -> Container[str | None]:
    if keyword(form) == "define" and len(form.items) > 1 and isinstance(form.items[1], List):
        return {written_name(word) for word in form.items[1].items[1:]}
    return outer


def to_data(document: List) -> Any:
    """A text's forms as one list. A lone string goes in a `seq`, since `compile` takes a `str` as text."""
    if not document.items:
        raise PatternError("the pattern has nothing to match; for the empty string, write (seq)")
    forms = [run(_data(form, "", ())) for form in document.items]
    return forms[0] if len(forms) == 1 and isinstance(forms[0], list) else ["seq", *forms]


async def _data(form: Form, role: str, parameters: Container[str | None]) -> Any:
    if isinstance(form, String):
        return form.text
    if isinstance(form, Number):
        return form.value
    answer = truth(unquoted(form))
    if role in NAME_ROLES and answer is not False and isinstance(word := unquoted(form), (Symbol, String)):
        name = written_name(word)
        return [name] if word is form and name in parameters else name
    if answer is not None:
        return answer or (False if role == "greedy" else None)
    if isinstance(form, Symbol):
        return [form.name]
    assert isinstance(form, List)
    if role == "signature":
        return [await deeper(_data(word, "name", ())) for word in form.items]
    first = await deeper(_data(form.items[0], "", parameters)) if head(form) is None else head(form)
    roles = [""] * (len(form.items) - 1) if role == "pair" else _roles(form)
    inner = _parameters(form, parameters)
    arguments = zip(form.items[1:], roles, strict=True)
    return [first, *[await deeper(_data(item, role, inner)) for item, role in arguments]]


def to_file(document: List, short: bool = False) -> str:
    """The text for forms that came from data."""
    forms = top_level_forms(document)
    pieces = [
        run(_written(form, "", (), short)) for form in (document.pieces if forms is document.items else forms)
    ]
    return lay_out(List(pieces, document.where), header_size)


async def _written(form: Form, role: str, parameters: Container[str | None], short: bool) -> Form:
    if isinstance(form, Compiled):
        raise PatternError(
            "a compiled pattern inside a list has no text; dump the whole, compiled", form.where
        )
    if isinstance(form, String):
        as_symbol = role in NAME_ROLES and is_name(form.text) and form.text not in parameters
        return Symbol(form.text, form.where) if as_symbol else form
    if not isinstance(form, List) or not form.items:
        return form
    if (name := bare_name(form)) is not None and is_name(name) and len(form.pieces) == 1:
        entry = FORMS.get(name.lower())
        return form if entry and not entry.bare else Symbol(name, form.where)
    if role == "signature":
        return List([await deeper(_written(word, "name", (), short)) for word in form.items], form.where)
    if keyword(form) == "quote" and len(form.items) == 2:
        return Quoted(await deeper(_written(form.items[1], "", parameters, short)), form.where)
    form = _shortened(form) if short else form
    roles = iter(["", *([""] * len(form.items) if role == "pair" else _roles(form))])
    inner = _parameters(form, parameters)
    pieces = [
        piece if isinstance(piece, Comment) else await deeper(_written(piece, next(roles), inner, short))
        for piece in form.pieces
    ]
    return List(pieces, form.where)


def _shortened(form: List) -> List:
    if keyword(form) != "repeat" or len(form.items) < 4:
        return form
    low, high, greedy = form.items[1:4]
    if not isinstance(low, Number) or (flag := truth(greedy)) is None:
        return form
    if not isinstance(high, Number) and truth(high) is None:
        return form
    start = short_repeat(low.value, high.value if isinstance(high, Number) else None, flag)
    if start is None:
        return form
    counts = [Number(count, form.where) for count in start[1:]]
    return List([Symbol(start[0], form.where), *counts, *form.pieces[4:]], form.where)
