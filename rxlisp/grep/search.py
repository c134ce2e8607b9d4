"""Searches files for the lines that a query chooses."""

from __future__ import annotations

import os
from functools import cached_property
from itertools import repeat

from ..tree.errors import MatchTimeout
from . import native, rewrites
from .inputs import STDIN, FileProblem
from .query import Query
from .style import Style

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..tree.nodes import Tree
    from .globs import Globs
    from .inputs import Inputs
    from .options import Options
    from .plain import PlainSearch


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
    for path, is_in_folder in _paths(options, files):
        try:
            search.file(path, is_in_folder)
        except FileProblem as problem:
            files.fail(problem)
        except MatchTimeout:
            files.fail(
                f"{files.name}: the search timed out after {options.timeout:g} s; the rest is not searched"
            )
        if search.is_found and options.quiet:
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


def _paths(options: Options, files: Inputs) -> Iterator[tuple[str, bool]]:
    """Each file to search, and whether it was found in a folder."""
    globs = None
    if options.globs:
        from .globs import Globs

        globs = Globs(options.globs)
    is_recursive = options.recursive or options.dereference_recursive
    if is_recursive and not options.paths:
        yield from zip(_files_under("", options, files, globs), repeat(True))
        return
    for path in options.paths or [STDIN]:
        is_folder = (is_recursive or globs is not None) and path != STDIN and os.path.isdir(path)
        if globs and path != STDIN and globs.skip_operand(path, is_folder) and os.path.exists(path):
            continue
        if is_folder and is_recursive:
            yield from zip(_files_under(path, options, files, globs), repeat(True))
        else:
            yield path, False


def _files_under(folder: str, options: Options, files: Inputs, globs: Globs | None) -> Iterator[str]:
    from .folders import FolderLoop, files_under

    def on_error(error: OSError) -> None:
        (files.mention if isinstance(error, FolderLoop) else files.fail)(error)

    ignores = None
    if options.gitignore:
        from .ignores import Ignores

        ignores = Ignores.around(folder or ".", files.fail)
    return files_under(
        folder, on_error, follows_links=options.dereference_recursive, globs=globs, ignores=ignores
    )


class _Search:
    def __init__(self, query: Query, options: Options, files: Inputs) -> None:
        self.is_found = False
        self._query, self._options, self._files = query, options, files
        self._prints_lines = options.prints_lines
        self._style = Style(is_colored=options.color)
        self._native = (
            native.NativeSearch(query, options, files) if native.is_possible(query, options, files) else None
        )

    @cached_property
    def _plain(self) -> PlainSearch:
        from .plain import PlainSearch

        return PlainSearch(self._query, self._options, self._files)

    def file(self, path: str, is_in_folder: bool) -> None:
        options, files = self._options, self._files
        is_named = (
            is_in_folder or len(options.paths) > 1 if options.with_filename is None else options.with_filename
        )
        source = files.open(path, is_echoed=self._prints_lines, is_regular=is_in_folder)
        try:
            found = (
                self._native.file(source, is_named=is_named, has_printed=self.is_found)
                if self._native
                else -1
            )
            if found < 0:
                reader = files.reader(source, self._native.head if self._native else b"")
                found = self._plain.file(reader, is_named=is_named, has_printed=self.is_found)
        except FileProblem:
            if options.lists == "without" and os.path.isdir(path):  # as in GNU grep
                self._summarise(0, is_named)
            raise
        finally:
            files.close()
        if found:
            self.is_found = True
        if not self._prints_lines:
            self._summarise(found, is_named)

    def _summarise(self, found: int, is_named: bool) -> None:
        options, style = self._options, self._style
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
