"""`rxlisp grep`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..grep.inputs import Inputs
from ..grep.options import NO_LIMIT, Options
from ..grep.search import grep
from .arguments import WHEN, InOrder, add_inputs, count, seconds
from .console import ERROR, FOUND, NOT_FOUND, CommandError, report, wants_color
from .queries import add_query, read_query


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [OPTION...] {PATTERN | -e PATTERN... | -f FILE... | --rules FILE.rx} [PATH...]"
    add_query(parser)
    add_inputs(parser, can_skip_binary=True)

    add = parser.add_argument_group("choosing files").add_argument
    add("-r", "--recursive", action="store_true", help="search folders, without following symbolic links")
    add("-R", "--dereference-recursive", action="store_true", help="search folders, and follow the links")
    for kind, job in (
        ("include", "search only the files whose names match"),
        ("exclude", "skip the files whose names match"),
        ("exclude-dir", "skip the folders whose names match"),
    ):
        add(f"--{kind}", dest="globs", metavar="GLOB", action=InOrder, const=kind, default=[], help=job)
    add("--gitignore", action="store_true", help="in folders, skip what git ignores, and .git")
    add("-s", "--no-messages", action="store_true", help="say nothing of files that cannot be read")
    add("--timeout", metavar="SECONDS", type=seconds, help="give up on a file after searching it so long")

    add = parser.add_argument_group("choosing lines").add_argument
    add("-i", "--ignore-case", action="store_true", help="ignore case")
    add("-w", "--word-regexp", action="store_true", help="match only whole words")
    add("-x", "--line-regexp", action="store_true", help="match only whole lines")
    add("-v", "--invert-match", action="store_true", help="choose the lines that do not match")
    add("-m", "--max-count", metavar="N", type=count, default=NO_LIMIT, help="stop a file after N lines")
    add("-z", "--null-data", action="store_true", help="lines end with NUL, not with a newline")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object for each match, with its captures")
    add("--records", action="store_true", help="print each match's record as a line of JSON")
    add("-o", "--only-matching", action="store_true", help="print each match alone")
    add("-c", "--count", dest="count_only", action="store_true", help="count the lines in each file")
    for letter, kind in (("-l", "with"), ("-L", "without")):
        name = "--files-with-matches" if kind == "with" else "--files-without-match"
        add(
            letter,
            name,
            dest="lists",
            action="store_const",
            const=kind,
            help=f"name the files {kind} such lines",
        )
    add("-q", "--quiet", "--silent", action="store_true", help="print nothing, and stop at the first line")
    add("-n", "--line-number", action="store_true", help="print line numbers")
    add("-b", "--byte-offset", action="store_true", help="print the offsets of lines, or with -o of matches")
    add("-H", "--with-filename", action="store_true", default=None, help="print file names")
    add("-h", "--no-filename", dest="with_filename", action="store_false", help="never print them")
    add("-Z", "--null", action="store_true", help="end each file name with NUL")
    add("-A", "--after-context", metavar="N", type=count, help="print N lines after each line")
    add("-B", "--before-context", metavar="N", type=count, help="print N lines before each line")
    add("-C", "--context", metavar="N", type=count, help="print N lines before and after")
    add("--color", "--colour", choices=WHEN, default="auto", help="highlight matches")
    add("--line-buffered", action="store_true", help="hold back no output, even from files")


def run(args: Namespace) -> int:
    if args.json and args.records:
        raise CommandError("--json and --records are two ways to print a match; give only one")
    if (args.json or args.records) and args.invert_match:
        option = "--json" if args.json else "--records"
        raise CommandError(f"{option} prints matches, and the lines that -v chooses have none")
    query = read_query(args)
    args.color = wants_color(args.color)
    options = Options(**vars(args))
    with Inputs(
        args.encoding,
        report,
        keep_cr=args.keep_cr,
        text=bool(args.text),
        line_end=options.line_end,
        skips_binary=args.text is None,
        is_silent=args.no_messages,
        is_line_buffered=args.line_buffered,
    ) as files:
        is_found = grep(query, options, files)
    if files.has_failed and not (is_found and args.quiet):
        return ERROR
    return FOUND if is_found else NOT_FOUND
