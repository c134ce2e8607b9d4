import re

import pytest

import rxlisp
from tests.support.cli import run


def regex(source):
    return rxlisp.re.compile(source)


@pytest.mark.parametrize(
    "source",
    [
        r"\d{4}-\d\d",
        r"(?i)[a-f]+@\w+\.(com|org)",
        r"(['\"])\w*\1",
        r"(<)?\w+(?(1)>)",
        r"(?=.*\d)(?=.*[A-Z])\S{8,}",
        r"(?=.*foo)(?=.*bar).*",
        r"(?=\d{3}$)\w+",
        r"\w+(?<=\.txt|_end)",
        r"[^λ]*",
        r"[α-ω]+\b",
        rb"[\x80-\xff]{2}.",
    ],
)
def test_samples_match_and_near_misses_do_not(source):
    good, bad = rxlisp.samples(regex(source)), rxlisp.samples(regex(source), rejected=True)
    assert len(set(good)) == len(set(bad)) == 10
    assert all(re.fullmatch(source, text) for text in good)
    assert not any(re.fullmatch(source, text) for text in bad)


@pytest.mark.parametrize("seed", range(5))
def test_each_alternative_is_reached(seed):
    source = r"(?:(a)|(b)|x(?:(c)|(d)|y(?:(e)|(f))?))\d+(?:-(?:(g)|(h)))?"
    matches = [re.fullmatch(source, text) for text in rxlisp.samples(regex(source), 6, seed)]
    assert all(any(match[group] for match in matches) for group in range(1, 9))


def test_a_seed_fixes_the_texts():
    assert rxlisp.samples("(+ word)") == rxlisp.samples("(+ word)") != rxlisp.samples("(+ word)", seed=1)


def test_texts_are_readable():
    assert all(text.isascii() and text.isprintable() for text in rxlisp.samples("(+ any word digit)", 50))


def test_there_are_no_more_texts_than_the_pattern_has():
    assert sorted(rxlisp.samples('(or "a" "b" (seq "c" start))')) == ["a", "b"]
    assert (
        rxlisp.samples("(or)") == rxlisp.samples("(* any)", rejected=True) == rxlisp.samples("any", 0) == []
    )
    with pytest.raises(ValueError, match="0 or more"):
        rxlisp.samples("any", -1)


@pytest.mark.parametrize(
    "form",
    ['(capture list "(" (* (or "x" (recurse list))) ")")', '(define nest "(" (* (or "x" nest)) ")") nest'],
)
def test_recursion_ends(form):
    texts = rxlisp.samples(form)
    assert len(texts) == 10 and all(text.count("(") == text.count(")") for text in texts)


def test_the_command_prints_strings_to_paste():
    assert run("samples", "-E", r"a\n").out == '"a\\n"\n'
    assert len(run("samples", "--rejected", "-n", "3", "std:ipv4").out.splitlines()) == 3
    assert run("samples", "(or)").status == 1
