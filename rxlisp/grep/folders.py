"""Finds the files in a folder."""

from __future__ import annotations

import errno
import os
from operator import attrgetter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .globs import Globs
    from .ignores import Ignores

_NAME = attrgetter("name")


class FolderLoop(OSError):
    """A link leads back to a folder that is being searched, so nothing is missed."""


def files_under(
    top: str,
    on_error: Callable[[OSError], object],
    *,
    follows_links: bool = False,
    globs: Globs | None = None,
    ignores: Ignores | None = None,
) -> Iterator[str]:
    """The regular files at any depth, in name order. "" is the current folder."""
    cut = 0 if top else len("./")
    # Of each open folder: the entries that are left, what git ignores there, and its device and inode
    folders: list[tuple[Iterator[os.DirEntry[str]], Ignores | None, object]] = []

    def enter(path: str, ignores: Ignores | None) -> None:
        try:
            identity = ((status := os.stat(path)).st_dev, status.st_ino) if follows_links else None
            if identity and any(identity == outer for _, _, outer in folders):
                raise FolderLoop(errno.ELOOP, "warning: recursive directory loop")
            with os.scandir(path) as entries:
                folders.append((iter(sorted(entries, key=_NAME)), ignores, identity))
        except OSError as error:
            error.filename = path[cut:] or path
            on_error(error)

    enter(top or ".", ignores)
    while folders:
        entries, ignores, _ = folders[-1]
        for entry in entries:
            try:
                is_file = entry.is_file(follow_symlinks=follows_links)
                is_folder = not is_file and entry.is_dir(follow_symlinks=follows_links)
            except OSError:
                is_file = is_folder = False
            if (globs and globs.skip(entry.name, is_folder)) or (
                ignores and ignores.skip(entry.name, is_folder)
            ):
                continue
            if is_folder:
                enter(entry.path, ignores and ignores.inside(entry.path))
                break
            if is_file or (follows_links and not os.path.exists(entry.path)):  # opening it will say why not
                yield entry.path[cut:]
        else:
            folders.pop()
