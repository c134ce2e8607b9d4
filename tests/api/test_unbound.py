"""A method taken from the class works on the objects of either interpreter."""

import re as stdlib

import pytest

from rxlisp import re

REGEX, TEXT = r"(?P<word>\w)(x)?", "a b"


def plain(value):
    if isinstance(value, stdlib.Match):
        return value.regs
    return [plain(each) for each in value] if hasattr(value, "__next__") else value


@pytest.mark.parametrize(
    "name", ["search", "match", "fullmatch", "findall", "finditer", "split", "sub", "subn"]
)
def test_a_method_of_pattern(backend, name):
    def call(module):
        arguments = ["-"] * name.startswith("sub")
        return plain(getattr(module.Pattern, name)(module.compile(REGEX), *arguments, string=TEXT))

    assert call(re) == call(stdlib)


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        *((name, "word") for name in ("group", "span", "start", "end", "__getitem__")),
        *((name, r"<\1\2>") for name in ("groups", "groupdict", "expand")),
    ],
)
def test_a_method_of_match(backend, name, argument):
    def call(module):
        return [getattr(module.Match, name)(match, argument) for match in module.finditer(REGEX, TEXT)]

    assert call(re) == call(stdlib)


@pytest.mark.parametrize("name", ["lastindex", "lastgroup", "regs"])
def test_a_property_of_match(backend, name):
    assert getattr(re.Match, name).__get__(re.match(REGEX, TEXT)) == getattr(stdlib.match(REGEX, TEXT), name)


def test_native_objects_are_of_the_public_classes_themselves():
    assert (type(re.compile(REGEX)), type(re.match(REGEX, TEXT))) == (re.Pattern, re.Match)


@pytest.mark.parametrize("method", [re.Pattern.search, re.Match.group])
def test_any_other_object_is_refused(method):
    with pytest.raises(TypeError):
        method("a", "a")
