"""Where an engine contradicts itself, an import gives the answer that its specification does."""

import pytest

import rxlisp
from rxlisp import oracles as engines
from tests.dialects.imports import comparison

# A regex that meets the fault, its flags, one that must mean the same, and a text that tells them apart.
FAULTS = [
    ("js", "(?i:x|[ab])", "", "[xX]|[abAB]", "A"),
    ("js", "(?i:b|[^ab]){2}", "", "(?:[bB]|[^abAB]){2}", "A "),
    ("js", "(?-i:a)[ab]", "iu", "(?-i:a)(?:a|b)", "aA"),
    ("js", ".(?i:b{2,3}|b|a)*", "", ".(?:[bB]{2,3}|[bB]|[aA])*", "aABb"),
    ("pcre", r"\R+.", "", r"(*NO_AUTO_POSSESS)\R+.", "\n\r"),
    ("pcre", "bc?(?:a)?+c", "", "bc?a?+c", "bc"),
    ("ruby", "(?:a(.*a?|a{0,2}a|.??b*)+){2,}$", "", r"(?:a(.*a?|a{0,2}a|.??b*)+){2,}$|(?!)\1", "aaa"),
    ("ruby", "[^s]*ß", "i", "[^s]*(?:ß|x)", "ß"),
    ("ruby", r"[^\w]*ſ", "i", r"[^\w]*(?:ſ|x)", "ſ"),
    ("ruby", "s{2}|b", "i", "s{2}", "ß"),
]


@pytest.mark.parametrize(("dialect", "regex", "flags", "same", "text"), FAULTS)
def test_an_import_does_not_copy_the_fault(dialect, regex, flags, same, text):
    match = rxlisp.compile(rxlisp.from_regex(regex, dialect, flags)).search(text)
    ours = [engines.Found.of(match)] if match else []
    assert [ours] == engines.run(dialect, same, flags, [text])
    assert comparison.compare(dialect, regex, flags, [text]) in ("unanswered", "same")  # once it is mended


@pytest.mark.parametrize(("dialect", "regex"), [("js", "(?i:[a])"), ("pcre", "a+"), ("ruby", "(a)")])
def test_a_wrong_import_is_not_put_down_to_such_a_fault(dialect, regex, monkeypatch):
    monkeypatch.setattr(comparison, "pattern_of", lambda tree: rxlisp.compile('"b"'))
    with pytest.raises(comparison.Difference):
        comparison.compare(dialect, regex, "", ["a"])
