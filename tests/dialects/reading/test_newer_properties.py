"""A property that the engines know and our tables do not is refused as such."""

from pathlib import Path

import pytest

import rxlisp
from rxlisp import oracles
from rxlisp.chars import properties
from rxlisp.dialects.reading.newer_properties import NEWER, TABLES


def test_the_version_named_is_that_of_the_tables():
    assert f"version {TABLES}." in Path(properties.__file__).with_suffix(".txt").read_text()[:200]


@pytest.mark.parametrize("name", f"{NEWER['15.1']} {NEWER['16.0']}".split())
def test_pcre2_knows_the_names(name):
    assert oracles.run("pcre", rf"\p{{{name}}}", "u", ["-"]) == [[]]
    with pytest.raises(rxlisp.Untranslatable, match=f"our tables are of {TABLES}"):
        rxlisp.from_regex(rf"\p{{{name}}}", "pcre", "u")


@pytest.mark.parametrize("dialect", ["js", "pcre"])
@pytest.mark.parametrize(("written", "version"), [("Script=Garay", "16.0"), ("scx=Tols", "17.0")])
def test_the_refusal_names_both_versions(written, version, dialect):
    with pytest.raises(rxlisp.Untranslatable, match=f"Unicode {version}, and our tables are of {TABLES}"):
        rxlisp.from_regex(rf"[\P{{{written}}}]", dialect, "u")
