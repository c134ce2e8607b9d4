"""Tells in a moment that a huge regex is over the limit on nodes, where building them would take seconds."""

from __future__ import annotations

import re

from ...tree.limits import MAX_NODES

# With one of these in it, a part of the regex may be a comment or be quoted, or a set may end elsewhere.
_UNSURE = ("#", "\\Q", "\\c", "[:", "(?[", "%b")


def is_too_large(text: str, escape: str, operators: str) -> bool:
    """It counts only the plain cases, so a "no" is not certain. `operators` are the special characters."""
    if any(mark in text for mark in _UNSURE):
        return False
    for char in escape + operators.replace(escape, "") + "]-":
        text = text.replace(escape + char, "a")
    ends = re.escape("".join(char for char in "*+?|()[." if char in operators))
    pieces = (
        rf"{re.escape(escape)}[bBdDsSwW]|\[\^?.[^]]*|\.",
        r"(?<![(*+?])[*+?]|\((?![?*])",
        rf"\w(?=[{ends}]|{re.escape(escape)}[dDsSwW])",  # the end of a text
        *[r"(?<![^|])\||\|$"] * ("|" in operators),
    )
    return re.subn("|".join(pieces), "", text, count=MAX_NODES + 1)[1] > MAX_NODES
