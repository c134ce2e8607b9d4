"""The depth of a pattern costs none of Python's stack."""

import inspect
import sys
from contextlib import contextmanager

import pytest

import rxlisp
from rxlisp.api.trees import load_tree, to_tree
from rxlisp.language.budget import MAX_USES
from rxlisp.language.meanings import Macro, Namespace
from rxlisp.language.survey import Survey
from rxlisp.language.unparse import to_form, to_text
from rxlisp.lisp import install
from rxlisp.syntax.files import source_of
from rxlisp.tools.format import format_source
from rxlisp.tree import nodes
from rxlisp.tree.limits import MAX_DEPTH


@contextmanager
def few_frames():
    limit, set_limit = sys.getrecursionlimit(), sys.setrecursionlimit
    set_limit(len(inspect.stack(0)) + 60)
    sys.setrecursionlimit = None
    try:
        yield
    finally:
        sys.setrecursionlimit = set_limit
        set_limit(limit)


def nested(opening, inside="digit", depth=MAX_DEPTH):
    return opening * depth + inside + ")" * depth


DEEP = {
    **{name: nested(f"({name} ") for name in ("seq", "+", "or any", "capture x", "not", "and any", "nocase")},
    "references": nested("(capture x ", "(backref x)", MAX_DEPTH - 1),
    "conditions": "(capture x any)" + nested("(if x any ", depth=MAX_DEPTH - 1),
    "choices in a set": "(set " + nested("(or digit ", depth=MAX_DEPTH - 1) + ")",
    "quotes": "'" * MAX_DEPTH + "digit",
    "definitions": "(define d0 any)" + "".join(f"(define d{n + 1} d{n})" for n in range(150)) + "d150",
    "numbers": f"(number {'1' * 70} {'8' * 70})",
}


@pytest.mark.parametrize("text", DEEP.values(), ids=DEEP)
def test_every_notation_of_a_deep_pattern(text):
    with few_frames():
        tree = to_tree(text)
        assert to_tree(rxlisp.loads(text)).root == tree.root
        assert to_tree(format_source(source_of(text))).root == tree.root
        assert to_text(to_tree(rxlisp.dumps(to_form(tree)))) == to_text(tree)
        assert Survey(source_of(text)).errors == []


def test_a_tree_deeper_than_the_limit_is_written_and_spliced():
    root = nodes.Text("a")
    for index in range(1000, 0, -1):
        root = nodes.Capture(index, None, root)
    compiled = type("Compiled", (), {"_tree": nodes.Tree(root)})
    with few_frames():
        assert to_text(compiled._tree).count("capture") == 1000
        assert len(to_tree(["seq", compiled(), ["capture", "x", "b"]]).names) == 1001


def test_the_longest_chain_of_definitions():
    text = "(define d0 any)" + "".join(f"(define d{n + 1} d{n})" for n in range(MAX_USES - 1))
    with few_frames():
        assert to_tree(f"{text} d{MAX_USES - 1}").root.depth == MAX_USES + 1


def test_a_long_chain_of_imports(tmp_path):
    for number in range(MAX_DEPTH):
        (tmp_path / f"{number}.rx").write_text(f'(import "{number + 1}.rx") last')
    (tmp_path / f"{MAX_DEPTH}.rx").write_text('(define last "abc")')
    with few_frames():
        assert load_tree(tmp_path / "0.rx").root.shortest == 3


def test_macros_in_a_lisp_take_deep_arguments():
    lisp, environment = {}, rxlisp.Environment()
    install(lisp, environment=environment)
    lisp["rx-define-form"]("same", lambda form: form)
    with few_frames():
        for text in (nested("(same ", depth=60), "(same " + nested("(seq ", depth=190) + ")"):
            assert to_tree(text, names=environment._names).root.shortest == 1


@pytest.mark.parametrize("error", [StopIteration(1), KeyError(1), GeneratorExit(), KeyboardInterrupt()])
def test_an_exception_from_a_macro_arrives_as_it_is(error):
    def fail():
        raise error

    names = Namespace()
    names.meanings["fail"] = Macro("fail", fail)
    with pytest.raises(type(error)) as caught:
        to_tree("(seq (+ (fail)))", names=names)
    assert caught.value is error and error.__context__ is None
