"""Compares `rxlisp.re` with `re` on random regexes.

A long run: python -m tests.re.differences [CASES] [SEED]
"""

import random
import re
import signal
import sys
import warnings
from collections import Counter
from contextlib import contextmanager
from functools import partial

import rxlisp.re
from tests.support.python_regexes import Generator
from tests.support.re_bugs import explain_difference


class NoAnswer(Exception):
    """`re` gives nothing to compare with."""


@contextmanager
def patience(seconds):
    def give_up(*_):
        raise NoAnswer("too slow for re")

    handler = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)


def compiled(module, regex, flags):
    """The pattern or None, and everything that a caller can see of compiling it."""
    module.purge()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            pattern = module.compile(regex, flags)
        except (re.error, ValueError, OverflowError) as error:
            pattern, seen = None, (type(error), str(error), getattr(error, "pos", None))
        except Exception as error:
            if module is re and type(error).__name__ == "Verbose":
                raise NoAnswer("flag inside (?-x:…)") from None
            raise
        else:
            seen = pattern.flags, pattern.groups, dict(pattern.groupindex), repr(pattern)
    return pattern, (seen, {(warning.category, str(warning.message)) for warning in caught})


def results(pattern, text):
    """What each way of matching gives."""
    try:
        found = [pattern.match(text), pattern.fullmatch(text), pattern.search(text, 1, len(text) - 1)]
        spans = [match and (match.regs, match.lastindex) for match in (*found, *pattern.finditer(text))]
        return spans, pattern.findall(text, 2), pattern.split(text), pattern.subn(text[:1], text, 3)
    except SystemError as error:  # how `re` reports a capture that ends before it starts
        return str(error)


def verdict(regex, flags, texts):
    """valid or invalid if we agree with `re`; else the name of its bug; else what differs."""
    ours, our_view = compiled(rxlisp.re, regex, flags)
    theirs, their_view = compiled(re, regex, flags)
    if our_view != their_view:
        return f"DIFFERENT {regex!r}, {flags}: {our_view} but re gives {their_view}"
    if ours is None:
        return "invalid"
    with patience(0.05):
        answers = [results(theirs, text) for text in texts]
    bug = None
    for text, expected in zip(texts, answers, strict=True):
        if (found := results(ours, text)) != expected:
            bug = explain_difference(regex, flags, text, found, partial(results, text=text))
            if bug is None:
                return f"DIFFERENT {regex!r}, {flags}, {text!r}: {found} but re gives {expected}"
    return bug or "valid"


def survey(cases, seed):
    """How many cases got each verdict."""
    generator = Generator(random.Random(seed))
    verdicts = Counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for _ in range(cases):
            try:
                verdicts[verdict(*generator.case())] += 1
            except NoAnswer as reason:
                verdicts[str(reason)] += 1
    return verdicts


def unexplained(verdicts):
    return [verdict for verdict in verdicts if verdict.startswith("DIFFERENT")]


def report(verdicts):
    """Prints the counts, and gives the exit status."""
    for name in sorted(verdicts, key=len):
        print(verdicts[name], name)
    return 1 if unexplained(verdicts) else 0


def main(cases=100_000, seed=1):
    return report(survey(int(cases), int(seed)))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
