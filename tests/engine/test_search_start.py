"""`search-start` holds where `\\G` does in the `regex` module.

For a long run: python -m tests.engine.test_search_start FIRST_SEED LAST_SEED
"""

import pickle
import random
import sys

import pytest

import rxlisp
from rxlisp import dialects
from tests.support.engines import SETTINGS, compile_with, tuned

regex = pytest.importorskip("regex")

BACKENDS = ["python", "native"]
BEHIND = [r"\G", r"\G.", r"\G..", r"\Ga{0,2}", r"a\G", r"\G.|b", r"(?=.\G).", r"(?<=\G.)a", r"(?!\G)."]


def tree_of(source):
    return dialects.read(source, "pcre")


def random_regex(rng, depth):
    """No loop's body can be empty, and no lookaround captures: there the engines have rules of their own."""

    def part(depth, captures=True):
        if depth == 0:
            return rng.choice([r"\G", r"\G", r"(?!\G)", *"aaabb.,^", "[ab]", "a*", "b*?", ".+", r"\b", ""])
        one, two = part(depth - 1, captures), part(rng.randrange(depth), captures)
        solid = rng.choice([f"{one}[ab]", f"a{one}", f"{one}.|{two}b"])
        return rng.choice([
            one + two, one + two, f"(?:{one}|{two})", f"(?:{one}|{two})", f"(?>{one}){two}",
            f"(?:{solid}){rng.choice(['*', '+', '*?', '?', '{1,2}'])}",
            f"({one}){two}" if captures else one,
            f"(?{rng.choice('=!')}{part(depth - 1, captures=False)}){two}",
            f"{one}(?<{rng.choice('==!')}{rng.choice(BEHIND)})",
        ])  # fmt: skip

    while r"\G" not in (source := part(depth)):
        pass
    return source


def results(pattern, text, pos):
    def facts(match):
        return match and [(match.span(group), match.spans(group)) for group in range(pattern.groups + 1)]

    def unwrapped(found):  # the `regex` of Python 3.10 puts a lone group in a tuple
        return (
            found[0]
            if isinstance(pattern, regex.Pattern) and type(found) is tuple and len(found) == 1
            else found
        )

    return {
        "finditer": [facts(match) for match in pattern.finditer(text, pos)],
        "findall": [*map(unwrapped, pattern.findall(text, pos))],
        "search": facts(pattern.search(text, pos)),
        "match": facts(pattern.match(text, pos)),
        "sub": pattern.sub(r"<\g<0>>", text),
        "split": pattern.split(text),
    }


def compare(seed):
    rng = random.Random(seed)
    source = random_regex(rng, rng.randint(1, 4))
    theirs, tree = regex.compile(source), tree_of(source)
    ours = {setting: compile_with(setting, tree) for setting in rng.sample(sorted(SETTINGS), 4)}
    for _ in range(4):
        text = "".join(rng.choices("aaab,", k=rng.randint(1, 10)))
        pos = rng.randint(0, min(3, len(text)))
        expected = results(theirs, text, pos)
        for setting, pattern in ours.items():
            assert results(pattern, text, pos) == expected, (seed, setting, source, text, pos)


def test_random_regexes_find_what_the_regex_module_does():
    for seed in range(120):
        compare(seed)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"a?(?:\G|x)(?:b|c)|a", "abab"),  # what failed in one search succeeds in the next
        (r"(?=a?(?:\Gb|b(c)))\w", "abc"),
        (r".*(?<=\G..)b|.", "aaaabaab"),
        (r"(?<=\G...)", "abcdefgh"),
        (r"(?:\G(?!^)|<)(\w)+,?", "a,<bc,d,e> f"),
        (r"(?:\G|,)(a)*\K(b)+", "abb,aabab"),
    ],
)
def test_the_memo_and_a_second_run_know_where_each_search_began(source, text):
    for setting in SETTINGS:
        for pos in (0, 1):
            pattern = compile_with(setting, tree_of(source))
            assert results(pattern, text, pos) == results(regex.compile(source), text, pos), setting


@pytest.mark.parametrize("backend", BACKENDS)
def test_each_match_of_a_scanner_begins_a_search(backend):
    """The scanner of `regex` moves its `\\G` only in `search`."""
    scanner = tuned(tree_of(r"\Ga"), backend).scanner("baaba", 1)
    expected = [match.span() for match in regex.compile(r"\Ga").finditer("baaba", 1)]
    assert [match.span() for match in iter(scanner.match, None)] == expected


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_record_sees_where_its_search_began(backend):
    pattern = rxlisp.compile(
        '(or (seq search-start (+ (capture first "a"))) (+ (capture later "a")))', backend=backend
    )
    source = r"\G(?P<first>a)+|(?P<later>a)+"
    for pos in (0, 1):
        expected = [match.capturesdict() for match in regex.compile(source).finditer("-aa-a-", pos)]
        assert [match.record() for match in pattern.finditer("-aa-a-", pos)] == expected


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("source", [r"\Ga", r"\Ga|\Gc", r"\b(?>\Ga)+", r"(?:^|\G)a"])
def test_a_pattern_that_begins_with_it_makes_one_attempt(source, backend):
    pattern = tuned(tree_of(source), backend)
    assert pattern._steps("aab" + "ba" * 2000) == pattern._steps("aab" + "ba" * 10)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("source", [r"\G(?:a*b|a)", r"(?:a|\Ga)*b|a", r"a*(?<=\G..)b|a", r"(?=a*\Gb)|a"])
def test_a_whole_iteration_takes_linear_time(source, backend):
    pattern = tuned(tree_of(source), backend, memo_after=0)
    assert pattern._stages.linear
    assert pattern._steps("a" * 400) < 2.2 * pattern._steps("a" * 200)


def test_a_lookbehind_of_unlimited_width_is_outside_the_linear_promise():
    source = '(seq (behind search-start (* "a")) "b")'
    with pytest.raises(rxlisp.PatternError, match="search-start in a lookbehind"):
        rxlisp.compile(source, linear=True)
    assert rxlisp.compile('(seq search-start (behind (* "a")) "b")').linear
    for setting in SETTINGS:
        pattern = compile_with(setting, rxlisp.compile(source)._tree)
        assert results(pattern, "aababcab", 1) == results(regex.compile(r"(?<=\Ga*)b"), "aababcab", 1)


def test_a_definition_of_that_name_hides_it():
    pattern = rxlisp.compile('(define search-start "x") (seq search-start (regex pcre "(?<=\\\\G.)"))')
    assert [match.span() for match in pickle.loads(pickle.dumps(pattern)).finditer("xx-x")] == [
        (0, 1),
        (1, 2),
    ]


if __name__ == "__main__":
    for each in range(int(sys.argv[1]), int(sys.argv[2])):
        compare(each)
    print("no difference")
