"""The plan picks the fast paths that a reader of the pattern would expect."""

import random
import re

import pytest

import rxlisp.re
from rxlisp.dialects import read
from rxlisp.engine import _native
from rxlisp.engine.plan import describe
from rxlisp.engine.stages import Stages
from tests.support.engines import SETTINGS, answers, compile_with, summary, tuned


@pytest.mark.parametrize(
    ("regex", "phrase"),
    [
        (r"Sherlock", "vector instructions to Sherlock"),
        (r"\w+ Holmes", " Holmes, then go back"),
        (r"(?i)ox", "to [Oo][Xx]"),
        (r"^a|^b", "only at the start"),
        (r"\b(?:^a)+", "only at the start"),
        (r"\d{3}\Z", "within 4 characters of the end"),
        (r"\b\w+\b", "do not retry just after word"),
        (r"[a-z]+[0-9]", "each match with a lazy DFA"),
        (r"[a-z](?=ab)", "each likely start with a lazy DFA"),
        (r"a*", "run the interpreter at each start"),
    ],
)
def test_plan_in_words(regex, phrase):
    assert phrase in "\n".join(describe(read(regex, "python")))


@pytest.mark.parametrize(
    ("regex", "instructions"),
    [
        (r"a+b", "run_all char"),
        (r"[ab]+b", "run char"),
        (r"\w+\b", "run_all boundary"),
        (r"\w+\s", "run_all set"),
        (r"(\w+)", "save run_all close"),
        (r"ab|ac", "char set"),
        (r"a+?b", "run_all char"),
        (r"(?>[ab]+)b", "run_all char"),
        (r"(?:ab)*+c", "enter jump text commit choose leave char"),
    ],
)
@pytest.mark.parametrize("wide", [False, True])
def test_shortcuts_leave_out_waypoints(regex, instructions, wide):
    plan = _native.describe(Stages(read(regex, "python")), wide)
    assert plan["instructions"] == [*instructions.split(), "match"]


def _words(rng, letters, count):
    return ["".join(rng.choices(letters, k=rng.randint(1, 4))) for _ in range(count)]


HAN = [chr(code) for code in range(0x4E00, 0x4E00 + 700)]
LARGE = {
    "more characters than there are classes": lambda rng: ("|".join(_words(rng, HAN, 400)), HAN),
    "the same, after a run": lambda rng: (
        f"[{HAN[0]}-{HAN[300]}]*?(?:{'|'.join(_words(rng, HAN, 400))})\\b",
        [*HAN, *" " * 200],
    ),
    "more classes than a DFA takes": lambda rng: (
        "|".join(map(re.escape, _words(rng, [*map(chr, range(400))], 120))),
        [*map(chr, range(400))],
    ),
    "too many ways to dispatch": lambda rng: (
        "|".join(f"([^{word}]){word}" for word in _words(rng, "abcdefgh", 300)),
        "abcdefgh",
    ),
    "more ways than buckets": lambda rng: (
        "x(?:" + "|".join(_words(rng, "abcdefghijklmnop", 60)) + ")y",
        "abcdefghijklmnopxxxyyy",
    ),
    "a text longer than a filter": lambda rng: ("ab" * 20 + "Qab", ["ab" * 10, "Q", "a"]),
}


@pytest.mark.parametrize("kind", LARGE)
def test_a_pattern_past_the_size_of_a_table_still_matches_as_re_does(kind):
    rng = random.Random(kind)
    regex, letters = LARGE[kind](rng)
    text = "".join(rng.choices(letters, k=3000))
    expected = answers(re.compile(regex), text)
    assert expected["finditer"]
    for setting in SETTINGS:
        if setting.startswith("native"):
            assert answers(compile_with(setting, read(regex, "python")), text) == expected, setting


@pytest.mark.parametrize("depth", [49, 66, 99, 199])
@pytest.mark.parametrize("shape", ["({})", "(?:x|y{})?", "(?:(?:{})b|c)", "(?:{}){{1,2}}?"])
def test_a_deep_pattern_gets_through_every_stage(shape, depth, backend):
    regex = "a"
    for _ in range(depth):
        regex = shape.format(regex)
    for switches in ({"prefilter_after": 0, "dfa_after": 0}, {"memo_after": 0}):
        found = tuned(rxlisp.re.compile(f"z{regex}")._tree, backend, **switches).search("-" * 40 + "za")
        assert summary(found) == summary(re.search(f"z{regex}", "-" * 40 + "za"))
