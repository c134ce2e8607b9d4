import random
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from rxlisp.tools.diagram import draw
from tests.support.cli import run
from tests.support.exportable_trees import TreeMaker

SVG = "{http://www.w3.org/2000/svg}"
ROOT = Path(__file__).parents[2]
IMAGES = ROOT / "docs" / "images"


def picture(*pattern):
    return ElementTree.fromstring(run("diagram", *pattern).raw)


def labels(svg, kind):
    groups = [each for each in svg.iter(f"{SVG}g") if kind in each.get("class", "").split()]
    return [each.find(f"{SVG}text").text for each in groups]


def test_a_definition_is_a_named_box_and_has_one_track_of_its_own():
    svg = picture('(define part (+ hex)) (seq part ":" part)')
    assert labels(svg, "definition") == ["part", "part"]
    assert [title.text for title in svg.findall(f"{SVG}text")] == ["part"]
    assert labels(svg, "class") == ["hex digit"]


def test_std_is_a_box_with_no_track_unless_asked_for():
    def tracks(*words):
        return [title.text for title in picture(*words).findall(f"{SVG}text")]

    pattern = '(import std) (define host ipv4) (seq host " " uuid)'
    assert (tracks(pattern), labels(picture(pattern), "definition")) == (["host"], ["host", "uuid", "ipv4"])
    assert {"host", "uuid", "ipv4"} <= set(tracks(pattern, "--expand-std"))
    assert tracks("std:ipv6") == tracks("std:ipv6", "--expand-std") != []


def test_no_definition_of_std_shows_its_insides():
    for name in re.findall(r"^\(define ([\w-]+)", (ROOT / "rxlisp" / "std.rx").read_text("utf-8"), re.M):
        assert picture(f"(import std) (seq {name} end)").findall(f"{SVG}text") == [], name


@pytest.mark.parametrize(
    ("regex", "notes"),
    [
        ("a+b*c?", []),
        ("a{2,5}", ["2 to 5 times"]),
        ("a*?", ["0 or more times, as few as possible"]),
        ("(?P<x>a)(?!b)", ["capture 1 (x)", "not followed by"]),
    ],
)
def test_what_the_track_cannot_show_is_written_on_it(regex, notes):
    assert labels(picture("-E", regex), "note") == notes


def test_markup_in_a_pattern_stays_text():
    svg = picture('(define <i> (lit "</text><script>&amp;]]>\\0")) (capture "<b>\\x01" <i>)')
    assert labels(svg, "text") == ['"</text><script>&amp;]]>\\0"']
    assert {each.tag.removeprefix(SVG) for each in svg.iter()} == {
        "svg",
        "style",
        "g",
        "path",
        "rect",
        "text",
    }


def test_wide_characters_get_a_wide_box_and_long_sequences_wrap():
    assert picture('"漢字漢字"').get("width") == picture('"abcdefgh"').get("width")
    assert int(picture("(seq" + " digit" * 100 + ")").get("width")) < 1000


def test_every_kind_of_node_and_the_deepest_nesting_can_be_drawn():
    source = random.Random(1)
    pictures = [ElementTree.fromstring(draw(TreeMaker(source).tree())) for _ in range(150)]
    pictures.append(picture('(* "a" ' * 199 + ")" * 199))
    assert all(svg.tag == f"{SVG}svg" for svg in pictures)


def test_a_wrong_pattern_leaves_the_old_picture(tmp_path):
    target = tmp_path / "old.svg"
    target.write_text("old")
    assert run("diagram", "(nope)", "-o", target).status == 2
    assert target.read_text() == "old"


def test_the_picture_in_the_manual_is_current(tmp_path):
    assert run("diagram", IMAGES / "request.rx", "-o", tmp_path / "new.svg").status == 0
    assert (tmp_path / "new.svg").read_text("utf-8") == (IMAGES / "request.svg").read_text("utf-8")
    assert (IMAGES / "request.rx").read_text("utf-8") in (IMAGES.parent / "tutorial.md").read_text("utf-8")
