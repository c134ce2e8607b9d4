"""Changes a file safely."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from itertools import count


def replace_atomically(
    path: str | os.PathLike[str], content: bytes | Iterable[bytes], *, backup: bool = False
) -> None:
    """Gives the file this content. If anything fails on the way, the old file stays whole.

    A symbolic link is followed and stays a link. Permissions are kept, and so is the owner where allowed.
    """
    target = os.path.realpath(path)
    old = _status_if_replaceable(path)
    draft = os.path.join(os.path.dirname(target), f".rxlisp-{os.urandom(6).hex()}.tmp")
    try:
        _create(draft, [content] if isinstance(content, bytes) else content, like=old)
        if backup and old:
            _back_up(os.fspath(path), old)
        os.replace(draft, target)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(draft)
        if isinstance(error, OSError) and error.errno and error.filename in (None, draft):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from error
        raise


def _create(path: str, content: Iterable[bytes], *, like: os.stat_result | None) -> None:
    """Writes a file that does not yet exist, whole or not at all."""
    mode = 0o666 if like is None else 0o600  # the copy of a private file must never be readable by others
    file = open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
    try:
        with file:
            file.writelines(content)
            file.flush()
            os.fsync(file.fileno())
        if like is not None:
            _copy_access(like, path)
    except BaseException:
        os.unlink(path)
        raise


def _back_up(path: str, status: os.stat_result) -> None:
    """An earlier backup may be the only good copy, so it is never replaced."""
    names = (f"{path}.bak" if number == 1 else f"{path}.bak.{number}" for number in count(1))
    backup = next(name for name in names if not os.path.lexists(name))
    with open(path, "rb") as file:
        _create(backup, iter(lambda: file.read(1 << 20), b""), like=status)
    os.utime(backup, ns=(status.st_atime_ns, status.st_mtime_ns))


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
