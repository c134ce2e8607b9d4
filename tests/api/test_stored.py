"""What a release pickled opens in this one. The files in pickles/ never change."""

import json
import pickle
from functools import cache
from pathlib import Path

import pytest

from rxlisp import re
from tests.api import stored

RELEASES = {path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("pickles/*.json")}
pytestmark = pytest.mark.parametrize("release", RELEASES)
fresh = cache(stored.everything)


def loaded(release, kind):
    """The name, the stored entry and the value of each pickle of one kind."""
    found = [
        (key.removeprefix(f"{kind}: "), entry, pickle.loads(data.encode("latin-1")))
        for key, entry in RELEASES[release].items()
        if key.startswith(kind)
        for data in entry["pickles"]
    ]
    assert found
    return found


def test_patterns_mean_what_they_did(release):
    for name, _, pattern in loaded(release, "patterns"):
        same = fresh()["patterns"][name]
        text = stored.TEXT if same.flags & re.UNICODE else stored.TEXT.encode()
        assert (pattern, pattern.findall(text)) == (same, same.findall(text)), name


def test_errors_keep_their_class_and_text(release):
    for name, entry, error in loaded(release, "errors"):
        assert (type(error), str(error)) == (type(fresh()["errors"][name]), entry["text"]), name


def test_references_to_public_names_lead_to_them(release):
    for name, _, value in loaded(release, "references"):
        assert value is fresh()["references"][name], name
        assert pickle.loads(pickle.dumps(value)) is value


def test_an_environment_keeps_every_kind_of_meaning(release):
    for _, _, names in loaded(release, "others: Environment"):
        found = [names.compile(use).search(stored.TEXT) for use in stored.USES]
        assert [match and match[0] for match in found] == ["2024", None, "abab", "xx", "AD", "-AD"]
        assert names.compile("(tagged capital)").search("ADs-?")["tag"] == "ADs-?"
        names.define("more", ["+", ["year"]])
        assert names.compile("more").search(stored.TEXT)[0] == "2024"


def test_other_values_load(release):
    values = {name: value for name, _, value in loaded(release, "others")}
    assert (values["Regex"], values["flags"]) == (fresh()["others"]["Regex"], re.I | re.M)
    assert (values["bound method"]("a12"), values["partial"]("a12")) == (["12"], "a##")
    if release != "0.1.0":
        assert values["PatternSet"].which(stored.TEXT) == ["year", "pair"]
        assert (values["Comparison"].same, values["Comparison"].text) == (False, "aa")
