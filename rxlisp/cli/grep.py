"""`rxlisp grep`"""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator

from ..grep import coding, rewrites
from ..grep.blocks import Block, Reader
from ..grep.finders import Finder, LineFinder, MultilineFinder
from ..tree.nodes import Tree
from . import inputs, patterns
from .arguments import WHEN, count
from .console import ERROR, FOUND, NOT_FOUND, CommandError, report, wants_color
from .grep_output import JsonPrinter, LinePrinter, Style
from .inputs import STDIN, FileProblem, Inputs, name_of

_ONE_BYTE_A_CHARACTER = "latin-1"
_NO_LIMIT = sys.maxsize


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [OPTION...] PATTERN [PATH...]"
    patterns.add_pattern(parser)
    inputs.add_options(parser)

    add = parser.add_argument_group("choosing lines").add_argument
    add("-r", "--recursive", action="store_true", help="search folders, without following symbolic links")
    add("-i", "--ignore-case", action="store_true", help="ignore case")
    add("-w", "--word-regexp", action="store_true", help="match only whole words")
    add("-x", "--line-regexp", action="store_true", help="match only whole lines")
    add("-v", "--invert-match", action="store_true", help="choose the lines that do not match")
    add("-m", "--max-count", metavar="N", type=count, default=_NO_LIMIT, help="stop a file after N lines")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object for each match, with its captures")
    add("-o", "--only-matching", action="store_true", help="print each match alone")
    add("-c", "--count", action="store_true", help="print the number of lines in each file")
    add("-l", "--files-with-matches", action="store_true", help="print the names of files")
    add("-q", "--quiet", action="store_true", help="print nothing, and stop at the first line")
    add("-n", "--line-number", action="store_true", help="print line numbers")
    add("-H", "--with-filename", dest="names", action="store_const", const=True, help="print file names")
    add("-h", "--no-filename", dest="names", action="store_const", const=False, help="never print them")
    add("-A", "--after-context", metavar="N", type=count, help="print N lines after each line")
    add("-B", "--before-context", metavar="N", type=count, help="print N lines before each line")
    add("-C", "--context", metavar="N", type=count, help="print N lines before and after")
    add("--color", "--colour", choices=WHEN, default="auto", help="highlight matches")


def run(args: Namespace) -> int:
    if args.json and args.invert_match:
        raise CommandError("--json prints matches, and the lines that -v chooses have none")
    tree = patterns.read_tree(args)
    if not args.multiline and rewrites.needs_newline(tree):
        report("warning: the pattern needs a newline, which no line holds; --multiline lets it match")
    is_found = False
    with Inputs(args) as files:
        search = _Search(args, tree, files)
        for path, is_in_folder in _paths(args, files) if args.max_count else ():
            try:
                is_found |= search.file(path, is_in_folder)
            except FileProblem as problem:
                files.fail(problem)
            if is_found and args.quiet:
                return FOUND
    return ERROR if files.has_failed else FOUND if is_found else NOT_FOUND


def _paths(args: Namespace, files: Inputs) -> Iterator[tuple[str, bool]]:
    """Each file to search, and whether it was found in a folder."""
    if not args.recursive:
        yield from ((path, False) for path in args.paths or [STDIN])
        return
    from ..tools.files import files_under

    for path in args.paths or [""]:
        if not args.paths or (path != STDIN and os.path.isdir(path)):
            yield from ((each, True) for each in files_under(path, files.fail))
        else:
            yield path, False


class _Search:
    def __init__(self, args: Namespace, tree: Tree, files: Inputs) -> None:
        self._args = args
        self._files = files
        self._prints_lines = not (args.quiet or args.files_with_matches or args.count)
        self._style = Style(wants_color(args.color))
        self._printer = JsonPrinter(tree.names, files.warn) if args.json else LinePrinter(args, self._style)
        if args.ignore_case:
            tree = rewrites.ignoring_case(tree)
        if args.line_regexp or args.word_regexp:
            tree = rewrites.as_whole_line(tree) if args.line_regexp else rewrites.as_whole_word(tree)
        self._finder = MultilineFinder(tree) if args.multiline else LineFinder(tree)
        # Decoding can take longer than the search, and is not needed just to choose lines.
        must_decode = args.multiline or (self._prints_lines and self._printer.shows_matches)
        undecoded = None if must_decode else rewrites.for_undecoded_utf8(tree)
        self._undecoded_finder = undecoded and LineFinder(undecoded)

    def file(self, path: str, is_in_folder: bool) -> bool:
        """Searches one file, and says whether any line was chosen."""
        args, name = self._args, name_of(path)
        is_named = is_in_folder or len(args.paths) > 1 if args.names is None else args.names
        with self._files.open(path, is_echoed=self._prints_lines) as reader:
            finder, output_codec = self._choose_finder(reader)
            blocks = self._files.blocks(reader, whole=args.multiline)
            if self._prints_lines:
                self._printer.begin(name, is_named, output_codec)
                return self._print(finder, blocks, name)
            enough = 1 if args.quiet or args.files_with_matches else args.max_count
            found = self._count(finder, blocks, enough)
        if args.files_with_matches:
            summary = f"{self._style.name(name)}\n" if found else ""
        else:
            summary = f"{self._style.name(name) + self._style.separator(':') if is_named else ''}{found}\n"
        if not args.quiet:
            self._files.write(os.fsencode(summary))
        return found > 0

    def _choose_finder(self, reader: Reader) -> tuple[Finder, str]:
        """The finder for a file, and the codec that turns its lines into UTF-8."""
        if self._undecoded_finder and reader.codec == coding.UTF8:
            reader.codec = _ONE_BYTE_A_CHARACTER
            return self._undecoded_finder, _ONE_BYTE_A_CHARACTER
        return self._finder, coding.UTF8

    def _count(self, finder: Finder, blocks: Iterable[Block], limit: int) -> int:
        found = 0
        for block in blocks:
            found += finder.count(block.text, self._args.invert_match)
            if found >= limit:
                return limit
        return found

    def _print(self, finder: Finder, blocks: Iterable[Block], name: str) -> bool:
        args, printer = self._args, self._printer
        found = 0
        is_binary = False
        for block in blocks:
            hits = finder.select(block.text, args.invert_match, in_runs=args.max_count == _NO_LIMIT)
            is_binary = is_binary or (not args.text and block.is_binary)
            if not is_binary:
                found += printer.print_block(block, finder, hits, args.max_count - found)
                self._files.write(printer.take_output())
            elif found < args.max_count and next(hits, None):
                self._files.tell(f"{name}: binary file matches")
                return True
            if found == args.max_count and (is_binary or not printer.owed_lines):
                break
        return found > 0
