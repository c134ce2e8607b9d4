import re

import pytest

import rxlisp
from rxlisp.language import other_notations
from rxlisp.language.survey import Survey
from rxlisp.language.table import FORMS
from rxlisp.syntax.files import source_of

COMMAND = "rxlisp from-regex --dialect rx"


def message(source):
    with pytest.raises(rxlisp.PatternError) as caught:
        rxlisp.compile(source)
    return caught.value.msg


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ('(look-ahead "a")', "'ahead'"),
        ('(look-behind "a")', "'behind'"),
        ('(neg-look-ahead "a")', "'not-ahead'"),
        ("string-start", "'start'"),
        ("xdigit", "'hex'"),
        ("numeric", "'digit'"),
        ("($ digit)", "'capture'"),
        ("$", "'end'"),
        ('(any "a-z")', '(range "a" "z")'),
        ("?a", 'a string, such as "a"'),
        ("?.", '(lit ".")'),
        (r"?\n", r'a string, such as "\n"'),
        ("?[", '(lit "[")'),
        (r"#\b", 'a string, such as "b"'),
        (r"#\Space", 'a string, such as " "'),
        ('(:positive-lookbehind "a")', "'behind'"),
        ('(:GREEDY-REPETITION 0 nil "a")', "(repeat min max t x)"),
        (":non-digit-class", "(not digit)"),
        ('(:group "a")', "'seq'"),
        (":digit", "'digit'"),
        ("non-space", "(not space)"),
        ("nonascii", "(not (range"),
        ('(w/nocase "a")', "'nocase'"),
        ('(optional "a")', "(? x)"),
        ('(repeat 2 "a")', "(= n x…)"),
    ],
)
def test_a_name_from_another_notation_gets_its_meaning_here(source, words):
    assert words in message(source)


@pytest.mark.parametrize(
    ("name", "opposite"),
    [
        ("pos-ahead", "not-ahead"),
        ("go-behind", "not-behind"),
        ("neg-ahead", "ahead"),
        ("nto-ahead", "ahead"),
        ("!behind", "behind"),
        ("at-word-boundary", "not-word-boundary"),
        ("no-word-boundary", "word-boundary"),
        ("in-ascii", "not-ascii"),
        ("do-case", "nocase"),
        ("line-begin", "line-end"),
        ("unquote", "quote"),
        ("not-capture", "capture"),
    ],
)
def test_a_guess_by_spelling_is_never_the_opposite(name, opposite):
    assert repr(opposite) not in message(f'({name} "a")').removeprefix(f"unknown form {name!r}")


@pytest.mark.parametrize(
    ("slip", "name"),
    [("nto-ahead", "not-ahead"), ("ahaed", "ahead"), ("nocsae", "nocase"), ("nubmer", "number")],
)
def test_a_slip_still_gets_its_guess(slip, name):
    assert f"did you mean {name!r}?" in message(f'({slip} "a")')


def test_every_name_that_the_table_offers_exists():
    offered = [ours for ours in other_notations._MEANINGS.values() if re.fullmatch(r'[^ ("]+', ours)]
    assert offered and set(offered) <= set(FORMS)
    assert not set(other_notations._MEANINGS) & set(FORMS)


@pytest.mark.parametrize(
    "source",
    [
        '(rx bol (group (+ (any "a-z" ?_))))',
        r"(rx ?\( (+ digit))",
        r'(rx "\e[")',
        '(seq symbol-start "a")',
        '(group (any "a-z"))',
        '(+ (any "a-z"))',
        "(1+ digit)",
    ],
)
def test_plain_rx_gets_the_command_that_converts_it(source):
    assert COMMAND in message(source)


@pytest.mark.parametrize("source", ["(group digit)", "(look-ahead digit)", "bos", "digti"])
def test_other_mistakes_do_not(source):
    assert COMMAND not in message(source)


def test_an_rx_form_is_one_error():
    assert len(Survey(source_of("(rx bol (group (1+ (in ?a))) eol)")).errors) == 1
