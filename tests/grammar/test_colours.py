from pathlib import Path

import pytest
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Comment, Error, Keyword, Name, Number, String

from grammar import textmate
from rxlisp.language.table import FORMS
from rxlisp.tools.highlight import RxLexer

ROOT = Path(__file__).parents[2]


def tokens(text):
    return [(token, piece) for _, token, piece in RxLexer().get_tokens_unprocessed(text)]


@pytest.mark.parametrize("name", FORMS)
def test_every_form_is_coloured(name):
    text, kind = (name, Name.Builtin) if FORMS[name].bare else (f"({name} x)", Keyword)
    assert [piece for token, piece in tokens(text) if token in kind] == [name]


@pytest.mark.parametrize(
    ("text", "token", "piece"),
    [
        ("(SEQ)", Keyword, "SEQ"),
        ("(sequence)", Name, "sequence"),
        ("my-digit", Name, "my-digit"),
        ("(capture number)", Name, "number"),
        ("(define (joined x) x)", Name.Function, "joined"),
        ("(repeat 1 NIL t)", Keyword.Constant, "NIL"),
        ("(= 12 x)", Number.Integer, "12"),
        ("1_0", Name, "1_0"),
        ('x ; "why"\ny', Comment.Single, '; "why"'),
        ("#| a #| b |# digit |# x", Comment.Multiline, " digit "),
        ("#| a #| b |# |# digit", Name.Builtin, "digit"),
        ('"a\\" ; b"', String, " ; b"),
        ('"\\u{1f600}"', String.Escape, "\\u{1f600}"),
        ('"\\d"', Error, "\\d"),
    ],
)
def test_tokens(text, token, piece):
    assert (token, piece) in tokens(text)


def test_a_real_file_loses_no_text_and_shows_no_error():
    text = (ROOT / "rxlisp" / "std.rx").read_text(encoding="utf-8")
    assert "".join(piece for token, piece in tokens(text) if token is not Error) == text


def test_pygments_finds_the_lexer():
    assert type(get_lexer_by_name("rxlisp")) is type(get_lexer_for_filename("log.rx")) is RxLexer


def test_the_textmate_grammar_is_current():
    assert textmate.TARGET.read_text(encoding="utf-8") == textmate.generate(), (
        "run: python grammar/textmate.py"
    )
