"""`rxlisp sub`"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from ..grep.inputs import STDIN, FileProblem, Inputs
from ..grep.rewrites import ignoring_case
from ..grep.substitution import Substitution
from ..grep.templates import likely_misreading
from ..tools.files import replace_atomically
from . import console, patterns
from .arguments import add_inputs, as_text
from .console import ERROR, FOUND, NOT_FOUND, CommandError, report


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [OPTION...] PATTERN REPLACEMENT [PATH...]"
    patterns.add_pattern(parser)
    add = parser.add_argument
    add("replacement", metavar="REPLACEMENT", help=r"text in which \1 and \g<name> stand for captures")
    add("-i", "--ignore-case", action="store_true", help="ignore case")
    add("--in-place", action="store_true", help="change the files instead of printing them")
    add("--backup", action="store_true", help="with --in-place, keep each old file as FILE.bak")
    add("--diff", action="store_true", help="print the changes as a unified diff, and change nothing")
    add_inputs(parser)


def run(args: Namespace) -> int:
    paths = args.paths or [STDIN]
    if args.in_place and STDIN in paths:
        raise CommandError("--in-place needs files; it cannot change standard input")
    if args.backup and not args.in_place:
        raise CommandError("--backup keeps the files that --in-place changes; give both")
    tree, template = patterns.read_tree(args), as_text(args.replacement)
    with Inputs(args.encoding, report, keep_cr=args.keep_cr, text=args.text) as files:
        substitution = Substitution(
            ignoring_case(tree) if args.ignore_case else tree,
            template,
            files,
            multiline=args.multiline,
            skips_binary=(args.in_place or args.diff) and not args.text,
        )
        if misreading := likely_misreading(template, tree.names):
            console.warn(f"in REPLACEMENT, {misreading}")
        is_risky = args.in_place and not args.diff and console.warnings_shown
        if is_risky and not console.confirm("change the files all the same?"):
            raise CommandError("nothing was changed; --diff shows what would be")
        for path in paths:
            try:
                for chunk in _output_for(path, substitution, args):
                    files.write(chunk)
            except FileProblem as problem:
                files.fail(problem)
    return ERROR if files.has_failed else FOUND if substitution.has_matched else NOT_FOUND


def _output_for(path: str, substitution: Substitution, args: Namespace) -> Iterable[bytes]:
    if args.diff:  # a pipe can be read only once
        is_file = path != STDIN and os.path.isfile(path)
        return () if is_file and not substitution.matches_in(path) else substitution.diff(path)
    if not args.in_place:
        return substitution.new_content(path, is_echoed=True)
    if substitution.matches_in(path):
        try:
            replace_atomically(path, substitution.new_content(path, is_echoed=False), backup=args.backup)
        except OSError as error:
            raise FileProblem(f"{path}: {error.strerror or error}; it is unchanged") from error
    return ()
