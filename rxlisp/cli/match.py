"""`rxlisp match`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..api.environment import pattern_of
from ..tools.underline import underline
from . import patterns
from .console import FOUND, NOT_FOUND, report
from .texts import add_text, read_text


def configure(parser: ArgumentParser) -> None:
    patterns.add_pattern(parser)
    add_text(parser)


def run(args: Namespace) -> int:
    tree, text = patterns.read_tree(args), read_text(args)
    pattern = pattern_of(tree)
    match = pattern.search(text)
    if match is None:
        report(f"no match: {pattern._recorder.mismatch(text, whole=False)}")
        return NOT_FOUND
    names = ["match", *(name or str(number) for number, name in enumerate(tree.names, 1))]
    print(*underline(text, names, match.regs), sep="\n")
    return FOUND
