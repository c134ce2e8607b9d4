"""`rxlisp sub`"""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from ..grep import coding, rewrites
from ..grep.blocks import Block, Reader
from ..grep.finders import LineFinder
from ..tools.files import replace_atomically
from ..tree.nodes import Tree
from . import inputs, patterns
from .arguments import as_text
from .console import ERROR, FOUND, NOT_FOUND, CommandError, describe_os_error
from .inputs import STDIN, FileProblem, Inputs, name_of


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [OPTION...] PATTERN REPLACEMENT [PATH...]"
    patterns.add_pattern(parser)
    add = parser.add_argument
    add("replacement", metavar="REPLACEMENT", help=r"text in which \1 and \g<name> stand for captures")
    add("-i", "--ignore-case", action="store_true", help="ignore case")
    add("--in-place", action="store_true", help="change the files instead of printing them")
    inputs.add_options(parser)


def run(args: Namespace) -> int:
    paths = args.paths or [STDIN]
    if args.in_place and STDIN in paths:
        raise CommandError("--in-place needs files; it cannot change standard input")
    tree = patterns.read_tree(args)
    with Inputs(args) as files:
        replacer = _Replacer(args, rewrites.ignoring_case(tree) if args.ignore_case else tree, files)
        process = replacer.change_file if args.in_place else replacer.print_file
        for path in paths:
            try:
                process(path)
            except FileProblem as problem:
                files.fail(problem)
    return ERROR if files.has_failed else FOUND if replacer.has_matched else NOT_FOUND


class _Replacer:
    def __init__(self, args: Namespace, tree: Tree, files: Inputs) -> None:
        self.has_matched = False
        self._args = args
        self._files = files
        self._finder = LineFinder(tree)
        self._template = as_text(args.replacement)
        self._is_multiline = args.multiline or rewrites.needs_newline(tree)
        try:
            self._finder.pattern.sub(self._template, "")
        except (re.error, IndexError) as error:
            raise CommandError(f"in REPLACEMENT: {error}") from None

    def print_file(self, path: str) -> None:
        for chunk in self._new_content(path):
            self._files.write(chunk)

    def change_file(self, path: str) -> None:
        """A file with no match is not touched."""
        with self._files.open(path) as reader:
            if not any(next(self._edits(block), None) for block in self._blocks(reader)):
                return
        try:
            replace_atomically(path, self._new_content(path))
        except OSError as error:
            raise FileProblem(f"{describe_os_error(error, path)}; it is unchanged") from error

    def _blocks(self, reader: Reader) -> Iterator[Block]:
        return self._files.blocks(reader, whole=self._is_multiline)

    def _new_content(self, path: str) -> Iterator[bytes]:
        with self._files.open(path, is_echoed=not self._args.in_place) as reader:
            yield reader.mark
            adds_crlf = None  # the first line decides how added lines end
            for block in self._blocks(reader):
                if adds_crlf is None:
                    adds_crlf = block.cut(0, block.text.find("\n") + 1).endswith("\r\n")
                if self._args.in_place and not self._args.text and block.is_binary:
                    raise FileProblem(f"{path}: binary file matches; it is unchanged, unless you add -a")
                try:
                    yield coding.encode(self._replace(block, adds_crlf), reader.codec)
                except UnicodeEncodeError as error:
                    char = error.object[error.start]
                    raise FileProblem(f"{name_of(path)}: {reader.codec} has no {char!r}") from None

    def _replace(self, block: Block, adds_crlf: bool) -> str:
        position, pieces = 0, []
        for start, end, new in self._edits(block):
            if "\n" in new and adds_crlf and not self._args.keep_cr:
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
