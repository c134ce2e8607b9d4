"""Finds the files to search, among the operands and in folders."""

from __future__ import annotations

import os
from operator import attrgetter

from .inputs import STDIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .globs import Globs
    from .ignores import Ignores
    from .inputs import Inputs
    from .options import Options

    # The entries that are left, what git ignores among them, and under -R the folder's device and inode
    _Folder = tuple[Iterator[os.DirEntry[str]], Ignores | None, tuple[int, int] | None]

_NAME = attrgetter("name")


class Walk:
    def __init__(self, options: Options, files: Inputs) -> None:
        self._options, self._files = options, files
        self._follows = options.dereference_recursive
        self._globs: Globs | None = None
        if options.globs:
            from .globs import Globs

            self._globs = Globs(options.globs)

    def paths(self) -> Iterator[tuple[str, bool]]:
        """Each file, and whether it was found in a folder."""
        is_recursive = self._options.recursive or self._follows
        if is_recursive and not self._options.paths:
            yield from self._files_under("")
            return
        for path in self._options.paths or [STDIN]:
            is_folder = path != STDIN and os.path.isdir(path)
            is_judged = self._globs and path != STDIN and os.path.exists(path)
            if is_judged and self._globs and self._globs.skip_operand(path, is_folder):
                continue
            yield from self._files_under(path) if is_folder and is_recursive else [(path, False)]

    def _files_under(self, top: str) -> Iterator[tuple[str, bool]]:
        """The regular files at any depth, in name order. "" is the current folder."""
        ignores = None
        if self._options.gitignore:
            from .ignores import Ignores

            ignores = Ignores.around(top or ".", self._files.fail)
        folders: list[_Folder] = []
        self._enter(top or ".", ignores, folders)
        follows, globs, cut = self._follows, self._globs, 0 if top else len("./")
        while folders:
            entries, ignores, _ = folders[-1]
            for entry in entries:
                try:
                    is_file = entry.is_file(follow_symlinks=follows)
                    is_folder = not is_file and entry.is_dir(follow_symlinks=follows)
                except OSError:
                    is_file = is_folder = False
                if (globs and globs.skip(entry.name, is_folder)) or (
                    ignores and ignores.skip(entry.name, is_folder)
                ):
                    continue
                if is_folder:
                    self._enter(entry.path, ignores and ignores.inside(entry.path), folders, cut)
                    break
                if is_file or (follows and not os.path.exists(entry.path)):  # opening it will say why not
                    yield entry.path[cut:], True
            else:
                folders.pop()

    def _enter(self, path: str, ignores: Ignores | None, folders: list[_Folder], cut: int = 0) -> None:
        try:
            identity = ((status := os.stat(path)).st_dev, status.st_ino) if self._follows else None
            if identity and any(identity == outer for _, _, outer in folders):
                if not self._files.is_silent:
                    self._files.tell(f"{path[cut:]}: warning: recursive directory loop")
                return
            with os.scandir(path) as entries:
                folders.append((iter(sorted(entries, key=_NAME)), ignores, identity))
        except OSError as error:
            self._files.fail(OSError(error.errno, error.strerror, path[cut:]))
