"""The search of a file in Python. It takes every option and encoding, and defines what native.py must do."""

from __future__ import annotations

from collections.abc import Iterator

from .blocks import Block, Reader
from .finders import finder_for
from .inputs import Inputs
from .options import NO_LIMIT, Options
from .printers import JsonPrinter, LinePrinter
from .query import Clock, Query


class PlainSearch:
    def __init__(self, query: Query, options: Options, files: Inputs) -> None:
        self._options = options
        self._files = files
        self._finder = finder_for(query, options.line_end, multiline=options.multiline)
        self._printer = (
            JsonPrinter(options, query, files) if options.prints_json else LinePrinter(options, query)
        )

    def file(self, reader: Reader, *, is_named: bool, has_printed: bool) -> int:
        """Searches the open file, and says how many lines it chose."""
        self._finder.clock = Clock(self._options.timeout)
        blocks = self._files.blocks(reader, whole=self._options.multiline)
        if self._options.prints_lines:
            self._printer.begin(self._files.name, reader, is_named=is_named, has_printed=has_printed)
            found = self._print(reader, blocks)
        else:
            found = self._count(blocks)
        return 0 if reader.is_binary and self._files.skips_binary else found

    def _count(self, blocks: Iterator[Block]) -> int:
        found, limit = 0, self._options.most_lines
        for block in blocks:
            with self._finder.clock:
                found += self._finder.count(block.text, invert=self._options.invert_match)
            if found >= limit:
                return limit
        return found

    def _print(self, reader: Reader, blocks: Iterator[Block]) -> int:
        options, printer, finder = self._options, self._printer, self._finder
        found = 0
        for block in blocks:
            is_hidden = reader.is_binary and not self._files.takes_binary
            try:
                with finder.clock:
                    in_runs = options.max_count == NO_LIMIT
                    hits = finder.select(block.text, invert=options.invert_match, in_runs=in_runs)
                    if not is_hidden:
                        found += printer.print_block(block, finder, hits, options.max_count - found)
                    elif found < options.max_count and next(hits, None):
                        self._files.report_binary_match(loses_records=options.prints_json)
                        return found + 1
            finally:  # what was chosen before an error is still a result
                self._files.write(printer.take_output())
            if found == options.max_count and (is_hidden or not printer.owed_lines):
                break
        return found
