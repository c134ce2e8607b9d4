"""The new content of files in which a pattern's matches are replaced."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

from ..api.classes import Pattern
from ..api.expanded import pattern_of
from ..tree.nodes import Tree
from . import coding, rewrites
from .blocks import Block, Reader
from .diffs import unified_diff
from .finders import LineFinder
from .inputs import FileProblem, Inputs, name_of
from .query import Query
from .templates import hint_for


class Substitution:
    def __init__(
        self, tree: Tree, template: str, files: Inputs, *, multiline: bool, skips_binary: bool
    ) -> None:
        self.has_matched = False
        self._files = files
        self._pattern = pattern_of(tree)
        self._tree = tree
        self._finder = LineFinder(Query([tree]))
        self._template = template
        self._is_multiline = multiline or rewrites.needs_newline(tree)
        self._skips_binary = skips_binary
        try:
            self._pattern.sub(template, "")
        except (re.error, IndexError) as error:
            raise ValueError(f"in REPLACEMENT: {error}{hint_for(template)}") from None

    def matches_in(self, path: str) -> bool:
        with self._files.reading(path) as reader:
            blocks = self._files.blocks(reader, whole=self._is_multiline)
            return any(next(self._edits(block), None) for block in blocks)

    def new_content(self, path: str, *, is_echoed: bool) -> Iterator[bytes]:
        with self._files.reading(path, is_echoed=is_echoed) as reader:
            yield reader.mark
            for pieces in self._pieces(reader, path, with_old=False):
                yield _encoded("".join([new for _, new in pieces]), reader.codec, path)

    def diff(self, path: str) -> Iterator[bytes]:
        with self._files.reading(path, is_echoed=True) as reader:
            changes = (
                (_encoded(old, reader.codec, path), _encoded(new, reader.codec, path))
                for pieces in self._pieces(reader, path, with_old=True)
                for old, new in pieces
            )
            yield from unified_diff(name_of(path), chain([(reader.mark, reader.mark)], changes))

    def _pieces(self, reader: Reader, path: str, *, with_old: bool) -> Iterator[list[tuple[str, str]]]:
        """Each block's stretches, as they are and as they will be. Only a diff needs the old matches."""
        adds_crlf = None  # the first line decides how added lines end
        for block in self._files.blocks(reader, whole=self._is_multiline):
            if adds_crlf is None:
                adds_crlf = block.cut(0, block.text.find("\n") + 1).endswith("\r\n")
            if self._skips_binary and reader.is_binary:
                raise FileProblem(f"{name_of(path)}: binary file matches; it is unchanged, unless you add -a")
            if not (with_old or self._is_multiline or adds_crlf) and len(block.text) == len(block.original):
                yield [("", self._replace_in_lines(block.text))]  # there is no line end to mind
                continue
            position, pieces = 0, []
            for start, end, new in self._edits(block):
                if "\n" in new and adds_crlf and not self._files.keep_cr:
                    new = new.replace("\r\n", "\n").replace("\n", "\r\n")
                if position < start:
                    pieces.append((kept := block.cut(position, start), kept))
                pieces.append((block.cut(start, end) if with_old else "", new))
                position = end
                self.has_matched = True
            yield [*pieces, (kept := block.cut(position, len(block.text)), kept)]

    @cached_property
    def _within_lines(self) -> Pattern:
        return pattern_of(rewrites.within_lines(self._tree))

    def _replace_in_lines(self, text: str) -> str:
        lines = text.removesuffix("\n")  # no line comes after the last newline
        new, count = self._within_lines.subn(self._template, lines)
        self.has_matched |= count > 0
        return f"{new}{text[len(lines) :]}"

    def _edits(self, block: Block) -> Iterator[tuple[int, int, str]]:
        """Stretches of the block's text, each with what takes its place."""
        pattern, text = self._pattern, block.text
        if self._is_multiline:
            for match in pattern.finditer(text):
                yield *match.span(), match.expand(self._template)
        else:
            for start, end in self._finder.hits(text):
                yield start, end - 1, pattern.sub(self._template, text[start : end - 1])


def _encoded(text: str, codec: str, path: str) -> bytes:
    try:
        return coding.encode(text, codec)
    except UnicodeEncodeError as error:
        raise FileProblem(f"{name_of(path)}: {codec} has no {error.object[error.start]!r}") from None
