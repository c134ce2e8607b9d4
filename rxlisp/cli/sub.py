"""`rxlisp sub`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..grep.inputs import STDIN, FileProblem, Inputs
from ..grep.rewrites import ignoring_case
from ..grep.substitution import Substitution
from ..tools.files import replace_atomically
from . import patterns
from .arguments import add_inputs, as_text
from .console import ERROR, FOUND, NOT_FOUND, CommandError, report


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [OPTION...] PATTERN REPLACEMENT [PATH...]"
    patterns.add_pattern(parser)
    add = parser.add_argument
    add("replacement", metavar="REPLACEMENT", help=r"text in which \1 and \g<name> stand for captures")
    add("-i", "--ignore-case", action="store_true", help="ignore case")
    add("--in-place", action="store_true", help="change the files instead of printing them")
    add_inputs(parser)


def run(args: Namespace) -> int:
    paths = args.paths or [STDIN]
    if args.in_place and STDIN in paths:
        raise CommandError("--in-place needs files; it cannot change standard input")
    tree = patterns.read_tree(args)
    with Inputs(args.encoding, report, keep_cr=args.keep_cr) as files:
        substitution = Substitution(
            ignoring_case(tree) if args.ignore_case else tree,
            as_text(args.replacement),
            files,
            multiline=args.multiline,
            skips_binary=args.in_place and not args.text,
        )
        for path in paths:
            try:
                if not args.in_place:
                    for chunk in substitution.new_content(path, is_echoed=True):
                        files.write(chunk)
                elif substitution.matches_in(path):
                    _change(path, substitution)
            except FileProblem as problem:
                files.fail(problem)
    return ERROR if files.has_failed else FOUND if substitution.has_matched else NOT_FOUND


def _change(path: str, substitution: Substitution) -> None:
    try:
        replace_atomically(path, substitution.new_content(path, is_echoed=False))
    except OSError as error:
        raise FileProblem(f"{path}: {error.strerror or error}; it is unchanged") from error
