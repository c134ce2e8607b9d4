"""A set gives the answers of a loop over its patterns."""

import pickle
import random
import re
import string
from concurrent.futures import ThreadPoolExecutor

import pytest

import rxlisp
import rxlisp.re
from rxlisp import MatchTimeout, PatternError, PatternSet, PatternWarning
from tests.support.engines import tuned
from tests.support.random_trees import TreeMaker

# With these beside it, a rule goes through the filter whatever the text's length.
PADDING = [f"padding-{letter}" for letter in "abcdefghijkl"]


def looped(patterns, text):
    found = [(m.start(), key, m.regs) for key, each in enumerate(patterns) for m in each.finditer(text)]
    which = [key for key, each in enumerate(patterns) if each.search(text)]
    first = (which[0], patterns[which[0]].search(text).regs) if which else None
    return which, first, [(key, regs) for _, key, regs in sorted(found, key=lambda each: each[:2])]


def answers(rules, text, **options):
    first = rules.first(text, **options)
    found = [(key, match.regs) for key, match in rules.finditer(text, **options)]
    return rules.which(text, **options), first and (first[0], first[1].regs), found


def is_found(pattern, text):
    """A random tree outside the linear promise can take for ever."""
    try:
        return pattern.search(text, timeout=0.02)
    except MatchTimeout:
        return False


def set_of(regexes, **options):
    return PatternSet([rxlisp.re.compile(regex) for regex in regexes], **options)


@pytest.mark.parametrize("timeout", [None, 60])
@pytest.mark.parametrize(
    "text",
    ["", "cat", "a CAT and a dog, 12 cats", "ſtraße Kelvin ЖУК", "hot\U00010400dog", "x" * 1023 + "cats"],
)
def test_the_answers_are_those_of_a_loop_over_re(text, timeout, backend):
    regexes = [
        *(
            r"dog",
            r"(?i)cat(s)?",
            r"\d+",
            r"",
            r"x*",
            r"(?=.*dog)(?=.*and)",
            r"(?<=hot.)dog",
            r"(?!cat)\w{3}",
        ),
        *(r"(?i)straße", r"(?i)kelvin", r"(?i)жук", r"(c)?(?(1)ats|dog)", r"(a) CAT and \1", *PADDING),
    ]
    expected = looped([re.compile(regex) for regex in regexes], text)
    assert answers(set_of(regexes, backend=backend), text, timeout=timeout) == expected


@pytest.mark.parametrize("letters", ["ab", "abAB-", "akKsſ\u212aшШ", "ab\U00010400\U00010428"])
@pytest.mark.parametrize("sets", [6, pytest.param(60, marks=pytest.mark.long)])
def test_the_filter_hides_no_match_of_random_trees(letters, sets):
    ruled_out = 0
    for seed in range(sets):
        maker = TreeMaker(random.Random(f"{letters} {seed}"), letters, wordiness=0.35)
        patterns = []
        while len(patterns) < 60:
            try:
                patterns.append(tuned(maker.tree(maker.rng.randint(2, 5)), "native"))
            except PatternError:
                continue
        rules = PatternSet(patterns)
        for text in [maker.text(14) for _ in range(60)]:
            left_out = set(rules) - set(rules._candidates(text, None))
            assert [key for key in left_out if is_found(patterns[key], text)] == [], (seed, text)
            ruled_out += len(left_out)
    assert ruled_out > 50 * sets


@pytest.mark.parametrize("filler", ["-", "я", "\U0001f600"])
@pytest.mark.parametrize("length", [3, 4, 5, 6, 7, 15, 16, 40])
def test_a_literal_is_found_at_every_place(length, filler):
    word = "".join(random.Random(length).choices(string.ascii_letters, k=length))
    rules = set_of([word, *PADDING])
    for before in [*range(10), *range(980, 1035)]:
        for after in (0, 1, 30):
            assert rules.which(filler * before + word + filler * after) == [0]
        assert rules._candidates(filler * before + word[1:-1], None) == []


@pytest.mark.parametrize(
    ("regex", "near_miss"),
    [
        (r"(?i)secret.{0,20}token", "a secret"),
        (r"\w+ (?:Holmes|Watson)", "Sherlock Moriarty"),
        (r"(?:GET|POST) /api/\d+|HEAD /health", "GET /health"),
        (r"^(?=.*alpha)(?=.*omega)", "alpha"),
        (r"(?:ab){2,}c", "abc"),
        (r"v[12]\.x", "v3.x"),
    ],
)
def test_a_rule_does_not_run_without_the_literals_that_it_needs(regex, near_miss):
    assert set_of([regex, *PADDING])._candidates(near_miss, None) == []


def test_rules_that_begin_alike_are_told_apart():
    rules = set_of([rf"GET /api/v1/items/{number:04}\b" for number in range(500)])
    assert rules._candidates("GET /api/v1/items/0321 HTTP", None) == [321]


def test_items_are_whatever_compile_takes(backend):
    items = {"text": "(+ digit)", "lists": ["seq", "a", "b"], ("any", "key"): rxlisp.re.compile("B")}
    rules = PatternSet(items, backend=backend)
    assert rules.which("ab B 1") == [*items] == [*rules]
    assert rules["text"].search("a12").group() == "12"
    assert {each.backend for each in rules.values()} == {backend}


def test_the_interpreters_can_be_mixed():
    rules = PatternSet([rxlisp.compile('"cat"', backend="python"), *map(rxlisp.re.compile, PADDING)])
    assert rules.which("cat padding-b") == [0, 2]


