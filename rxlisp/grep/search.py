"""Searches files for the lines that a query chooses."""

from __future__ import annotations

import os
import stat
from functools import cached_property
from itertools import groupby, islice

from ..tree.errors import MatchTimeout
from . import native, rewrites
from .inputs import STDIN, FileProblem
from .query import Query

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..tree.nodes import Tree
    from .globs import Globs
    from .inputs import Inputs
    from .options import Options
    from .plain import PlainSearch

_FILES_IN_A_RUN = 200


def grep(query: Query, options: Options, files: Inputs) -> bool:
    """Whether any line was chosen."""
    if not (options.multiline or options.null_data):
        for index, tree in enumerate(query.trees):
            if rewrites.needs_newline(tree):
                what = f"the rule {query.names[index]}" if query.names else "the pattern"
                files.tell(f"warning: {what} needs a newline, which no line holds; --multiline lets it match")
    if options.records and not any(map(any, query.captures)) and not query.names:
        files.tell("warning: the pattern has no named capture, so its records are empty")
    if not (options.max_count and (query.trees or options.invert_match)) and options.lists != "without":
        return False
    search = _Search(_as_asked(query, options), options, files)
    for run in _runs(options, files):
        search.run(*run)
        if search.is_done:
            break
    return search.is_found


def _as_asked(query: Query, options: Options) -> Query:
    def rewrite(tree: Tree) -> Tree:
        if options.ignore_case:
            tree = rewrites.ignoring_case(tree)
        if options.line_regexp:
            return rewrites.as_whole_line(tree, options.line_end if options.multiline else None)
        return rewrites.as_whole_word(tree) if options.word_regexp else tree

    if len(query.trees) != 1 and not query.names:
        if (words := rewrites.longest_of_texts(query.trees, ignores_case=options.ignore_case)) is not None:
            query = Query([words])
        elif not options.shows_matches:
            query = Query([query.union])
    return query.rewritten(rewrite)


def _runs(options: Options, files: Inputs) -> Iterator[tuple[tuple[str, ...], bool, bool]]:
    """Runs of files to search; whether they are regular for sure, and whether they are in a folder."""
    globs = None
    if options.globs:
        from .globs import Globs

        globs = Globs(options.globs)
    is_recursive = options.recursive or options.dereference_recursive
    if is_recursive and not options.paths:
        yield from ((run, True, True) for run in _runs_under("", options, files, globs))
        return
    for kind, operands in groupby(options.paths or [STDIN], _kind_of):
        paths = tuple(
            path
            for path in operands
            if not (globs and kind and globs.skip_operand(path, kind == stat.S_IFDIR))
        )
        if kind == stat.S_IFDIR and is_recursive:
            yield from (
                (run, True, True) for path in paths for run in _runs_under(path, options, files, globs)
            )
        else:
            yield paths, kind == stat.S_IFREG, False


def _kind_of(path: str) -> int:
    """0 for standard input, and for what cannot be found."""
    try:
        return 0 if path == STDIN else stat.S_IFMT(os.stat(path).st_mode)
    except OSError:
        return 0


def _runs_under(
    folder: str, options: Options, files: Inputs, globs: Globs | None
) -> Iterator[tuple[str, ...]]:
    from .folders import FolderLoop, files_under

    def on_error(error: OSError) -> None:
        (files.mention if isinstance(error, FolderLoop) else files.fail)(error)

    ignores = None
    if options.gitignore:
        from .ignores import Ignores

        ignores = Ignores.around(folder or ".", files.fail)
    paths = files_under(
        folder, on_error, follows_links=options.dereference_recursive, globs=globs, ignores=ignores
    )
    return iter(lambda: tuple(islice(paths, _FILES_IN_A_RUN)), ())


class _Search:
    def __init__(self, query: Query, options: Options, files: Inputs) -> None:
        self.is_found = False
        self._query, self._options, self._files = query, options, files
        self._prints_lines = options.prints_lines
        self._native = (
            native.NativeSearch(query, options, files) if native.is_possible(query, options, files) else None
        )

    @cached_property
    def _plain(self) -> PlainSearch:
        from .plain import PlainSearch

        return PlainSearch(self._query, self._options, self._files)

    @property
    def is_done(self) -> bool:
        return self.is_found and self._options.quiet

    def run(self, paths: tuple[str, ...], is_regular: bool, is_in_folder: bool) -> None:
        options, files = self._options, self._files
        is_named = (
            is_in_folder or len(options.paths) > 1 if options.with_filename is None else options.with_filename
        )
        is_named |= bool(options.lists)
        files.progress.files += len(paths)
        at = 0
        while at < len(paths) and not self.is_done:
            if self._native and is_regular:
                try:
                    at, is_found = self._native.files(paths, at, is_named=is_named, has_printed=self.is_found)
                except (FileProblem, MatchTimeout) as problem:
                    self._give_up(problem)
                    at = self._native.index + 1
                    continue
                self.is_found |= is_found
            if at < len(paths) and not self.is_done:
                try:
                    self.is_found |= self._file(paths[at], is_regular, is_named) > 0
                except (FileProblem, MatchTimeout) as problem:
                    self._give_up(problem)
                    if options.lists == "without" and os.path.isdir(paths[at]):  # as in GNU grep
                        self._summarise(0, is_named)
                at += 1

    def _give_up(self, problem: FileProblem | MatchTimeout) -> None:
        if isinstance(problem, FileProblem):
            self._files.fail(problem)
        else:
            name, seconds = self._files.name, self._options.timeout
            self._files.fail(f"{name}: the search timed out after {seconds:g} s; the rest is not searched")

    def _file(self, path: str, is_regular: bool, is_named: bool) -> int:
        source = self._files.open(path, is_echoed=self._prints_lines, is_regular=is_regular)
        try:
            if (
                self._native
                and (found := self._native.file(source, is_named=is_named, has_printed=self.is_found)) >= 0
            ):
                return found
            reader = self._files.reader(source, self._native.head if self._native else b"")
            found = self._plain.file(reader, is_named=is_named, has_printed=self.is_found)
        finally:
            self._files.close()
        if not self._prints_lines:
            self._summarise(found, is_named)
        return found

    def _summarise(self, found: int, is_named: bool) -> None:
        from .style import Style

        options, style = self._options, Style(is_colored=self._options.color)
        if options.quiet or (options.lists and (options.lists == "with") != (found > 0)):
            return
        name = style.name(self._files.name)
        if options.lists:
            summary = name + ("\0" if options.null else "\n")
        elif is_named:
            summary = name + ("\0" if options.null else style.separator(":")) + f"{found}\n"
        else:
            summary = f"{found}\n"
        self._files.write(os.fsencode(summary))
