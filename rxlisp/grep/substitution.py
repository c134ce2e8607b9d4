"""The new content of files in which a pattern's matches are replaced."""

import re
from collections.abc import Iterator

from ..tree.nodes import Tree
from . import coding, rewrites
from .blocks import Block
from .finders import LineFinder
from .inputs import FileProblem, Inputs, name_of


class Substitution:
    def __init__(
        self, tree: Tree, template: str, files: Inputs, *, multiline: bool, skips_binary: bool
    ) -> None:
        self.has_matched = False
        self._files = files
        self._finder = LineFinder(tree)
        self._template = template
        self._is_multiline = multiline or rewrites.needs_newline(tree)
        self._skips_binary = skips_binary
        try:
            self._finder.pattern.sub(template, "")
        except (re.error, IndexError) as error:
            raise ValueError(f"in REPLACEMENT: {error}") from None

    def matches_in(self, path: str) -> bool:
        with self._files.open(path) as reader:
            blocks = self._files.blocks(reader, whole=self._is_multiline)
            return any(next(self._edits(block), None) for block in blocks)

    def new_content(self, path: str, *, is_echoed: bool) -> Iterator[bytes]:
        with self._files.open(path, is_echoed=is_echoed) as reader:
            yield reader.mark
            adds_crlf = None  # the first line decides how added lines end
            for block in self._files.blocks(reader, whole=self._is_multiline):
                if adds_crlf is None:
                    adds_crlf = block.cut(0, block.text.find("\n") + 1).endswith("\r\n")
                if self._skips_binary and block.is_binary:
                    raise FileProblem(f"{path}: binary file matches; it is unchanged, unless you add -a")
                try:
                    yield coding.encode(self._replace(block, adds_crlf=adds_crlf), reader.codec)
                except UnicodeEncodeError as error:
                    char = error.object[error.start]
                    raise FileProblem(f"{name_of(path)}: {reader.codec} has no {char!r}") from None

    def _replace(self, block: Block, *, adds_crlf: bool) -> str:
        position, pieces = 0, []
        for start, end, new in self._edits(block):
            if "\n" in new and adds_crlf and not self._files.keep_cr:
                new = new.replace("\r\n", "\n").replace("\n", "\r\n")
            pieces += [block.cut(position, start), new]
            position = end
            self.has_matched = True
        return "".join([*pieces, block.cut(position, len(block.text))])

    def _edits(self, block: Block) -> Iterator[tuple[int, int, str]]:
        """Stretches of the block's text, each with what takes its place."""
        pattern, text = self._finder.pattern, block.text
        if self._is_multiline:
            for match in pattern.finditer(text):
                yield *match.span(), match.expand(self._template)
        else:
            for start, end in self._finder.hits(text):
                yield start, end - 1, pattern.sub(self._template, text[start : end - 1])
