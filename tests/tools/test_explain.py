import itertools
import random
import re

import pytest

import rxlisp
from rxlisp.tools.explain import STAGES, explain
from tests.support.cli import run
from tests.support.exportable_trees import TreeMaker


def stage(name, *pattern):
    result = run("explain", "--stage", name, *pattern)
    assert (result.status, result.err) == (0, "")
    return result.out.removesuffix("\n")


@pytest.mark.parametrize(
    ("regex", "postfix"),
    [
        ("a(bb)+a", "abb.+.a."),
        ("abc", "ab.c."),
        ("a|bc*|d?", "abc*.d?||"),
        (r"\.\*", r"\.\*."),
        (r"\d{2,3}x*?", "<digit>{2,3}x{0, lazy}."),
        ("(?!a)|", "a{not followed by}<empty>|"),
    ],
)
def test_postfix(regex, postfix):
    assert stage("postfix", "-E", regex) == postfix


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        ("(+? digit)", "1 or more times, as few as possible: digit"),
        ('(not "ab" space)', 'any character but "a", "b" or white space'),
        ('(minus word (range "0" "9"))', "word character except 0-9"),
        ('(capture year (= 4 "%d"))', "capture 1 (year): 4 times: 0-9"),
        ('(nocase (not-behind "a\\n"))', 'ignoring case: not preceded by: "a\\n"'),
        ("(number 1 12)", "number from 1 to 12"),
    ],
)
def test_words(pattern, words):
    assert stage("words", pattern) == f"Match: {words}"


def test_words_give_each_definition_once_and_tell_different_arguments_apart():
    pattern = '(define (two x) (= 2 x)) (or (two "a") (two "b") (seq (two "a") end))'
    assert run("explain", pattern).out.splitlines() == [
        "Match, the first that works of:",
        "  two",
        "  two #2",
        "  in order:",
        "    two",
        "    end of text",
        "",
        'two: 2 times: "a"',
        "",
        'two #2: 2 times: "b"',
    ]


def test_core_has_no_definitions_or_short_forms():
    assert stage("core", '(define x (? "a")) (+ x "b")') == '(repeat 1 nil t (repeat 0 1 t "a") "b")'


def accepts(graph, text):
    edges = re.findall(r'(\d+) -> (\d+) \[label="([^"]+)"', graph)

    def closed(states):
        more = {to for start, to, label in edges if start in states and label[0] == "ε"} - states
        return closed(states | more) if more else states

    states = closed(set(re.findall(r"begin -> (\d+)", graph)))
    for char in text:
        states = closed({to for start, to, label in edges if start in states and label == char})
    return re.search(r"(\d+) \[shape=doublecircle", graph)[1] in states


@pytest.mark.parametrize("regex", ["a(bb)+a", "(a|ab)*b?", "a{2,3}?|b{2,}"])
def test_the_drawn_nfa_accepts_what_re_does(regex):
    graph = stage("nfa", "-E", regex)
    for text in ("".join(chars) for length in range(7) for chars in itertools.product("ab", repeat=length)):
        assert accepts(graph, text) == bool(re.fullmatch(regex, text))


def test_the_nfa_escapes_its_labels_and_says_when_it_is_not_exact():
    assert r'[label="\""]' in stage("nfa", "-E", '"')
    assert "may match more" in stage("nfa", "-E", r"(a)\1")
    assert "may match more" not in stage("nfa", "-E", "(a)a")


def test_the_program_comes_with_its_plan():
    listing, plan = stage("program", '(seq start "ab")').split("\n\nSearch plan:\n")
    assert [line.split()[1] for line in listing.splitlines()] == ["fail", "start", "text", "match"]
    assert "start" in plan


@pytest.mark.parametrize("name", STAGES)
def test_every_kind_of_node_and_the_deepest_nesting_can_be_shown(name):
    source = random.Random(1)
    trees = [TreeMaker(source).tree() for _ in range(150)]
    trees.append(rxlisp.compile('(? "a" ' * 199 + ")" * 199)._tree)
    assert all(explain(tree, name).replace("\n", "").isprintable() for tree in trees)
