"""`rxlisp compare`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import suppress

from ..analysis.captures import subpatterns
from ..analysis.records import conversions_of
from ..automata.budget import Undecided
from ..automata.equivalence import CRITERIA, difference
from ..tools.differences import call_of, drawn
from ..tools.excerpts import one_line
from ..tree.errors import PatternError
from ..tree.nodes import Capture, Tree
from ..tree.walking import walk
from . import patterns
from .arguments import as_text
from .console import FOUND, NOT_FOUND, CommandError, warn

_VERDICTS = {
    "captures": "same: they give the same matches and captures on every text",
    "span": "same: they give the same matches on every text, leaving captures aside",
    "language": "same: they match the same texts in full",
}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("first", metavar="A", help="S-expression text, FILE.rx, FILE.rx:NAME or std:NAME")
    parser.add_argument("second", metavar="B", help="the same")
    described = "what must agree: captures (the default), span, or language: the texts matched in full"
    parser.add_argument("--by", choices=CRITERIA, default=CRITERIA[0], metavar="WHAT", help=described)
    add = parser.add_argument_group("regexes in place of patterns").add_argument
    described = "the next operand is a regex; so is the other, unless it reads as a pattern"
    add("-E", "--regex", dest="regexes", action="count", default=0, help=described)
    add("--dialect", "--from", metavar="D", help=f"their dialect: {patterns.DIALECT_LIST}")
    add("--flags", metavar="F", default="", help="their flags, such as im")


def run(args: Namespace) -> int:
    if not args.regexes and (args.dialect or args.flags):
        raise CommandError("a dialect and flags describe a regex; put -E before it")
    first = _read(args.first, args, is_regex=args.regexes > 0)  # the parser puts `-E REGEX` first
    second = _read(args.second, args, is_regex=args.regexes > 1)
    try:
        found = difference(first, second, args.by)
    except Undecided as reason:
        raise CommandError(f"undecided: {reason}") from None
    if found is None:
        print(_VERDICTS[args.by])
        if args.by == "captures":
            _warn_of_conversions(first, second)
        return FOUND
    sides = [
        (one_line(as_text(word), 60), tree) for word, tree in ((args.first, first), (args.second, second))
    ]
    print(f"different: {call_of(found)}", *drawn(found, sides), sep="\n")
    return NOT_FOUND


def _warn_of_conversions(first: Tree, second: Tree) -> None:
    ours, theirs = _conversions(first), _conversions(second)
    if unlike := ours ^ theirs:
        group = min(unlike)[0]
        name = first.names[group - 1] or second.names[group - 1]
        warn(f"their records can differ, since they do not convert the capture {name!r} alike")


def _conversions(tree: Tree) -> set[tuple[int, str]]:
    """Each named capture's number, with each type that it may have in a record."""
    called = subpatterns(tree.root)
    named = (node for node in walk(tree.root) if isinstance(node, Capture) and node.name)
    return {(node.index, each.to) for node in named for each in conversions_of(node.body, called)}


def _read(word: str, args: Namespace, *, is_regex: bool) -> Tree:
    if not is_regex:
        names_file = word.startswith("std:") or word.lower().endswith(".rx") or ".rx:" in word.lower()
        with suppress(*(CommandError, PatternError) if args.regexes and not names_file else ()):
            return patterns.read_tree(
                Namespace(pattern=word, is_regex=False, regex_dialect=None, regex_flags="")
            )
    return patterns.read_regex(word, args.dialect, args.flags)
