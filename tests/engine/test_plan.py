"""The plan picks the fast paths that a reader of the pattern would expect."""

import itertools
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
        (r"\d{2}:\d{5}", "set set char run_all"),
        (r"(a)b*\1", "save char copy close run_all backref"),
        (r"(a?)b*\1b", "save run copy close run backref char"),
        (r"(?:ab)*+c", "enter jump text commit choose leave char"),
    ],
)
@pytest.mark.parametrize("wide", [False, True])
def test_shortcuts_leave_out_waypoints(regex, instructions, wide):
    plan = _native.describe(Stages(read(regex, "python")), wide)
    assert plan["instructions"] == [*instructions.split(), "match"]


@pytest.mark.parametrize(
    "regex", [" ", "é", "ш", "[^a]", r"\s", r"[,\n]", "(?s).", "[é-\U0010ffff]", "(?i)k"]
)
@pytest.mark.parametrize("letters", ["a ,\nék", "a ,\nékш\u2003K", "a ékш\U0001f600"])
def test_a_pattern_of_one_character_finds_what_re_does_however_close_its_matches(regex, letters):
    rng = random.Random(regex)
    runs = [rng.choice(letters) * rng.choice([1, 1, 1, 2, 63, 64, 255, 256, 257]) for _ in range(150)]
    ours, theirs = rxlisp.re.compile(regex), re.compile(regex)
    for text in ("".join(runs), "".join(runs[:3])):
        for limit in (0, 1, 2, 65, 700):
            assert ours.split(text, limit) == theirs.split(text, limit)
            assert ours.subn(r"<\g<0>>", text, limit) == theirs.subn(r"<\g<0>>", text, limit)
            assert ours.findall(text, limit, len(text) - limit) == theirs.findall(
                text, limit, len(text) - limit
            )


def test_what_comes_before_a_backreference_may_stop_wherever_it_does_in_re():
    rng = random.Random(0)
    groups = ["(a)", "([ab])", "(a?)", "(a|)", "(a|bш)", "(?=(b))", "(?<=(a))", "(b)?", "((?=a))", "(?i:(a))"]
    runs = ["b*", "[ab]*?", ".*?", ".+", "(?:b|c)*", "(?:ш|)", ""]
    ends = [r"\1", r"\1b", r"(?i:\1)", r"(?:\1|c)", r"\1*c", r"(?=\1)", r"(?!\1)"]
    texts = ["".join(rng.choices(letters, k=30)) for letters in ("ab", "aAbc", "abcш")]
    for regex in map("".join, itertools.product(groups, runs, ends)):
        for text in texts:
            assert answers(rxlisp.re.compile(regex), text) == answers(re.compile(regex), text), (regex, text)


def test_a_first_attempt_that_is_quadratic_soon_gives_way_to_the_dfa():
    text = "x=" + "x" * 50_000
    assert compile_with("native, as shipped", read(".*.*=.*", "python"))._steps(text) < 9 * len(text)


@pytest.mark.parametrize(
    "regex",
    [r"(.*)(.*)=(.*)", r"(?:(x)|(y)|=)*(?<=x)$", r"(?=x|y)(.*).*=", r"y(x|=)*?(x*)(?=y)", r"(?:x*x*=|y)+"],
)
def test_an_attempt_that_is_cut_short_for_a_review_starts_again_with_nothing_lost(regex):
    text = "yx=" + "x" * 700 + "y=" + "x" * 900
    assert answers(compile_with("native, as shipped", read(regex, "python")), text) == answers(
        re.compile(regex), text
    )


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
