"""Fixes for names that mean nothing."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice

from ..syntax.forms import Form, List, Symbol, head
from ..syntax.refusals import CONVERT_RX, RX_HEADS, character_fix
from ..tree.classes import NAMES
from .table import FORMS

UNKNOWN_FORM = "unknown form"

_LONGEST_COMPARED = 100
_MOST_EXAMINED = 200  # parts of a form
_NEGATIONS = r"(?:^|[-_/])(?:n[eo]|nt|ont?\b|ot\b|ton\b|[bm]ot\b|inv|un(?!i)|ignor|insens|without)|less|[!~^]"
_OPPOSITES = (("start|beg|first", "end|last"), ("head|before", "hind|back|after"), ("up", "low"))


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest known name, or nothing."""
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in known}
    near = get_close_matches(name[:_LONGEST_COMPARED].lower(), spellings, n=1, cutoff=0.7)
    return f"; did you mean {spellings[near[0]]!r}?" if near else ""


def unknown_form(name: str, form: Form, defined: Iterable[str], *, in_std: bool) -> str:
    """`form` is the name itself, or the list that it starts."""
    message = f"{UNKNOWN_FORM} {name[:_LONGEST_COMPARED]!r}"
    if name in RX_HEADS and isinstance(form, List):
        return f"{message}; {CONVERT_RX}"
    fix = "; add (import std) to use the bundled definition" if in_std else _fix(name, form, defined)
    return message + fix + _conversion(form)


def wrong_arguments(name: str, form_arguments: list[Form]) -> str:
    """What to write for a built-in form that has too few arguments or too many."""
    if name == "any":
        fix = 'write (set "abc") or (range "a" "z") for one of some characters, or any alone for any at all'
        return f"{fix} (if {CONVERT_RX})"
    usage = f"write {FORMS[name].signature}"
    if name == "repeat" and len(form_arguments) == 2:
        return f"{usage}, or (= n x…)"
    return usage


def _fix(name: str, form: Form, defined: Iterable[str]) -> str:
    from .other_notations import meaning_here

    word = name[:_LONGEST_COMPARED].lower()
    if ours := meaning_here(word, has_arguments=isinstance(form, List) and len(form.items) > 1):
        return f"; did you mean {ours!r}?" if ours in FORMS else f"; write {ours}"
    if fix := character_fix(name):
        return f"; {fix}"
    if name == ",":
        return "; forms are separated by spaces alone"
    if (negated := re.fullmatch(r":?no[nt]?[-_]?(.+)", word)) and negated[1] in NAMES:
        return f"; write (not {negated[1]})"
    alike = [each for each in FORMS if not _are_opposed(word.lstrip(":"), each)]
    guess = did_you_mean(name.lstrip(":"), [*alike, *defined])
    return guess or ("; text goes in double quotes" if isinstance(form, Symbol) else "")


def _are_opposed(word: str, form: str) -> bool:
    """Opposites are spelled much alike, so spelling alone must not choose between them."""
    if bool(re.search(_NEGATIONS, word)) != bool(re.search(_NEGATIONS, form)):
        return True
    return any(
        re.search(one, word) and re.search(other, form) and not re.search(other, word)
        for pair in _OPPOSITES
        for one, other in (pair, pair[::-1])
    )


def _conversion(form: Form) -> str:
    from .other_notations import is_plainly_rx

    parts, names = [form], set()
    for part in islice(parts, _MOST_EXAMINED):
        if isinstance(part, Symbol):
            names.add(part.name)
        elif isinstance(part, List):
            parts += part.items[:_MOST_EXAMINED]
            if head(part) == "any" and len(part.items) > 1:
                names.add("in")  # its other name, which is not also ours
    return f" (if {CONVERT_RX})" if is_plainly_rx(names) else ""
