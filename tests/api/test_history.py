"""`Match.spans` and `Match.captures`, against the `regex` package and between all our settings.

For a long run: python -m tests.api.test_history FIRST_SEED LAST_SEED
"""

import random
import sys

import pytest

import rxlisp
import rxlisp.re
from rxlisp import MatchTimeout, PatternError
from rxlisp.dialects import read
from rxlisp.tree.nodes import Recurse, Seq, Subpattern, Text
from tests.support.engines import SETTINGS, compile_with
from tests.support.random_trees import TreeMaker

regex = pytest.importorskip("regex")
BACKENDS = pytest.mark.parametrize("backend", ["native", "python"])
COUNTS = pytest.mark.parametrize("count", [30, pytest.param(300, marks=pytest.mark.long)])


def random_regex(rng, depth):
    """No loop's body can be empty, since `regex` has a rule of its own for that."""
    if depth == 0:
        return rng.choice(["a", "b", "[ab]", ".", "ab", "c"])
    one, other = random_regex(rng, depth - 1), random_regex(rng, rng.randrange(depth))
    count = rng.choice(["*", "+", "?", "{2}", "{1,3}", "*?", "+?", "*+"])
    return rng.choice(
        [
            f"({one})",
            f"({one})+",
            f"(?:{one}|{other})",
            f"{other}({one}){count}",
            f"(?:{one}){count}{other}",
            f"(?>{one})",
            f"(?={one}){other}",
            f"(?!{one}){other}",
        ]
    )


def all_spans(matches, groups):
    return [match and [match.spans(group) for group in range(groups + 1)] for match in matches]


def matches_of(pattern, text):
    return [pattern.fullmatch(text), *pattern.finditer(text), pattern.search(text, 1, 6)]


def compare_with_regex(seed):
    """Returns how many captures had more than one span."""
    rng = random.Random(seed)
    source = random_regex(rng, rng.randint(2, 4))
    theirs, tree = regex.compile(source), read(source, "python")
    ours = {setting: compile_with(setting, tree) for setting in SETTINGS}
    repeated = 0
    for text in ["".join(rng.choices("aaabbc", k=rng.randint(1, 10))) for _ in range(4)]:
        expected = all_spans(matches_of(theirs, text), theirs.groups)
        repeated += sum(len(spans) > 1 for match in expected for spans in match or ())
        for setting, pattern in ours.items():
            assert all_spans(matches_of(pattern, text), theirs.groups) == expected, (source, text, setting)
    return repeated


class GrammarMaker(TreeMaker):
    """It adds subpatterns, and calls of them that are never left recursive."""

    def tree(self, depth=4):
        self.subpatterns = 0
        return super().tree(depth)

    def node(self, depth):
        chance = self.rng.random()
        if self.subpatterns and chance < 0.2:
            return Seq(
                [Text(self.rng.choice(self.letters)), Recurse(-self.rng.randint(1, self.subpatterns), "s")]
            )
        if depth and chance > (0.9 if self.subpatterns else 0.3):
            self.subpatterns += 1
            return Subpattern(-self.subpatterns, "s", super().node(depth))
        return super().node(depth)


def told_by(pattern, text):
    matches = matches_of(pattern, text)
    told = [all_spans(matches, pattern.groups), [match and match.record() for match in matches]]
    for whole, match in ((True, matches[0]), (False, pattern.search(text))):
        mismatch = None if match else pattern._recorder.mismatch(text, whole=whole)
        told.append(mismatch and (mismatch.pos, mismatch.expected))
    return told


def compare_settings(seed):
    """Returns whether the case was compared: an invalid or exponential one is not."""
    rng = random.Random(seed)
    maker = (TreeMaker if seed % 3 else GrammarMaker)(rng, linear=seed % 2 == 0)
    tree, texts = maker.tree(rng.randint(2, 4)), [maker.text(7) for _ in range(3)]
    try:
        patterns = {setting: compile_with(setting, tree) for setting in SETTINGS}
        for text in texts:
            patterns["python"]._count(text, timeout=0.05)
            patterns["python"].fullmatch(text, timeout=0.05)
    except (PatternError, MatchTimeout):
        return False
    for text in texts:
        expected = told_by(patterns["python"], text)
        for setting, pattern in patterns.items():
            assert told_by(pattern, text) == expected, (seed, setting, tree.root, text)
    return True


@COUNTS
def test_spans_agree_with_the_regex_package(count):
    assert sum(map(compare_with_regex, range(count, 2 * count))) > count / 2