def test_an_empty_set_matches_nothing():
    assert answers(PatternSet([]), "a") == ([], None, [])


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview])
def test_a_binary_set_takes_buffers(kind):
    regexes = [rb"\xff\x00\xfe", rb"(?i)abc", *(each.encode() for each in PADDING)]
    text = b"ABC\xff\x00\xfe"
    assert answers(set_of(regexes), kind(text)) == looped([*map(re.compile, regexes)], text)


@pytest.mark.parametrize("method", ["which", "first", "finditer"])
@pytest.mark.parametrize("regexes", [["cat"], PADDING])
def test_wrong_arguments_are_refused_at_the_call(regexes, method):
    call = getattr(set_of(regexes), method)
    with pytest.raises(TypeError, match="string pattern on a bytes-like"):
        call(b"cat")
    with pytest.raises(TypeError, match="expected string"):
        call(None)
    with pytest.raises(ValueError, match="timeout"):
        call("cat", timeout=-1)


def test_wrong_items_are_named():
    with pytest.raises(TypeError, match="0 matches text and 1 bytes"):
        set_of(["a", b"b"])
    with pytest.raises(PatternError, match=r"pattern 'second' of the set: .*digits"):
        PatternSet({"first": "digit", "second": "digits"})
    with pytest.raises(TypeError, match="sequence or a mapping"):
        PatternSet("digit")
    with pytest.raises(PatternError, match="pattern 0 of the set: linear time"):
        set_of([r"(a)\1"], linear=True)


@pytest.mark.parametrize("method", ["which", "first", "finditer"])
def test_a_timeout_stops_a_slow_member(method, backend):
    rules = set_of([r"(a*)(a*)(a*)(a*)\1\2\3\4[bc]"], backend=backend)
    with pytest.raises(MatchTimeout):
        list(getattr(rules, method)("a" * 3000 + "-b", timeout=0.02) or ())


@pytest.mark.parametrize("method", ["which", "first", "finditer"])
def test_members_share_one_timeout(method, monkeypatch):
    ticks = iter(range(1000))
    monkeypatch.setattr("rxlisp.engine.clock.monotonic", lambda: next(ticks))
    with pytest.raises(MatchTimeout):
        list(getattr(set_of([r"\d"] * 50), method)("a", timeout=20) or ())


def test_a_timeout_stops_the_filter():
    with pytest.raises(MatchTimeout):
        set_of(PADDING).which("-" * 1_000_000, timeout=0)


def test_time_between_matches_is_not_counted(monkeypatch):
    now = [0]
    monkeypatch.setattr("rxlisp.engine.clock.monotonic", lambda: now[0])
    for _ in set_of(["a", "b"]).finditer("abab", timeout=10):
        now[0] += 100
    assert now == [400]


def test_a_set_pickles(backend):
    rules = PatternSet({"number": "(+ digit)", "word": rxlisp.re.compile("[a-z]+")}, backend=backend)
    copy = pickle.loads(pickle.dumps(rules))
    assert copy == rules != PatternSet(dict(reversed([*rules.items()])))
    assert copy.which("a 1") == ["number", "word"]


def test_threads_share_a_set():
    rules = set_of(PADDING)
    texts = ["-" * 600_000 + word for word in PADDING]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(rules.which, texts)) == [[key] for key in rules]


RULES = """
(import std)
(define width 4)
(define (quoted x) "'" x "'")
(define year (= width digit))
(define date year "-" (= 2 digit))
(define address ipv4)
(define marker "TODO")
(define twice (capture q alpha) (backref q))
(define label (quoted (+ alpha)))
"""


def test_a_file_gives_the_definitions_that_no_other_uses(tmp_path):
    path = tmp_path / "rules.rx"
    path.write_text(RULES)
    rules = PatternSet.load(path)
    assert [*rules] == ["date", "address", "marker", "twice", "label"]
    assert rules.which("2024-01 TODO 10.0.0.1") == ["date", "address", "marker"]
    assert [*PatternSet.load(path, ["marker", "year"])] == ["marker", "year"]
    assert PatternSet.load(path, ["year"], binary=True).which(b"2024") == ["year"]


@pytest.mark.parametrize(
    ("text", "names", "error", "cause"),
    [
        ("(define a digits)", None, PatternError, "digits"),
        ("(define a digit", None, PatternError, "clos"),
        ('(import "absent.rx") (define a digit)', None, PatternError, "absent.rx"),
        ("(define (f x) x)", None, PatternError, "has no rules"),
        ("", None, PatternError, "has no rules"),
        ("(define a digit)", ["b"], PatternError, "no definition 'b'"),
        ("(define a digit)", "a", TypeError, "list of names"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, text, names, error, cause):
    (tmp_path / "rules.rx").write_text(text)
    with pytest.raises(error, match=cause):
        PatternSet.load(tmp_path / "rules.rx", names)


def test_definitions_that_only_use_each_other_are_rules(tmp_path):
    path = tmp_path / "rules.rx"
    cycle = '(define round "(" (? square) ")") (define square "<" (? round) ">") (define number digit)'
    path.write_text(cycle)
    assert PatternSet.load(path).which("(<>)") == ["round", "square"]
    path.write_text(f'{cycle} (define call "f" round)')
    assert [*PatternSet.load(path)] == ["number", "call"]


def test_a_likely_misreading_in_a_file_warns(tmp_path):
    (tmp_path / "rules.rx").write_text('(define done (seq "100% done"))')
    with pytest.warns(PatternWarning):
        PatternSet.load(tmp_path / "rules.rx")
