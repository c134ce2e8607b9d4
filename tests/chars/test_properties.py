import sys
import unicodedata

import pytest

from rxlisp.chars import properties
from rxlisp.chars.charset import EVERYTHING, CharSet


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("Lu", "AÉΩ", "aǅ1"),
        ("L", "aǅʰ中", "1_\u0301"),
        ("LC", "Aaǅ", "ʰ中"),
        ("Cs", "\ud800\udfff", "\ue000"),
        ("Greek", "αΩ", "a\u0342"),
        ("scx=Greek", "αΩ\u0342", "a"),
        ("Inherited", "\u0342", "α"),
        ("scx=Inherited", "\ufe00", "\u0342"),
        ("Unknown", "\u0378\ue000", "a"),
        ("Alphabetic", "aⅠ\u0345", "1"),
        ("Emoji", "😀#", "a"),
        ("White_Space", " \x85\u3000", "\x1c\ufeff"),
        ("ASCII", "\0\x7f", "\x80"),
        ("Assigned", "a\ue000", "\u0378\U0010ffff"),
        ("bc=AL", "ا", "אa"),
        ("bc=R", "א\u05ff", "ا"),
        ("gcb=Extend", "\u0301", "a\u200d"),
    ],
)
def test_membership(name, inside, outside):
    chars = properties.lookup(name)
    assert [char for char in inside + outside if ord(char) in chars] == list(inside)


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("lu", "Lu"),
        ("Uppercase Letter", "Lu"),
        ("General_Category=Lu", "Lu"),
        ("L&", "LC"),
        ("GREK", "Greek"),
        ("script:greek", "Greek"),
        ("Script-Extensions = Grek", "scx=Greek"),
        ("ahex", "ASCII_Hex_Digit"),
    ],
)
def test_names_match_loosely(spelling, name):
    assert properties.find(spelling).name == name


@pytest.mark.parametrize("name", ["", "Klingon", "gc=Greek", "sc=Lu", "scx=", "AL", "Other_Math"])
def test_an_unknown_name_gives_none(name):
    assert properties.lookup(name) is None


def test_every_listed_name_finds_itself():
    assert [properties.find(name).name for name in properties.names()] == properties.names()


def test_categories_are_those_of_the_running_python():
    expected = [unicodedata.category(chr(code)) for code in range(sys.maxunicode + 1)]
    for name in set(expected):
        chars = properties.lookup(name)
        assert len(chars) == expected.count(name)
        assert {expected[code] for code in chars} == {name}


@pytest.mark.parametrize("kind", ["sc", "bc", "gcb"])
def test_every_character_has_one_value(kind):
    sets = [properties.lookup(name) for name in properties.names() if properties.find(name).kind == kind]
    assert CharSet.union(sets) == EVERYTHING
    assert sum(map(len, sets)) == len(EVERYTHING)
