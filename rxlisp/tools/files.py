"""Changes a file safely."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterable
from contextlib import suppress


def replace_atomically(path: str | os.PathLike[str], content: bytes | Iterable[bytes]) -> None:
    """Gives the file this content. If anything fails on the way, the old file stays whole.

    A symbolic link is followed and stays a link. Permissions are kept, and so is the owner where allowed.
    """
    target = os.path.realpath(path)
    old = _status_if_replaceable(path)
    draft = os.path.join(os.path.dirname(target), f".rxlisp-{os.urandom(6).hex()}.tmp")
    # The draft of a private file must never be readable by others.
    mode = 0o666 if old is None else 0o600
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.writelines([content] if isinstance(content, bytes) else content)
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            _copy_access(old, draft)
        os.replace(draft, target)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(draft)
        if isinstance(error, OSError) and error.errno and error.filename in (None, draft):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from error
        raise


def _status_if_replaceable(path: str | os.PathLike[str]) -> os.stat_result | None:
    try:
        status = os.stat(path)
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(status.st_mode):
        raise OSError(errno.EINVAL, "Not a regular file", os.fspath(path))
    if not os.access(path, os.W_OK):  # a rename would not ask
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))
    return status


def _copy_access(old: os.stat_result, path: str) -> None:
    if hasattr(os, "chown"):
        with suppress(PermissionError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    os.chmod(path, stat.S_IMODE(old.st_mode))
