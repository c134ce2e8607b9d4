"""Finds the files in a folder."""

import os
from collections.abc import Callable, Iterator


def files_under(folder: str, on_error: Callable[[OSError], object]) -> Iterator[str]:
    """The regular files at any depth, in name order. "" is the current folder.

    As in `grep -r`, symbolic links met on the way are not followed, so no loop is.
    """
    pending = [(folder, True)]
    while pending:
        path, is_folder = pending.pop()
        if not is_folder:
            yield path
            continue
        try:
            with os.scandir(path or ".") as entries:
                found = [
                    (os.path.join(path, entry.name), entry.is_dir(follow_symlinks=False))
                    for entry in entries
                    if entry.is_dir(follow_symlinks=False) or entry.is_file(follow_symlinks=False)
                ]
        except OSError as error:
            on_error(error)
        else:
            pending += sorted(found, reverse=True)
