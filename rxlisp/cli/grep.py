"""`rxlisp grep`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..grep.inputs import Inputs
from ..grep.options import NO_LIMIT, Options
from ..grep.search import grep
from . import patterns
from .arguments import WHEN, add_inputs, count
from .console import ERROR, FOUND, NOT_FOUND, CommandError, report, wants_color


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [OPTION...] PATTERN [PATH...]"
    patterns.add_pattern(parser)
    add_inputs(parser)

    add = parser.add_argument_group("choosing lines").add_argument
    add("-r", "--recursive", action="store_true", help="search folders, without following symbolic links")
    add("-i", "--ignore-case", action="store_true", help="ignore case")
    add("-w", "--word-regexp", action="store_true", help="match only whole words")
    add("-x", "--line-regexp", action="store_true", help="match only whole lines")
    add("-v", "--invert-match", action="store_true", help="choose the lines that do not match")
    add("-m", "--max-count", metavar="N", type=count, default=NO_LIMIT, help="stop a file after N lines")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object for each match, with its captures")
    add("-o", "--only-matching", action="store_true", help="print each match alone")
    add("-c", "--count", dest="count_only", action="store_true", help="count the lines in each file")
    add("-l", "--files-with-matches", action="store_true", help="print the names of files")
    add("-q", "--quiet", action="store_true", help="print nothing, and stop at the first line")
    add("-n", "--line-number", action="store_true", help="print line numbers")
    add("-H", "--with-filename", action="store_true", default=None, help="print file names")
    add("-h", "--no-filename", dest="with_filename", action="store_false", help="never print them")
    add("-A", "--after-context", metavar="N", type=count, help="print N lines after each line")
    add("-B", "--before-context", metavar="N", type=count, help="print N lines before each line")
    add("-C", "--context", metavar="N", type=count, help="print N lines before and after")
    add("--color", "--colour", choices=WHEN, default="auto", help="highlight matches")


def run(args: Namespace) -> int:
    if args.json and args.invert_match:
        raise CommandError("--json prints matches, and the lines that -v chooses have none")
    tree = patterns.read_tree(args)
    args.color = wants_color(args.color)
    with Inputs(args.encoding, report, keep_cr=args.keep_cr, text=args.text) as files:
        is_found = grep(tree, Options._make(getattr(args, name) for name in Options._fields), files)
    if files.has_failed and not (is_found and args.quiet):
        return ERROR
    return FOUND if is_found else NOT_FOUND
