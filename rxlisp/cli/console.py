"""Messages, exit statuses and the standard streams, as every command uses them."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from ..tree.errors import PatternWarning

FOUND, NOT_FOUND, ERROR = 0, 1, 2

warnings_shown: set[str] = set()  # by the command under way


class CommandError(Exception):
    """A command cannot go on. `main` prints the text and exits with `ERROR`."""


def report(message: str) -> None:
    print(f"rxlisp: {message}", file=sys.stderr)


@contextmanager
def showing_warnings() -> Iterator[None]:
    """Each warning about a pattern is a message, given once. No filter hides it or makes it an error."""

    def show(message: Warning | str, *origin: object, **named: object) -> None:
        warn(str(message))

    warnings_shown.clear()
    with warnings.catch_warnings():
        warnings.showwarning = show
        warnings.simplefilter("always", PatternWarning)
        yield


def warn(message: str) -> None:
    if message not in warnings_shown:
        warnings_shown.add(message)
        report(f"warning: {message}")


def confirm(question: str) -> bool:
    """Asks on a terminal. A script has nobody to ask, and goes on."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return True
    print(f"rxlisp: {question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def describe(error: Exception) -> str:
    if isinstance(error, OSError):
        cause = error.strerror or str(error)
        return f"{error.filename}: {cause}" if error.filename else cause
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, CommandError | re.error | ValueError | ImportError | Warning):
        return str(error)
    return f"internal error: {error!r}; 'python -X dev -m rxlisp ...' shows where"


def wants_color(when: str) -> bool:
    """Whether to colour standard output. `when` is "always", "never" or "auto"."""
    if when != "auto":
        return when == "always"
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def use_utf8() -> None:
    """Makes `print` write UTF-8 in any locale, and never fail on a character."""
    codecs.register_error("rxlisp-print", _write_surrogate)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # the shell closed it
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="rxlisp-print")


def _write_surrogate(error: UnicodeError) -> tuple[str | bytes, int]:
    """One that stands for an undecodable byte becomes that byte again; any other is shown as an escape."""
    assert isinstance(error, UnicodeEncodeError)
    try:
        return codecs.lookup_error("surrogateescape")(error)
    except UnicodeError:
        return codecs.backslashreplace_errors(error)
