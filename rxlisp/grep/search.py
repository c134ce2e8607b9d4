"""Searches files for the lines that a pattern chooses."""

import os
from collections.abc import Iterable, Iterator

from ..tree.nodes import Text, Tree
from ..tree.walking import walk
from . import coding, rewrites
from .blocks import Block, Reader
from .finders import Finder, LineFinder, MultilineFinder
from .folders import files_under
from .inputs import STDIN, FileProblem, Inputs, name_of
from .options import NO_LIMIT, Options
from .printers import JsonPrinter, LinePrinter, Style

_RECORDS_LEFT_OUT = "; it has a NUL character, so records are left out; -a prints them all"


def grep(tree: Tree, options: Options, files: Inputs) -> bool:
    """Whether any line was chosen."""
    if not options.multiline and rewrites.needs_newline(tree):
        files.tell("warning: the pattern needs a newline, which no line holds; --multiline lets it match")
    search, is_found = _Search(options, tree, files), False
    for path, is_in_folder in _paths(options, files) if options.max_count else ():
        try:
            is_found |= search.file(path, is_in_folder=is_in_folder)
        except FileProblem as problem:
            files.fail(problem)
        if is_found and options.quiet:
            break
    return is_found


def _paths(options: Options, files: Inputs) -> Iterator[tuple[str, bool]]:
    """Each file to search, and whether it was found in a folder."""
    for path in options.paths or ["" if options.recursive else STDIN]:
        if options.recursive and (not options.paths or (path != STDIN and os.path.isdir(path))):
            yield from ((each, True) for each in files_under(path, files.fail))
        else:
            yield path, False


class _Search:
    def __init__(self, options: Options, tree: Tree, files: Inputs) -> None:
        self._options = options
        self._files = files
        self._prints_lines = not (options.quiet or options.files_with_matches or options.count_only)
        self._style = Style(is_colored=options.color)
        self._printer = (
            JsonPrinter(tree.names, files.warn) if options.json else LinePrinter(options, self._style)
        )
        if options.ignore_case:
            tree = rewrites.ignoring_case(tree)
        if options.line_regexp or options.word_regexp:
            tree = rewrites.as_whole_line(tree) if options.line_regexp else rewrites.as_whole_word(tree)
        self._finder = MultilineFinder(tree) if options.multiline else LineFinder(tree)
        # Decoding can take longer than the search, and is not needed just to choose lines.
        must_decode = options.multiline or (self._prints_lines and self._printer.shows_matches)
        undecoded = None if must_decode else rewrites.for_undecoded_utf8(tree)
        self._undecoded_finder = undecoded and LineFinder(undecoded)
        # Only such a pattern can then miss a line for being in another encoding.
        self._spells_beyond_ascii = any(
            isinstance(node, Text) and not node.text.isascii() for node in walk(tree.root)
        )

    def file(self, path: str, *, is_in_folder: bool) -> bool:
        """Searches one file, and says whether any line was chosen."""
        options, name = self._options, name_of(path)
        is_named = (
            is_in_folder or len(options.paths) > 1 if options.with_filename is None else options.with_filename
        )
        with self._files.open(path, is_echoed=self._prints_lines) as reader:
            finder, output_codec = self._choose_finder(reader)
            blocks = self._files.blocks(reader, whole=options.multiline)
            if self._prints_lines:
                self._printer.begin(name, output_codec, is_named=is_named)
                return self._print(finder, blocks, name)
            enough = 1 if options.quiet or options.files_with_matches else options.max_count
            found = self._count(finder, blocks, enough)
        if options.files_with_matches:
            summary = f"{self._style.name(name)}\n" if found else ""
        else:
            summary = f"{self._style.name(name) + self._style.separator(':') if is_named else ''}{found}\n"
        if not options.quiet:
            self._files.write(os.fsencode(summary))
        return found > 0

    def _choose_finder(self, reader: Reader) -> tuple[Finder, str]:
        """The finder for a file, and the codec that turns its lines into UTF-8."""
        if self._undecoded_finder and reader.codec == coding.UTF8:
            reader.skip_decoding(checks_all=self._spells_beyond_ascii)
            return self._undecoded_finder, coding.UNDECODED
        return self._finder, coding.UTF8

    def _count(self, finder: Finder, blocks: Iterable[Block], limit: int) -> int:
        found = 0
        for block in blocks:
            found += finder.count(block.text, invert=self._options.invert_match)
            if found >= limit:
                return limit
        return found

    def _print(self, finder: Finder, blocks: Iterable[Block], name: str) -> bool:
        options, printer = self._options, self._printer
        found = 0
        is_binary = False
        for block in blocks:
            hits = finder.select(
                block.text, invert=options.invert_match, in_runs=options.max_count == NO_LIMIT
            )
            is_binary = is_binary or (not self._files.takes_binary and block.is_binary)
            if not is_binary:
                found += printer.print_block(block, finder, hits, options.max_count - found)
                self._files.write(printer.take_output())
            elif found < options.max_count and next(hits, None):
                self._files.tell(f"{name}: binary file matches{_RECORDS_LEFT_OUT if options.json else ''}")
                return True
            if found == options.max_count and (is_binary or not printer.owed_lines):
                break
        return found > 0
