"""Fuzzes the dialects `emacs` and `rx`: `python -m tests.fuzz.emacs -max_total_time=600`.

The first byte of an input chooses the dialect and the flag. What is read must run, and be written or refused.
"""

from contextlib import suppress

from rxlisp import PatternError, Untranslatable, dialects
from rxlisp.dialects.rx import names
from tests.fuzz.harness import fuzz, text_of
from tests.fuzz.regexes import use

SEEDS = [
    "\0" + r"^\(?2:a\|[^]b-d[:word:]]\)*?\2\{1,3\}\_>\s-\'$",
    "\1" + r"""(rx bol (group-n 2 (or "a" ?b)) (? (not (any (?0 . ?9) "\^a-\u00e9"))) (regexp "\\<") eos)""",
]
WORDS = [*names.FORMS, *names.SYMBOLS, r"\(?:", r"\{", r"\}", "[:", ":]", r"\N{", r"?\C-", "#x", " . "]


def target(data):
    choice = data[0] if data else 0
    dialect, flags = "rx" if choice & 1 else "emacs", "i" * (choice >> 1 & 1)
    try:
        tree = dialects.read(text_of(data[1:]), dialect, flags, on_doubt=lambda doubt: None)
    except PatternError as error:
        assert error.msg in str(error)
        return
    use(tree)
    with suppress(Untranslatable):
        dialects.write(tree, dialect)


if __name__ == "__main__":
    fuzz(target, SEEDS, WORDS)
