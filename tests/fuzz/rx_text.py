"""Fuzzes the reader of `.rx` files, and all that follows from it: expansion, `fmt`, `loads` and `dumps`."""

import json

import rxlisp
from rxlisp.api.trees import to_tree
from rxlisp.language.survey import Survey
from rxlisp.language.table import FORMS
from rxlisp.language.unparse import to_text
from rxlisp.syntax.files import decode
from rxlisp.tools.format import format_source
from rxlisp.tree.places import Source
from tests.fuzz.harness import fuzz
from tests.support.canonical import content, meaning

SEEDS = [
    '(seq "<" (capture \'tag (repeat 1 nil t "%S")) (*? ".") (backref tag)) ; an element',
    '#| a #| b |# |#\n(import std)\n\n(define (two x n) (= n x))\n(two uuid 2)\n(test main (finds "a" "b"))',
    '(nocase (set "a\\x41" (range "a" "f") (not digit) (unicode "Greek")) (number 0 255) "%b()[^%w-]")',
    '(capture nil (regex pcre "(a)(?1)" "i")) (if 1 keep (recurse 1)) (if (ahead any) end) (repaet)',
]
WORDS = [*(f"({name} " for name in FORMS), " nil", " t", "#|", "|#", "\r\n", "\\u{", "%f[", "\ufeff", "“"]


def target(data):
    try:
        source = decode(data, "<fuzz>")
        errors = [str(error) for error in Survey(source).errors]
        formatted = Source("<fuzz>", format_source(source))
    except rxlisp.PatternError as error:
        str(error)
        return
    assert content(formatted) == content(source)
    assert format_source(formatted) == formatted.text
    try:
        tree = to_tree(source.text)
    except rxlisp.PatternError as error:
        assert errors or error._where is None or "has parameters" in error.msg
        return
    form = json.loads(json.dumps(rxlisp.loads(source.text)))
    for notation in (form, rxlisp.dumps(form, short=True), to_text(tree)):
        try:
            assert meaning(to_tree(notation)) == meaning(tree)
        except rxlisp.PatternError as error:
            assert "nested too deeply" in error.msg


if __name__ == "__main__":
    fuzz(target, SEEDS, WORDS)
