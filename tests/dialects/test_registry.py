"""What the other layers learn of each dialect."""

import ast
import json
from pathlib import Path

import pytest

from rxlisp import PatternError, dialects
from rxlisp.dialects import DIALECTS, named


def test_every_folder_with_a_reader_is_registered():
    readers = Path(dialects.__file__).parent.glob("*/reader.py")
    assert sorted(path.parent.name for path in readers) == sorted(DIALECTS)


@pytest.mark.parametrize("name", DIALECTS)
def test_a_letter_that_is_not_among_its_flags_is_refused(name):
    for letter in set("abgimnqsuxU") - set(named(name).flags):
        with pytest.raises(PatternError, match="has no flag"):
            dialects.read("a", name, letter)


@pytest.mark.parametrize(("name", "evaluate"), [("python", ast.literal_eval), ("js", json.loads)])
@pytest.mark.parametrize("text", [r"\d+", "\"'", "a\\", "\n\0é"])
def test_a_quoted_text_reads_back(name, evaluate, text):
    assert evaluate(named(name).quote(text)) == text


@pytest.mark.parametrize(
    ("name", "pasted", "split"),
    [
        ("js", r"/[/]\//gi", (r"[/]\/", "gim")),
        ("js", "/usr/bin", ("/usr/bin", "m")),
        ("ruby", r"/a\/b/i", (r"a\/b", "im")),
        ("lua", "/a/", ("/a/", "m")),
    ],
)
def test_a_pasted_literal_is_taken_apart(name, pasted, split):
    assert named(name).split_literal(pasted, "m") == split


@pytest.mark.parametrize(
    ("name", "text", "literal"),
    [
        ("go", r'"\d', r'`"\d`'),
        ("go", r"`\d", r'"`\\d"'),
        ("ruby", r"\d'#{x}\\", r"'\d\'#{x}\\\\'"),
        ("java", '\\d"é', r'"\\d\"\u00e9"'),
    ],
)
def test_a_text_is_quoted_by_the_rules_of_the_language(name, text, literal):
    assert named(name).quote(text) == literal


def test_an_export_carries_its_flags_where_it_can():
    assert named("js").with_flags("a", "u") == ("/a/u", "")
    assert named("js").with_flags("a", "u", in_string=True) == ("a", "u")
    assert named("pcre").with_flags("a", "u", in_string=True) == ("(*UTF)(*UCP)a", "")
