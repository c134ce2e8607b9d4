"""Fuzzes the reader of strings in Lua's notation."""

import rxlisp
from rxlisp.api.trees import to_tree
from rxlisp.language.unparse import to_text
from tests.fuzz.harness import fuzz, text_of
from tests.support.canonical import meaning


def target(data):
    try:
        tree = to_tree(["seq", text_of(data)])
    except rxlisp.PatternError as error:
        str(error)
        return
    assert meaning(to_tree(to_text(tree))) == meaning(tree)


if __name__ == "__main__":
    fuzz(target, ["gr[ae]y.", "[^]%w_a-z-]%%", "%b()%f[%S]", "100%"], ["%b", "%f[", "[^", "a-z", "%D", "%]"])
