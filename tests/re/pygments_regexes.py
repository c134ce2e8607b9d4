"""Checks the regexes of Pygments' lexers against `re`: directly, through `.rx` text, and written back.

All of them: python -m tests.re.pygments_regexes
"""

import random
import re
import sys
import warnings
from collections import Counter
from functools import cache, partial

from pygments import lexer, lexers

import rxlisp
from rxlisp import dialects
from rxlisp.chars.charset import ASCII
from rxlisp.language.unparse import to_text
from rxlisp.tree import classes, nodes
from rxlisp.tree.modes import Modes
from tests.re.differences import NoAnswer, patience, report
from tests.support.re_bugs import explain_difference

SAMPLE = """\
#include <stdio.h> /* a comment */ // another
def café(x, y=0x1F, *z): return "a\\"b" + 'c' % -1.5e+3  # note
<a href="http://x.org/?q=1&amp;r">Ünï</a> {{ $v_1 }} @attr [1, 2];
\tSELECT Name FROM t WHERE k <= 10 -- sql

(let ((λ :key)) `t) ; END
"""


def lexer_classes():
    found = [lexers.find_lexer_class(name) for name, *_ in sorted(lexers.get_all_lexers(plugins=False))]
    return [each for each in found if issubclass(each, lexer.RegexLexer) and each.tokens]


def regexes_of(lexer_class):
    """Each (regex, flags) in the lexer's rules, with its inherited and included ones."""
    instance = lexer_class()
    tables = [instance._tokens, *getattr(instance, "_all_tokens", {}).values()]
    patterns = [rule[0].__self__ for table in tables for rules in table.values() for rule in rules]
    return sorted({(pattern.pattern, pattern.flags) for pattern in patterns})


def all_regexes(lexer_classes):
    return sorted({regex for lexer_class in lexer_classes for regex in regexes_of(lexer_class)})


@cache
def _members(node):
    chars = classes.resolve(node, Modes())
    return [chr(code) for pair in ((chars & ASCII) or chars).ranges() for code in pair] or [""]


def example(node, random):
    """A text that `node` is likely to match. A fixed sample would leave most regexes with no match."""
    match node:
        case nodes.Text(text):
            return text
        case nodes.CharClass():
            return random.choice(_members(node))
        case nodes.Alt(items):
            return example(random.choice(items), random)
        case nodes.Repeat(fewest, most, _, body):
            count = min(fewest + random.randint(0, 2), fewest + 2 if most is None else most)
            return "".join(example(body, random) for _ in range(count))
        case nodes.Look(negated=True):
            return ""
    return "".join(example(child, random) for child in node.children)


def results(pattern, text):
    return [(match.regs, match.lastindex) for match in pattern.finditer(text)]


def verdict(regex, flags):
    """matched or unmatched if every route agrees with `re`; else the name of its bug; else what differs."""
    ours = rxlisp.re.compile(regex, flags)
    routes = {
        "rxlisp.re": ours,
        ".rx text": rxlisp.compile(to_text(ours._tree)),
        "written back": re.compile(dialects.write(ours._tree, "python")[0]),
    }
    seeded = random.Random(ascii(regex))
    outcome = "unmatched"
    for text in [SAMPLE, *(example(ours._tree.root, seeded) for _ in range(4))]:
        with patience(2):
            expected = results(re.compile(regex, flags), text)
        outcome = "matched" if expected and outcome == "unmatched" else outcome
        for route, pattern in routes.items():
            if (found := results(pattern, text)) != expected:
                outcome = explain_difference(regex, flags, text, found, partial(results, text=text))
                if outcome is None:
                    return f"DIFFERENT by {route}: {regex!r}, {flags}, {text!r}"
    return outcome


def survey(regexes):
    """How many regexes got each verdict."""
    verdicts = Counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        warnings.simplefilter("error", rxlisp.PatternWarning)
        for regex, flags in regexes:
            try:
                verdicts[verdict(regex, flags)] += 1
            except NoAnswer as reason:
                verdicts[str(reason)] += 1
            except (re.error, rxlisp.PatternWarning) as error:
                verdicts[f"DIFFERENT: {regex!r}, {flags} raises {error}"] += 1
    return verdicts


if __name__ == "__main__":
    sys.exit(report(survey(all_regexes(lexer_classes()))))
