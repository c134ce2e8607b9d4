"""A Pygments lexer for `.rx` files. The TextMate grammar is generated from its rules."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Error, Keyword, Name, Number, Punctuation, String, Whitespace

from ..language.table import DECLARATIONS, FORMS

_WORD = r'[^\s()";]+'
_WORD_END = r'(?![^\s()";])'


def _one_of(names: Iterable[str]) -> str:
    return f"((?i:{'|'.join(map(re.escape, sorted(names)))})){_WORD_END}"


_BARE = {name for name, entry in FORMS.items() if entry.bare}

# For each state, rules of a regex, its token or one for each of its groups, and perhaps the next state.
# Strings are coloured as plain text, since only their place tells whether `%d` is a class.
RULES: dict[str, list[tuple[Any, ...]]] = {
    "root": [
        (r"\s+", Whitespace),
        (r";.*", Comment.Single),
        (r"#\|", Comment.Multiline, "comment"),
        (r'"', String, "string"),
        (
            rf"(\(){_one_of(['define'])}(\s+)(\(?)(?!#\|)({_WORD})",
            [Punctuation, Keyword.Declaration, Whitespace, Punctuation, Name.Function],
        ),
        (rf"(\(){_one_of(DECLARATIONS)}", [Punctuation, Keyword.Declaration]),
        (rf"(\(){_one_of(FORMS.keys() - _BARE - DECLARATIONS)}", [Punctuation, Keyword]),
        (r"[()']", Punctuation),
        (_one_of(_BARE), Name.Builtin),
        (_one_of(["t", "nil", "#t", "#f"]), Keyword.Constant),
        (rf"[+-]?[0-9]+{_WORD_END}", Number.Integer),
        (_WORD, Name),
    ],
    "comment": [
        (r"\|#", Comment.Multiline, "#pop"),
        (r"#\|", Comment.Multiline, "comment"),
        (r"[^#|]+|[#|]", Comment.Multiline),
    ],
    "string": [
        (r'"', String, "#pop"),
        (r'\\(?:[nrtfv0\\"]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|u\{[0-9a-fA-F]+\})', String.Escape),
        (r"\\.?", Error),
        (r'[^"\\]+', String),
    ],
}


class RxLexer(RegexLexer):
    name = "rxlisp"
    aliases = ["rxlisp", "rx"]  # noqa: RUF012
    filenames = ["*.rx"]  # noqa: RUF012
    tokens = {  # noqa: RUF012
        state: [
            (regex, bygroups(*token) if isinstance(token, list) else token, *next_state)  # type: ignore[no-untyped-call]
            for regex, token, *next_state in rules
        ]
        for state, rules in RULES.items()
    }
