import copy
import pickle
import sys

import pytest

import rxlisp
from rxlisp.api.trees import to_tree
from rxlisp.language.budget import Budget
from rxlisp.tree.limits import MAX_DEPTH, MAX_FILE_BYTES, MAX_NODES
from tests.support.rx import error_of


def nested_text(depth):
    return "(+ " * depth + "digit" + ")" * depth


def nested_lists(depth, width=1):
    form = ["digit"]
    for _ in range(depth):
        form = ["seq", *[form] * width]
    return form


def nested_definitions(depth, body="(seq {0})", first='"a"'):
    steps = [f"(define d{n + 1} {body.format(f'd{n}')})" for n in range(depth)]
    return f"(define d0 {first}) {' '.join(steps)} d{depth}"


@pytest.mark.parametrize("nested", [nested_text, nested_lists, nested_definitions])
def test_nesting_is_accepted_up_to_the_limit_and_no_further(nested):
    limit = sys.getrecursionlimit()
    pattern = rxlisp.compile(nested(MAX_DEPTH))
    assert pattern.search("a1")
    assert rxlisp.compile(rxlisp.dumps(pattern.form)) == pattern == pickle.loads(pickle.dumps(pattern))
    for depth in (MAX_DEPTH + 1, 5000):
        assert "nested too deeply" in error_of(nested(depth)).msg
    assert sys.getrecursionlimit() == limit


def test_long_chains_of_names_quotes_and_imports_are_refused(tmp_path):
    assert "nested too deeply" in error_of(nested_definitions(1000, "{0}")).msg
    assert "nested too deeply" in error_of("'" * 1000 + "a").msg
    for number in range(MAX_DEPTH + 5):
        (tmp_path / f"{number}.rx").write_text(f'(import "{number + 1}.rx")')
    assert "nested too deeply" in error_of(tmp_path / "0.rx", rxlisp.load).msg


@pytest.mark.parametrize("use", [rxlisp.compile, rxlisp.dumps])
@pytest.mark.parametrize("width", [1, 3])
def test_a_cyclic_list_is_refused(use, width):
    form = ["seq", "a"]
    form += [["or", form]] * width
    assert "cyclic" in error_of(form, use).msg


HUGE = {
    "doubling": lambda: nested_definitions(40, "(seq {0} {0})"),
    "doubling captures": lambda: nested_definitions(40, "(seq {0} {0})", "(capture x any)"),
    "doubling sets": lambda: nested_definitions(40, "(set {0} {0})", "digit"),
    "doubling a regex": lambda: nested_definitions(14, "(seq {0} {0})", f'(regex python "{"(a)" * 99}")'),
    "doubling long text": lambda: nested_definitions(12, "(seq {0} {0})", f'"{"a" * 100_000}"'),
    "doubling arguments": lambda: "(define (d x) x x)" + "(d " * 40 + "any" + ")" * 40,
    "shared lists": lambda: nested_lists(60, width=2),
    "a wide list": lambda: ["or", *["a"] * MAX_NODES],
    "a wide text": lambda: "any " * (MAX_NODES + 1),
    "a crowded string": lambda: ["seq", "%d" * (MAX_NODES + 1)],
    "a crowded set": lambda: ["seq", "[" + "a-b" * 2 * MAX_NODES + "]"],
    "a long text": lambda: " " * MAX_FILE_BYTES + "any",
}


@pytest.mark.parametrize("make", HUGE.values(), ids=HUGE)
def test_a_huge_pattern_is_refused_before_it_is_built(make, monkeypatch):
    spend = Budget.spend

    def spend_little(budget, nodes, where):
        assert budget.nodes < MAX_NODES // 20
        spend(budget, nodes, where)

    monkeypatch.setattr(Budget, "spend", spend_little)
    assert "too large" in error_of(make()).msg


DOUBLING = {
    "its result": (lambda form: ["seq", form, form], "(twice " * 40 + "any" + ")" * 40),
    "a copy": (lambda form: ["set", form, copy.deepcopy(form)], "(twice " * 30 + "any" + ")" * 30),
    "a string": (lambda form: ["or", form, ["+", form]], "(twice " * 21 + '"a"' + ")" * 21),
    "its own argument": (lambda form: ["twice", ["seq", form, form]], "(twice any)"),
    "its own text": (lambda text: ["twice", text * 2], '(twice "a")'),
}


@pytest.mark.parametrize(("macro", "text"), DOUBLING.values(), ids=DOUBLING)
def test_a_macro_that_doubles_is_refused_after_few_calls(macro, text):
    calls = []
    environment = rxlisp.Environment()
    environment.define_form("twice", lambda form: calls.append(1) or macro(form))
    assert "too large" in error_of(text, environment.compile).msg
    assert len(calls) < 100


def test_a_macro_may_double_within_the_limit():
    environment = rxlisp.Environment()
    environment.define_form("twice", lambda form: ["seq", form, form])
    assert environment.compile("(twice " * 6 + "(capture nil any)" + ")" * 6).groups == 64


def test_an_argument_that_is_never_used_costs_nothing():
    doubling = nested_definitions(40, "(seq {0} {0})").removesuffix("d40")
    assert to_tree(doubling + "(define (first x y) x) (first d12 d40)").root.shortest == 2**12


def test_a_long_file_is_refused(tmp_path):
    path = tmp_path / "long.rx"
    path.write_bytes(b"any ;" + b" " * (MAX_FILE_BYTES - 5))
    assert rxlisp.load(path).form == ["any"]
    path.write_bytes(b"any ;" + b" " * (MAX_FILE_BYTES - 4))
    assert "16 MB" in error_of(path, rxlisp.load).msg


def test_counted_repeats_are_not_unrolled(backend):
    assert rxlisp.compile('(= 1000 (= 1000 (= 1000 "a")))').search("a" * 100) is None
