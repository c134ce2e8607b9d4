import importlib
import random
import subprocess
import sys
from pathlib import Path

import pytest
import soupsieve
from bs4 import BeautifulSoup

FOLDER = Path(__file__).parents[2] / "examples" / "selectors"
TAGS = ["div", "p", "LI", "my-tag"]
CLASSES = ["a", "b", "a-b", "A", "é"]
VALUES = ["x", "X", "", "x y", "a,b > c", "%d.[", "1"]


@pytest.fixture
def css(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    return importlib.import_module("css")


def some_attributes(rng):
    choices = [
        f'class="{" ".join(rng.sample(CLASSES, rng.randint(0, 3)))}"',
        f"id={rng.choice(CLASSES)}",
        f"data-k='{rng.choice(VALUES)}'",
        f'TYPE="{rng.choice(VALUES)}"',
        "hidden",
    ]
    return " ".join(rng.sample(choices, rng.randint(0, 3)))


def some_html(rng, depth):
    if depth == 0 or rng.random() < 0.1:
        leaves = ["text\n", "&lt;b&gt; ", "<br>", "<p/>", "<!-- <p> -->", "<script>1<2</script>", "</b>"]
        return rng.choice([*leaves, f"<img {some_attributes(rng)}>"])
    tag = rng.choice(TAGS)
    inside = "".join(some_html(rng, depth - 1) for _ in range(rng.randint(1, 3)))
    end = f"</{tag}>" if rng.random() < 0.95 else ""
    return f"<{tag} {some_attributes(rng)}>{rng.randrange(1000)} {inside}{end}"


def some_compound(rng):
    attribute = rng.choice(["data-k", "DATA-K", "type", "hidden"])
    qualifiers = [
        "." + rng.choice(CLASSES),
        "#" + rng.choice(CLASSES),
        f"[{attribute}]",
        f"[{attribute}=x]",
        f'[ {attribute} = "{rng.choice(VALUES)}" ]',
    ]
    head = rng.choice([*TAGS, "li", "img", "script", "*", "", ""])
    return head + "".join(rng.sample(qualifiers, rng.choice([0, 0, 0, 1, 1, 2]))) or "*"


def some_selector(rng):
    joints = [" ", "  ", "\n", ">", " > ", ",", " , "]
    return some_compound(rng) + "".join(
        rng.choice(joints) + some_compound(rng) for _ in range(rng.randrange(4))
    )


@pytest.mark.parametrize("seed", range(8))
def test_selectors_agree_with_soupsieve(css, backend, seed):
    rng = random.Random(seed)
    html = f"<html>{some_html(rng, 5)}{some_html(rng, 5)}</html>"
    # Soupsieve 2 lets `*` take the document for an element, so the root is cut loose from it.
    root = BeautifulSoup(html, "html.parser").html.extract()
    tags, elements = [root, *root.find_all(True)], css.parse(html)
    twins = dict(zip(map(id, tags), elements, strict=True))
    assert [element.text for element in elements] == [" ".join(tag.text.split()) for tag in tags]
    hits = 0
    for selector in (some_selector(rng) for _ in range(60)):
        expected = [twins[id(tag)] for tag in soupsieve.filter(selector, tags)]
        assert list(css.select(selector, elements)) == expected, selector
        assert css.select_first(selector, elements) is next(iter(expected), None)
        hits += bool(expected)
    assert hits >= 5


@pytest.mark.parametrize(
    ("arguments", "status", "output", "message"),
    [
        (["ul.menu > li", "menu.html"], 0, "Leek soup\nFish pie\nSides: rice\n", ""),
        (["--first", "a[href], #top", "menu.html"], 0, "Lunch & dinner\n", ""),
        (["table", "menu.html"], 0, "", ""),
        (["li:first-child", "menu.html"], 2, "", "not a selector"),
        (["p", "absent.html"], 2, "", "absent.html"),
    ],
)
def test_command_line(arguments, status, output, message):
    done = subprocess.run([sys.executable, "css.py", *arguments], cwd=FOLDER, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (status, output)
    assert message in done.stderr and "Traceback" not in done.stderr
