"""`Scanner`, the tokenizer that `re` has long had without documenting it."""

from __future__ import annotations

import operator
import re
from collections.abc import Sequence
from typing import Any

from ..api.pattern import build
from ..tree.nodes import Alt, Capture, Mode, Node, Tree
from ._patterns import RegexOrigin
from ._strict_parser import parse


class Scanner:
    """Splits a text into tokens. `lexicon` pairs each regex with an action.

    An action is a token, a function of the scanner and the matched text that gives one, or None to skip.
    """

    __module__ = "rxlisp.re"

    def __init__(self, lexicon: Sequence[tuple[str | bytes, Any]], flags: int = 0) -> None:
        self.lexicon = lexicon
        flags = operator.index(flags)
        tree = _joined([parse(regex, flags)[0] for regex, _ in lexicon], flags)
        self.scanner = build(tree, RegexOrigin(None, flags, tree))

    def scan(self, string: Any) -> tuple[list[Any], Any]:
        """The tokens, and the text from the first place where no phrase matches."""
        tokens = []
        at = 0
        for found in iter(self.scanner.scanner(string).match, None):
            if found.end() == at:
                break
            at = found.end()
            token = self.lexicon[(found.lastindex or 0) - 1][1]
            if callable(token):
                self.match = found
                token = token(self, found.group())
            if token is not None:
                tokens.append(token)
        return tokens, string[at:]


def _joined(phrases: list[Tree], flags: int) -> Tree:
    """One pattern whose `lastindex` is the number of the phrase that matched.

    As in `re`, each phrase numbers its own groups from 1, and classes are ASCII unless UNICODE is given.
    """
    binary = any(phrase.binary for phrase in phrases)
    numbered = [Capture(index, None, phrase.root) for index, phrase in enumerate(phrases, 1)]
    root: Node = Alt(numbered, reset=True)
    if not (binary or flags & re.UNICODE):
        root = Mode("alphabet", "ascii", root)
    groups = max([len(phrases), *(len(phrase.names) for phrase in phrases)])
    return Tree(root, binary, [None] * groups)
