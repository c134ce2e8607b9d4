"""Classes and case folding agree with `re` on every code point."""

import re
import sys
from functools import cache

import pytest

from rxlisp import dialects
from rxlisp.chars import folding
from rxlisp.chars.charset import CharSet
from rxlisp.tree import classes
from rxlisp.tree.modes import Modes


@cache
def every_character():
    return "".join(map(chr, range(sys.maxunicode + 1)))


@cache
def cased_characters():
    """Each character that has another case or is one. No other can match any but itself."""
    changed = [char for char in every_character() if not char.lower() == char == char.upper()]
    return "".join(sorted({*changed, *"".join(changed).lower(), *"".join(changed).upper()}))


@pytest.mark.parametrize("flags", ["", "a", "i", "ai"])
@pytest.mark.parametrize(
    "regex", [r"\d", r"\w", r"\s", r"[^\W\d]", r"[\S\n]", ".", "[^a-z]", "[µ-ſ]", "[Ā-\uffff]"]
)
def test_a_class_has_the_members_that_it_has_in_re(regex, flags):
    runs = re.finditer(f"(?{flags or 'u'}){regex}+", every_character())
    expected = CharSet(edge for run in runs for edge in run.span())
    modes = Modes(case="nocase" if "i" in flags else "case", alphabet="ascii" if "a" in flags else "unicode")
    assert classes.resolve(dialects.read(regex, "python").root, modes).ranges() == expected.ranges()


@pytest.mark.parametrize(("rule", "flags"), [("python", re.I), ("ascii", re.I | re.A)])
def test_each_character_has_the_partners_that_it_has_in_re(rule, flags):
    for char in cased_characters():
        expected = re.findall(re.escape(char), cased_characters(), flags)
        assert list(map(chr, folding.close(CharSet.of(char), rule))) == expected, ascii(char)


@pytest.mark.parametrize(("rule", "flags"), [("python", re.I), ("ascii", re.I | re.A)])
def test_a_backreference_folds_as_it_does_in_re(rule, flags):
    table = folding.backref_table(rule)
    for char in cased_characters():
        for other in map(chr, folding.close(CharSet.of(char), "python")):
            expected = re.fullmatch(r"(.)\1", char + other, flags) is not None
            assert (char.translate(table) == other.translate(table)) == expected, ascii(char + other)
