"""Tells in a moment that a huge regex is over the limit on nodes, where building them would take seconds."""

from __future__ import annotations

import re
from functools import cache

from ...tree.limits import MAX_NODES

# A class, a position or a reference. An escape that stands for a character only adds to a text.
_ESCAPED_NODE = r"\\(?![acefnortuvxNU]|[0-3][0-7]{2})[A-Za-z1-9]"


def is_too_large(text: str, escape: str, operators: str, *, verbose: bool) -> bool:
    """It counts only the plain cases, so a "no" is not certain. `operators` are the special characters."""
    text = text.replace(escape * 2, "a")
    # What may be quoted or be a comment counts for nothing, even where it is neither.
    hidden = [r"\\Q.*?(?:\\E|\Z)", r"\\c.", r"\(\?#[^)]*\)?", r"%b.."]
    if verbose or re.search(r"\(\?[\^A-Za-z]*x", text):
        hidden.append(r"#[^\n]*")
    for piece in hidden:
        text, found = re.subn(piece, "", text, count=MAX_NODES + 1, flags=re.DOTALL)
        if found > MAX_NODES:  # some are left, and they may be text
            return False
    for char in operators + "]-":
        text = text.replace(escape + char, "a")
    node = _ESCAPED_NODE if escape == "\\" else rf"{re.escape(escape)}[A-Za-z1-9]"
    if re.subn(node, "", text, count=MAX_NODES + 1)[1] > MAX_NODES:
        return True
    ends = re.escape("".join(char for char in "*+?|()[." if char in operators))
    pieces = (
        rf"{re.escape(escape)}[bBdDsSwW]|\[\^?.[^]]*|\.",
        r"(?<![(*+?])[*+?]|\((?![?*])",
        rf"\w(?=[{ends}]|{re.escape(escape)}[dDsSwW])",  # the end of a text
        *[r"(?<![^|])\||\|$"] * ("|" in operators),
    )
    return re.subn("|".join(pieces), "", text, count=MAX_NODES + 1)[1] > MAX_NODES


@cache
def escaped_text(escape: str, operators: str) -> re.Pattern[str]:
    """Matches plain text in which some of the `operators` are escaped, a bounded stretch at a time."""
    special, marks = (
        re.escape(operators),
        re.escape("".join(char for char in operators if not char.isspace())),
    )
    return re.compile(rf"(?:[^{special}]*{re.escape(escape)}[{marks}]){{2,4096}}")


def unescaped(text: str, escape: str) -> str:
    return escape.join([part.replace(escape, "") for part in text.split(escape * 2)])
