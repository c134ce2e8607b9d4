"""The edges of Emacs's words and symbols, as lookaround. A word also ends where the script changes."""

from __future__ import annotations

from functools import cache

from ...chars.emacs import PREFIX, classes
from ...tree.nodes import (
    Alt,
    CharClass,
    Difference,
    Look,
    Mode,
    Node,
    Position,
    Property,
    Range,
    Seq,
    Union,
)

# Each name in `rx`, and its spelling in a regex.
EDGES = {
    "word-boundary": r"\b",
    "not-word-boundary": r"\B",
    "word-start": r"\<",
    "word-end": r"\>",
    "symbol-start": r"\_<",
    "symbol-end": r"\_>",
}

_WORD = Property(PREFIX + "word")


@cache
def edge(name: str) -> Node:
    return Mode("case", "case", _edge(name))  # two cases of a letter can be in different scripts


def _edge(name: str) -> Node:
    unit, _, side = name.rpartition("-")
    if unit == "not-word":
        return _unless(_edge("word-boundary"))
    if side == "boundary":
        return Alt((Position("start"), Position("end"), _word_on_one_side()))
    inside = _WORD if unit == "word" else Union((_WORD, Property(PREFIX + "symbol")))
    near, far = (_next, _last) if side == "start" else (_last, _next)
    goes_on = Seq((far(inside), _joined())) if unit == "word" else far(inside)
    return Seq((near(inside), _unless(goes_on)))


def _word_on_one_side() -> Node:
    within = Seq((_last(_WORD), _next(_WORD), _joined()))
    return Seq((Alt((_last(_WORD), _next(_WORD))), _unless(within)))


@cache
def _joined() -> Node:
    """Between two word characters: they are in the same word. These are `word-combining-categories`."""
    combining, chinese, hiragana, katakana = (
        Property(f"{PREFIX}category-{name}") for name in ("combining", "chinese", "hiragana", "katakana")
    )
    pairs: list[tuple[CharClass, CharClass]] = [(Range("\0", "\xff"),) * 2]
    pairs += [(_but(_WORD, combining), combining), (combining, _but(_WORD, combining))]
    pairs += [(_but(chinese, kana), _but(kana, chinese)) for kana in (hiragana, katakana)]
    pairs += [(Property(name),) * 2 for name in classes() if name.startswith(PREFIX + "script-")]
    # Within one script, `word-separating-categories` parts hiragana from the katakana after it.
    kana = Property(PREFIX + "script-kana")
    pairs.remove((kana, kana))
    pairs += [(_but(kana, _but(hiragana, katakana)), kana), (kana, _but(kana, _but(katakana, hiragana)))]
    return Alt([Seq((_last(before), _next(after))) for before, after in pairs])


def _but(chars: CharClass, others: CharClass) -> CharClass:
    return Difference((chars, others))


def _last(chars: CharClass) -> Node:
    return Look(behind=True, negated=False, body=chars)


def _next(chars: CharClass) -> Node:
    return Look(behind=False, negated=False, body=chars)


def _unless(node: Node) -> Node:
    return Look(behind=False, negated=True, body=node)