@COUNTS
def test_all_settings_give_the_same_history_record_and_diagnosis(count):
    assert sum(map(compare_settings, range(count, 2 * count))) > count * 0.7


@BACKENDS
@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"(?:(?<x>a)|(?<x>b))+", "abba"),
        (r"(?<x>a)(?<x>b)", "ab"),
        (r"(?<x>\((?:y|(?&x))*\))", "(y(y)())"),
        (r"(?:\((?<x>y)(?R)?\))", "(y(y))"),
        (r"(?<x>\w)+\K!(?<x>.)", "-ab!c"),
        (r"(?<=(?<x>\w)+)!", "ab!"),
        (r"(?|(?<x>a)|(?<x>b)c)+", "abca"),
        (r"(?<x>a)*?", "aa"),
        (r"(?<x>a)?b", "b"),
    ],
)
def test_shared_names_calls_keep_and_lookbehind_agree_with_the_regex_package(source, text, backend):
    form = rxlisp.from_regex(source, "pcre", "J") if "<=" not in source else rxlisp.from_regex(source, "js")
    pattern = rxlisp.compile(form, backend=backend)
    expected = [(match.spans("x"), match.captures("x")) for match in regex.finditer(source, text)]
    assert [(match.spans("x"), match.captures("x")) for match in pattern.finditer(text)] == expected


def test_the_re_module_has_them_for_text_and_buffers():
    assert rxlisp.re.match(r"(?:(\d+),?)+", "1,22,3").captures(1) == ["1", "22", "3"]
    assert rxlisp.re.match(rb"(\w)+", bytearray(b"ab")).captures(1) == [b"a", b"b"]
    assert rxlisp.re.sub(r"(\w)+", lambda match: "-".join(match.captures(1)), "ab cd") == "a-b c-d"


@BACKENDS
def test_the_whole_match_is_the_default_and_an_unknown_group_is_refused(backend):
    match = rxlisp.compile("(+ (capture x alpha))", backend=backend).search(" ab")
    assert (match.captures(), match.spans()) == (["ab"], [(1, 3)])
    for group in (2, -1, "y"):
        with pytest.raises(IndexError, match="no such group"):
            match.captures(group)


@BACKENDS
def test_a_buffer_that_has_changed_is_an_error(backend):
    text = bytearray(b"ab")
    match = rxlisp.compile("(+ (capture x alpha))", binary=True, backend=backend).match(text)
    text.clear()
    with pytest.raises(RuntimeError, match="no longer matches"):
        match.captures("x")


@BACKENDS
@pytest.mark.parametrize(
    "source",
    [
        '(* (or (seq (atomic (* (capture x "a"))) "b") (capture y "a")))',
        '(* (or (seq (ahead (* (capture x "a"))) "b") (capture y "a")))',
        '(or (seq (* (* (capture x "a"))) "b") (* (capture y "a")))',
    ],
)
def test_a_linear_pattern_stays_linear_with_its_history_and_its_diagnosis(source, backend):
    size = 20_000 if backend == "native" else 300
    pattern = rxlisp.compile(source, backend=backend)
    assert pattern.fullmatch("a" * size).record() == {"x": [], "y": ["a"] * size}
    with pytest.raises(rxlisp.Mismatch):
        pattern.parse("a" * size + "!")
    for instrumented in (pattern._recorder._logging, pattern._recorder._expecting[True][0]):
        assert instrumented._steps("a" * 2 * size) < 3 * instrumented._steps("a" * size)


def test_a_match_that_asks_for_nothing_makes_no_second_pattern():
    pattern = rxlisp.compile('(capture x digit) (* (capture nil "a"))')
    assert pattern.match("1aa").record() == {"x": "1"}
    assert pattern.match("1aa").captures("x") == ["1"]
    assert pattern._recorder._logging is None


@pytest.mark.parametrize(("method", "group"), [("captures", ["n"]), ("spans", ["n"]), ("record", [])])
def test_the_second_run_takes_a_timeout(method, group, backend):
    pattern = rxlisp.compile('(+ (capture n digit) ",")')
    text = "1," * (300_000 if backend == "native" else 1000)  # long enough for a look at the clock
    with pytest.raises(MatchTimeout):
        getattr(pattern.match(text), method)(*group, timeout=0)
    call = getattr(pattern.match("1,2,"), method)
    assert call(*group, timeout=60) == call(*group)


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]), int(sys.argv[2]))
    print(sum(map(compare_with_regex, seeds)), "repeated captures agree with the regex package")
    print(sum(map(compare_settings, seeds)), "patterns agree in every setting")
