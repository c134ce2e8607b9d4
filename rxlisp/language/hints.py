"""Fixes for names that mean nothing."""

from __future__ import annotations

from collections.abc import Iterable

# What other S-expression notations for regexes call our forms.
_ELSEWHERE = {
    **dict.fromkeys((":", "sequence", "concat", "cat"), "seq"),
    **dict.fromkeys(("|", "alt", "alternation", "choice"), "or"),
    **dict.fromkeys(("group", "submatch", "register"), "capture"),
    **dict.fromkeys(("opt", "maybe", "zero-or-one"), "?"),
    **dict.fromkeys(("star", "zero-or-more"), "*"),
    **dict.fromkeys(("plus", "one-or-more"), "+"),
    **dict.fromkeys(("^", "bos"), "start"),
    **dict.fromkeys(("$", "eos"), "end"),
    **dict.fromkeys((".", "anything"), "any"),
    **dict.fromkeys(("whitespace", "blank"), "space"),
    "bol": "line-start",
    "eol": "line-end",
    "letter": "alpha",
    "literal": "lit",
}
_LONGEST_COMPARED = 100


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest known name, or nothing."""
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in known}
    near = get_close_matches(name[:_LONGEST_COMPARED].lower(), spellings, n=1, cutoff=0.7)
    return f"; did you mean {spellings[near[0]]!r}?" if near else ""


def unknown_form(name: str, known: Iterable[str], in_std: bool, bare: bool) -> str:
    if in_std:
        fix = "; add (import std) to use the bundled definition"
    elif name.lower() in _ELSEWHERE:
        fix = f"; did you mean {_ELSEWHERE[name.lower()]!r}?"
    elif name == ",":
        fix = "; forms are separated by spaces alone"
    else:
        fix = did_you_mean(name, known) or ("; text goes in double quotes" if bare else "")
    return f"unknown form {name[:_LONGEST_COMPARED]!r}{fix}"
