"""The settings that `Mode` nodes change for their bodies."""

from functools import cache
from typing import NamedTuple


class Modes(NamedTuple):
    # "case" or "nocase"
    case: str = "case"

    # What classes, word boundaries and `nocase` cover: "unicode", "ascii", or "locale" (binary patterns
    # only: `word` and `nocase` follow the locale at the time of the match, and the rest is ASCII).
    alphabet: str = "unicode"

    # Which characters `nocase` takes as the same, where the alphabet is "unicode":
    #   python  the rule of `re`
    #   simple  Unicode's simple case folding: PCRE2, and JavaScript with `u`
    #   upper   equal upper case, never across the edge of ASCII: JavaScript without `u`
    folding: str = "python"

    # What a loop does after a pass that matched nothing:
    #   python  a pass beyond `min` ends the loop
    #   js      a pass beyond `min` fails. Each pass first clears the loop's captures, and a backreference
    #           to an unset capture matches nothing.
    #   ruby    as python, unless the pass left the captures as they have not yet been at this position
    #   pcre    a loop with a `max` goes on; one without ends, from pass number `min` on
    # `js` and `pcre` also change lookbehind: see `nodes.Look`.
    semantics: str = "python"

    @property
    def fold(self) -> str | None:
        """The rule of `folding.py` in force, or None where case matters."""
        if self.case == "case":
            return None
        return self.folding if self.alphabet == "unicode" else self.alphabet


_FOR_TEXT = Modes()
_FOR_BYTES = Modes(alphabet="ascii")


def initial_modes(binary: bool) -> Modes:
    return _FOR_BYTES if binary else _FOR_TEXT


@cache
def enter(modes: Modes, aspect: str, value: str) -> Modes:
    """The modes inside a `Mode` node."""
    return modes._replace(**{aspect: value})
