"""The search of a UTF-8 file in C, by engine/native/lines/. Python has a turn only to write or to warn."""

from __future__ import annotations

import os
from contextlib import contextmanager
from functools import cached_property

from ..api.classes import choose_backend, native
from ..api.expanded import pattern_of
from . import blocks, coding, rewrites, undecoded
from .inputs import FileProblem
from .query import Clock
from .sniffing import SIGNATURES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..api.classes import Pattern
    from .inputs import Inputs, Source
    from .options import Options
    from .query import Query

# As in lines/lines.h
_SHOW_NOTHING, _SHOW_COUNT, _SHOW_NAME_IF_ANY, _SHOW_NAME_IF_NONE = range(4)
_SHOW_LINES, _SHOW_MATCHES, _SHOW_JSON = range(4, 7)
_BINARY_IS_TEXT, _BINARY_IS_REPORTED, _BINARY_IS_SKIPPED = range(3)


def is_possible(query: Query, options: Options, files: Inputs) -> bool:
    return (
        choose_backend(None) == "native"
        and files.codec == coding.UTF8
        and not (options.multiline or options.null_data or query.names)
        and not (options.shows_matches and len(query.trees) > 1)
    )


class NativeSearch:
    """Also the host that the C code calls back: all but `file` and `files` is for it."""

    def __init__(self, query: Query, options: Options, files: Inputs) -> None:
        self._query, self._options, self._files = query, options, files
        self._prints_json = options.prints_json
        self._paths: tuple[str, ...] = ()
        self.index = 0  # of the latest of them that the C code has announced
        self.head = b""  # what has been read of a file that is left to Python
        self.write, self.advance = files.write, files.progress.advance
        self.warn_of_undecodable, self.warn_of_lone_cr = files.warn_of_undecodable, files.warn_of_lone_cr
        self.warn_of_replacement = files.warn_of_replacement
        self._settings = self._choose_settings()

    def _choose_settings(self) -> tuple[object, ...]:
        query, options, files = self._query, self._options, self._files
        on_bytes = None if self._prints_json else undecoded.exact_tree(query.union)
        pattern = pattern_of(rewrites.within_lines(on_bytes or query.union, keeps_captures=self._prints_json))
        fields: tuple[object, ...] = ()
        if self._prints_json:
            from .json_lines import FIELDS_OF_RECORD, fields_of_match

            shown, references = _SHOW_JSON, pattern._stages.names
            fields = FIELDS_OF_RECORD if options.records else fields_of_match(query.captures[0], references)
        elif options.prints_lines:
            shown = _SHOW_MATCHES if options.only_matching else _SHOW_LINES
        elif options.quiet:
            shown = _SHOW_NOTHING
        else:
            shown = {None: _SHOW_COUNT, "with": _SHOW_NAME_IF_ANY, "without": _SHOW_NAME_IF_NONE}[
                options.lists
            ]
        binary_rule = _BINARY_IS_TEXT if files.takes_binary else _BINARY_IS_REPORTED
        return (
            pattern,
            on_bytes is not None,  # whether the pattern needs no decoding
            (*coding.MARKS, *SIGNATURES),  # the starts of a file that call for `inspect`
            fields,
            blocks.CHUNK_BYTES,
            options.most_lines,
            *(options.lines_around or (0, 0)),
            -1 if options.timeout is None else options.timeout,
            shown,
            _BINARY_IS_SKIPPED if files.skips_binary else binary_rule,
            options.invert_match,
            files.keep_cr,
            self._prints_json or (options.line_number and options.prints_lines),
            options.byte_offset,
            options.lines_around is not None,
            options.color,
            options.null,
            files.is_line_buffered,
            files.progress.is_wanted,
        )

    def file(self, source: Source, *, is_named: bool, has_printed: bool) -> int:
        """Searches the open file, and says how many lines it chose; or -1 if it has another encoding."""
        name = self._files.name
        if self._prints_json and self._options.json:
            from .json_lines import to_json

            label = to_json(coding.as_text(name), self.warn_of_replacement).encode()
        else:
            label = os.fsencode(name) if is_named else b""
        with self._naming_failure():
            return native.search_lines(self._settings, self, source, label, has_printed)  # type: ignore[no-any-return]

    def files(
        self, paths: tuple[str, ...], start: int, *, is_named: bool, has_printed: bool
    ) -> tuple[int, bool]:
        """Searches regular files from `start` on, up to one that needs `file`, if any.

        Gives the index of that one, and whether a line was chosen. After an exception, see `index`.
        """
        if self._prints_json and self._options.json:
            return start, False  # its labels are made here
        self._paths = paths
        output = self._files.output_descriptor if self._options.prints_lines else -1
        with self._naming_failure():
            return native.search_files(self._settings, self, paths, start, is_named, output, has_printed)  # type: ignore[no-any-return]

    @contextmanager
    def _naming_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.filename is None:  # the output failed, or the time ran out
                raise
            raise FileProblem(f"{self._files.name}: {error.strerror}") from error

    def begin(self, index: int) -> None:
        self.index = index
        self._files.begin(self._paths[index])

    @cached_property
    def sieve(self) -> Pattern | None:
        """Spares decoding the lines in whose bytes it finds nothing."""
        tree = undecoded.sieve_tree(self._query.union)
        return pattern_of(rewrites.within_lines(tree, keeps_captures=False)) if tree.root.shortest else None

    def inspect(self, head: bytes) -> int:
        """The length of the file's mark, or -1 if that is not UTF-8's."""
        if not (mark := coding.mark_of(head)):
            self._files.sniff(head)
        elif coding.MARKS[mark] != coding.UTF8:
            self.head = head
            return -1
        self._files.has_mark = bool(mark)
        return len(mark)

    def record(self, number: int, line: str, start: int, end: int) -> bytes:
        """The line of JSON for a match that the C code cannot write."""
        from .json_lines import record_line

        matches = self._query.matches(line, Clock(None))  # it has already been done in time
        match = next(match for _, match in matches if match.span() == (start, end))
        return record_line(match, self._files, number).encode()

    def report_binary_match(self) -> None:
        self._files.report_binary_match(loses_records=self._prints_json)
