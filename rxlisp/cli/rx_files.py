"""The `PATH…` operands of the commands that work on `.rx` files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable

from ..grep.folders import files_under
from ..tree.errors import PatternError
from .console import ERROR, FOUND, describe, report


def for_each_file(paths: Iterable[str], job: Callable[[str], int]) -> int:
    """Runs `job` on each file, and on the `.rx` files in each folder. Returns the worst exit status.

    An error is reported, and the other files still get their turn.
    """
    statuses = [FOUND]

    def fail(error: OSError | PatternError) -> None:
        report(describe(error))
        statuses.append(ERROR)

    for operand in paths:
        for path in _in_folder(operand, fail) if os.path.isdir(operand) else [operand]:
            try:
                statuses.append(job(path))
            except BrokenPipeError:
                raise
            except (OSError, PatternError) as error:
                fail(error)
    return max(statuses)


def _in_folder(folder: str, on_error: Callable[[OSError], None]) -> list[str]:
    """Hidden folders are left out: they hold other people's files, as `.venv` does."""
    paths = [
        os.path.normpath(path)
        for path in files_under(folder, on_error)
        if path.lower().endswith(".rx") and os.sep + "." not in os.sep + os.path.relpath(path, folder)
    ]
    if not paths:
        report(f"{folder}: no .rx files here")
    return paths
