"""How Java ignores case beyond ASCII: by the lower case of a character's upper case, each one character."""

from __future__ import annotations

from ...chars import folding
from ...chars.charset import CharSet

# The `python` rule, which is otherwise Java's, gives these partners that Java does not. Java joins ß to ẞ,
# but only in a run of text.
LONERS = "ß\u0390\u1fd3\u03b0\u1fe3\ufb05\ufb06"


def _upper(char: str) -> str:
    return next((each for each in (char.upper(), char.title()) if len(each) == 1), char)


def matched_by_character(char: str) -> CharSet:
    return CharSet.of(char) if char in LONERS else folding.close(CharSet.of(char), "python")


def matched_by_range(chars: CharSet) -> CharSet:
    """A range takes a character if it holds that one, its upper case, or the lower case of that."""
    partners = map(chr, folding.close(chars, "python") - chars)
    taken = [char for char in partners if ord(_upper(char)) in chars or ord(_upper(char).lower()[0]) in chars]
    return chars | CharSet.of("".join(taken))
