"""Replacements written in the notation of sed, Perl, JavaScript or Lua, which ours reads as plain text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from string import punctuation

_TOKEN = re.compile(
    r"""
      \\g<[^>]*> | \\(?P<octal>[0-3][0-7]{2}) | \\0[0-7] | \\(?P<escaped>.)
    | \$\+?\{(?P<braced>\w+)\} | \$<(?P<angled>\w+)> | \$(?P<bare>[0-9]+(?![0-9]|\.[0-9])|[^\W\d]\w*)
    | \$[&$`']
    | %(?P<percent>[0-9])(?![0-9A-Za-z$.])
    | (?P<plain> &&+ | &\#?\w+[;=] | (?<=[A-Z])&(?=[A-Z]) | (?<=\w\ )&(?=\ \w) )  # &amp; &q= R&D, Tom & Jerry
    | &
    """,
    re.VERBOSE | re.DOTALL,
)
_WHOLE_MATCH = r"\g<0>"
_HINTS = {
    "ULEul": "a replacement cannot change case",
    "kg": r"a capture is \1 or \g<name>",
    "x": r"write the character itself, or three octal digits such as \033",
}


def likely_misreading(template: str, names: Sequence[str | None]) -> str | None:
    """What a valid template does that its author probably did not mean, and what to write instead."""
    effects: dict[str, str] = {}

    def correct(token: re.Match[str]) -> str:
        if (meant := _meant(token, names)) is None:
            return token[0]
        is_code = token["octal"] or token[0] == r"\0"
        effects[token[0]] = f"is the character U+{int(token[0][1:], 8):04X}" if is_code else "is plain text"
        return meant

    corrected = _TOKEN.sub(correct, template)
    if not effects:
        return None
    message = ", ".join(f"{written} {effect}" for written, effect in effects.items())
    if corrected != template:
        message += f"; you may mean {corrected}"
    first = next(iter(effects))
    if first[0] != "\\":
        message += f" (to keep {first[0]} with no warning, write \\{ord(first[0]):03o})"
    elif first[1] in punctuation:
        message += r" (to keep \ with no warning, write \\)"
    return message


def _meant(token: re.Match[str], names: Sequence[str | None]) -> str | None:
    """The token in our notation, or None if it probably means what it says."""
    written, template = token[0], token.string
    if reference := token["braced"] or token["angled"] or token["bare"] or token["percent"]:
        return _reference(reference, names, template[token.end() :])
    if octal := token["octal"]:  # sed has only one digit in a reference
        return rf"\g<{octal[0]}>{octal[1:]}" if 0 < int(octal[0]) <= len(names) else None
    if written in (r"\0", "$&"):
        return _WHOLE_MATCH
    if escaped := token["escaped"]:
        return escaped if escaped in punctuation and escaped != "\\" else None
    if token["plain"]:
        return None
    if r"\g<" in template or template.strip() == written:  # its author knows ours, or wants just that text
        return None
    return {"&": _WHOLE_MATCH, "$$": "$", "$`": written, "$'": written}.get(written)


def _reference(name: str, names: Sequence[str | None], following: str) -> str | None:
    """Only one to a capture that exists is suspect, so that a price or a shell's variable is not."""
    if not (name.isascii() and name.isdecimal()):
        return rf"\g<{name}>" if name in names else None
    if len(name) > 2 or (name[0] == "0" and name != "0") or int(name[0]) > len(names):
        return None
    if int(name) > len(names):  # JavaScript then reads one digit
        return rf"\g<{name[0]}>{name[1:]}"
    return rf"\g<{name}>" if name == "0" or following[:1].isdecimal() else f"\\{name}"


def hint_for(template: str) -> str:
    """What to add to the error of a template that is not valid."""
    for token in _TOKEN.finditer(template):
        for letters, hint in _HINTS.items():
            if token["escaped"] and token["escaped"] in letters:
                return f"; {hint}"
    return ""
