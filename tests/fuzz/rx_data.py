"""Fuzzes the reader of nested lists. Each byte adds an item, or opens or closes a list."""

import sexpdata

import rxlisp
from rxlisp.api.trees import to_tree
from rxlisp.language.table import FORMS
from rxlisp.language.unparse import to_form
from tests.fuzz.harness import fuzz
from tests.support.canonical import meaning

HEADS = [*FORMS, "a", "b", "twice", "same"]
ITEMS = [
    *("a", "b", "", ".", "%d", "[", "nil", "js", "python", "Lu", "(a)\\1", "\ud800", "\udc00", b"\xff"),
    *(0, 1, 2, -1, 2**32, 1.5, float("nan"), None, True, False, (), {}, sexpdata.Brackets([])),
    *(sexpdata.Symbol(name) for name in ("a", "b", "digit", "t", "", "quote")),
    sexpdata.Quoted(sexpdata.Symbol("a")),
]
ITSELF, CLOSE = len(HEADS) + len(ITEMS), 255

ENVIRONMENT = rxlisp.Environment()
ENVIRONMENT.define_form("same", lambda form: form)
ENVIRONMENT.define(["twice", "x"], ["seq", ["capture", "a", ["x"]], ["backref", "a"]])


def build(data):
    stack = [["seq"]]
    for byte in data:
        if byte < len(HEADS):
            stack.append([HEADS[byte]])
            stack[-2].append(stack[-1])
        elif byte <= ITSELF:
            stack[-1].append([*ITEMS, stack[0]][byte - len(HEADS)])
        elif len(stack) > 1:
            stack.pop()
    return stack[0]


def target(data):
    form = build(data[:64])
    try:
        text = rxlisp.dumps(form)
        tree = to_tree(form, names=ENVIRONMENT._names)
    except rxlisp.PatternError as error:
        str(error)
        return
    assert meaning(to_tree(to_form(tree))) == meaning(tree)
    assert meaning(to_tree(text, names=ENVIRONMENT._names)) == meaning(tree)


if __name__ == "__main__":
    fuzz(target, [bytes([head, len(HEADS), CLOSE]) for head in range(len(HEADS))])
