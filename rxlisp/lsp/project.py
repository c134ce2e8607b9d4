"""The files as the editor has them: unsaved if they are open, and mended if they are half written."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from pygls.uris import from_fs_path, to_fs_path

from ..language.meanings import Definition
from ..language.modules import STD, STD_PATH, Draft, Loader, Module
from ..syntax.files import decode, read_bytes
from ..syntax.reader import read
from ..syntax.refusals import TOO_LONG
from ..tree.errors import PatternError
from ..tree.limits import MAX_FILE_BYTES
from ..tree.places import Place, Source, Span
from .mending import Mended, mend
from .positions import Json, Lines


class Refusal(Exception):
    """A request cannot be met. The editor shows the text."""


class File:
    """`text` is what was written, with line feeds. `source` is that, or else its mended form."""

    def __init__(self, project: Project, path: str, uri: str, text: str) -> None:
        self.path, self.uri = path, uri
        # A byte-order mark that the editor left in takes a column.
        text = " " + text[1:] if text.startswith("\ufeff") else text
        self.text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.faults: list[PatternError] = []  # why it had to be mended
        self.damage: list[range] = []
        self._lines: dict[Source, Lines] = {}
        self.source = self._read()
        self.source.fetch = project.draft

    def _read(self) -> Draft:
        try:
            if len(self.text) > MAX_FILE_BYTES:
                raise PatternError(TOO_LONG, Span(Source(self.path, ""), 0, 0))
            return self._draft(Mended(self.text, [], []))
        except PatternError as error:
            whole = Mended("", [error], [range(self.text.count("\n") + 1)])
        if len(self.text) <= MAX_FILE_BYTES >> 4:  # a longer text is not being typed
            try:
                if (mended := mend(Source(self.path, self.text))).faults:
                    return self._draft(mended)
            except PatternError:  # its pieces read, but are too much together
                pass
        return self._draft(whole)

    def _draft(self, mended: Mended) -> Draft:
        draft = Draft(self.path, mended.text)
        self.faults, self.damage = mended.faults, mended.damage
        draft.faults = list(mended.faults)
        draft.document = read(draft, draft.faults.append)
        return draft

    @cached_property
    def module(self) -> Module:
        return Loader(report=lambda error: None).load_source(self.source)

    @cached_property
    def written(self) -> Lines:
        return Lines(self.text)

    def _lines_of(self, source: Source) -> Lines:
        if source not in self._lines:
            self._lines[source] = Lines(source.text)
        return self._lines[source]

    def offset(self, position: Json) -> int:
        """In `source`."""
        return self._lines_of(self.source).offset(self.written.clamped(position))

    def range(self, where: Place) -> Json:
        where = span(where)
        lines = self._lines_of(where.source)
        start, end = (self.written.clamped(lines.position(at)) for at in (where.start, where.end))
        return {"start": start, "end": end}


class Project:
    """`buffers` has the text of each open file, by URI. `roots` are the folders that the editor has open."""

    def __init__(self, buffers: Mapping[str, str], roots: Sequence[str] = ()) -> None:
        self.buffers, self.roots = buffers, roots
        self.consulted: set[str] = set()  # the real path of each file that was looked for
        self._uris = {real_path(path_of(uri)): uri for uri in buffers}
        self._files: dict[str, File | None] = {}

    def open(self, uri: str) -> File:
        if not (file := self.file(path_of(uri))):
            raise Refusal(f"cannot read {path_of(uri)}")
        return file

    def file(self, path: str) -> File | None:
        if path not in self._files:
            self.consulted.add(real := real_path(path))
            uri = self._uris.get(real)
            text = self.buffers[uri] if uri else _saved_text(path)
            uri = uri or from_fs_path(real) or path
            self._files[path] = None if text is None else File(self, path, uri, text)
        return self._files[path]

    def draft(self, path: str) -> Draft | None:
        return file.source if (file := self.file(path)) else None

    def file_of(self, where: Place) -> File | None:
        name = span(where).source.name
        return self.file(STD_PATH if name == STD else name)

    def is_damaged(self, where: Place) -> bool:
        """Whether a place is in a part that was mended."""
        file = self._files.get(span(where).source.name)
        if not (file and file.damage):
            return False
        line = file.range(where)["start"]["line"]
        return any(line in lines for lines in file.damage)

    def faults(self) -> list[PatternError]:
        """Of the files that have been read so far."""
        return [fault for file in self._files.values() if file for fault in file.faults]

    def is_sound(self, definitions: list[Definition]) -> bool:
        return not any(self.is_damaged(form.where) for each in definitions for form in each.body)

    def location(self, where: Place) -> Json | None:
        return {"uri": file.uri, "range": file.range(where)} if (file := self.file_of(where)) else None

    def files_near(self, *known: File) -> list[File]:
        """Each once: these, the open files, and the `.rx` files in the roots or else beside these."""
        roots = [os.path.join(real_path(path_of(uri)), "") for uri in self.roots]
        paths = [file.path for file in known]
        outside = [
            path for path in paths if os.path.isabs(path) and not real_path(path).startswith((*roots,))
        ]
        paths += map(path_of, self.buffers)
        for folder in {*roots, *map(os.path.dirname, outside)}:
            paths += _rx_files(folder)
        distinct = {real_path(path): path for path in reversed(paths)}
        return [file for path in reversed(distinct.values()) if (file := self.file(path))]


def span(where: Place | None) -> Span:
    assert isinstance(where, Span), "all that the server reads is text"
    return where


def path_of(uri: str) -> str:
    """A buffer that is no file goes by its URI."""
    try:
        return to_fs_path(uri) or uri
    except ValueError:
        return uri


def real_path(path: str) -> str:
    try:
        return os.path.normcase(os.path.realpath(STD_PATH if path == STD else path))
    except ValueError:  # no file can have this name
        return path


def _saved_text(path: str) -> str | None:
    """None leaves it to the loader to say why the file cannot be imported."""
    try:
        return decode(read_bytes(path), path).text if os.path.isfile(path) else None
    except (OSError, PatternError):
        return None


def _rx_files(root: str) -> Iterator[str]:
    for folder, folders, names in os.walk(root):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (os.path.join(folder, name) for name in names if name.lower().endswith(".rx"))
