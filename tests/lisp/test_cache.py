import gc
import weakref

import pytest

import rxlisp
from tests.support.lisps import LISPS, Symbol, lisp_with_its_own_values, plain_lisp

TEXT = "digit 12 aaab"


def in_a_loop(lisp, pattern, text=TEXT):
    """What the pattern finds, after as many calls as it takes to reach each level of the cache."""
    results = [lisp.globals["rx-all"](pattern, lisp.string(text)) for _ in range(4)]
    assert results == results[:1] * 4
    return results[0]


@pytest.mark.parametrize("make_lisp", LISPS)
def test_the_same_pattern_is_compiled_once(make_lisp):
    lisp, expansions = make_lisp(), []
    lisp.globals["count"] = lambda form: expansions.append(form) or form
    lisp("(rx-define-form 'counted count)")
    for _ in range(3):
        assert in_a_loop(lisp, lisp.data('(seq (counted (+ "a")) "b")')) == lisp.data('("aaab")')
    assert len(expansions) == 1


def move_last_item_inward(form):
    form[1].append(form.pop())


@pytest.mark.parametrize(
    ("form", "change", "found"),
    [
        (["seq", "a", "b"], lambda form: form.__setitem__(1, "aa"), ["aab"]),
        (["seq", ["or", "1"]], lambda form: form[1].append("2"), ["1", "2"]),
        (["seq", "1", "x"], lambda form: form.pop(), ["1"]),
        ([Symbol("seq"), "digit"], lambda form: form.__setitem__(1, Symbol("digit")), ["1", "2"]),
        (["repeat", 1, 1, True, "a"], lambda form: form.__setitem__(2, True), ["aaa"]),
        (["seq", ["or", "1"], "2"], move_last_item_inward, ["1", "2"]),
        (("seq", ["or", "1"]), lambda form: form[1].append("b"), ["1", "b"]),
        (["seq", bytearray(b"1")], lambda form: form[1].extend(b"2"), ["12"]),
    ],
)
def test_a_changed_list_is_not_taken_for_the_old_one(form, change, found):
    lisp = plain_lisp()
    assert in_a_loop(lisp, form) != found
    change(form)
    assert in_a_loop(lisp, form) == found


@pytest.mark.parametrize(
    ("change", "found"),
    [
        (lambda lisp, form: setattr(form.tail, "head", lisp.string("2")), '("2")'),
        (lambda lisp, form: setattr(form.tail, "tail", lisp.data('("2")')), '("1" "2")'),
        (lambda lisp, form: form.tail.head.chars.append("2"), '("12")'),
    ],
)
def test_changed_pairs_and_strings_are_noticed(change, found):
    lisp = lisp_with_its_own_values()
    form = lisp.data('(or "1")')
    assert in_a_loop(lisp, form) == lisp.data('("1")')
    change(lisp, form)
    assert in_a_loop(lisp, form) == lisp.data(found)


def test_a_new_definition_takes_effect():
    environment = rxlisp.Environment()
    lisp, form = plain_lisp(environment=environment), ["+", ["thing"]]
    lisp("(rx-define 'thing 'digit)")
    assert in_a_loop(lisp, form) == ["12"]
    environment.define("thing", "a")
    assert in_a_loop(lisp, form) == ["aaa"]


def test_old_patterns_are_let_go():
    lisp, symbol = plain_lisp(), Symbol("digit")
    in_a_loop(lisp, ["+", symbol])
    watcher = weakref.ref(symbol)
    del symbol
    assert watcher()
    for number in range(600):
        in_a_loop(lisp, ["seq", str(number)], "")
    gc.collect()
    assert watcher() is None
