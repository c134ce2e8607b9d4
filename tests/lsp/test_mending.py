"""Whatever state a file is in on its way to being written, every job has an answer."""

import random
from contextlib import suppress

import pytest

from rxlisp.lsp.completion import complete
from rxlisp.lsp.diagnostics import diagnose
from rxlisp.lsp.formatting import formatting
from rxlisp.lsp.hover import hover
from rxlisp.lsp.navigation import definition, outline
from rxlisp.lsp.project import Refusal
from rxlisp.lsp.rename import rename
from rxlisp.tools.lint import check_source
from rxlisp.tree.places import Source
from tests.support.editor import CURSOR, covered

TEXT = """#| A note. |#
(define (tagged name x) (capture name x))  ; 😀
(define pair
  (seq (tagged 'key (+ "[%a😀]")) "=\\"" (if key (backref key))))
(test pair (captures "a=\\"a" (key "a")))
(or pair (regex python "a|b"))
"""
SLIPS = [*"()\"';\\[\n\t\0😀\ud800", "#|", "|#", "()", '""', "(define ", "(test ", "(import ", " nil ", " 1 "]


def slipped(chance):
    text = TEXT
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(text) + 1)
        text = text[:at] + chance.choice(["", *SLIPS]) + text[at + chance.choice([0, 0, 1, 5, 40, 999]) :]
    return text


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 400), marks=pytest.mark.long)])
def test_every_job_answers_after_slips_of_the_hand(folder, seeds):
    for seed in seeds:
        chance = random.Random(seed)
        text = slipped(chance)
        found = folder.ask(diagnose, text).diagnostics
        is_wrong = any(each.code == "error" for each in check_source(Source("main.rx", text)))
        assert any(each["code"] == "error" for each in found) == is_wrong, text
        for symbol in folder.ask(outline, text):
            assert covered(text, symbol["selectionRange"]) in covered(text, symbol["range"]), text
        for each in [*found, *folder.ask(formatting, text)]:
            covered(text, each["range"])  # fails outside the text
        at = chance.randrange(len(text) + 1)
        with_cursor = text[:at] + CURSOR + text[at:]
        for job in (hover, complete, definition):
            folder.ask(job, with_cursor)
        with suppress(Refusal):
            folder.ask(rename, with_cursor, "new")
