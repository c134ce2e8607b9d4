"""The settings that `Mode` nodes change for their bodies."""

from collections import namedtuple
from functools import cache

# `typing.NamedTuple` would put `typing` on the path of every import.
_Modes = namedtuple(
    "_Modes", "case alphabet folding semantics", defaults=("case", "unicode", "python", "python")
)


class Modes(_Modes):
    __slots__ = ()

    # "case" or "nocase"
    case: str

    # What classes, word boundaries and `nocase` cover: "unicode", "ascii", or "locale" (binary patterns
    # only: `word` and `nocase` follow the locale at the time of the match, and the rest is ASCII).
    alphabet: str

    # Which characters `nocase` takes as the same, where the alphabet is "unicode":
    #   python  the rule of `re`
    #   simple  Unicode's simple case folding: PCRE2, and JavaScript with `u`
    #   upper   equal upper case, never across the edge of ASCII: JavaScript without `u`
    #   emacs   simple case folding, never across the edge of ASCII
    #   java    equal lower case of the upper case, each one character
    folding: str

    # What a loop does after an iteration that matched nothing:
    #   python  an iteration beyond `min` ends the loop
    #   js      an iteration beyond `min` fails. Each first clears the loop's captures, and a backreference
    #           to an unset capture matches nothing.
    #   ruby    as python, unless it left the captures as they have not yet been at this position
    #   pcre    a loop with a `max` goes on; one without ends, from iteration `min` on
    #   go      as pcre, but with no `max` it fails if it comes after iteration `min` and is not the first
    #   java    any iteration ends the loop, even a required one
    #   onigmo  as ruby, but it fails if each capture that it changed was empty; with a `max`, the required
    #           iterations are watched too
    # `js`, `pcre` and `java` also change lookbehind: see `nodes.Look`.
    semantics: str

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
