"""How long the server works on one thing."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE_SECONDS = 0.5  # after which errors and lint are shown without waiting for the tests
STEP_SECONDS = 1  # of processor time, for one test, or one part of a hover
TESTS_SECONDS = 3  # after which no more of a file's tests are begun
JOB_SECONDS = 10  # after which the worker's process ends, whatever it is doing


class CutOff(BaseException):
    """Not an `Exception`, so that nothing on its way out takes it for its own."""


@contextmanager
def one_step() -> Iterator[None]:
    """Raises `CutOff` in a block that runs long. Windows has no such timer, and only the job's limit."""
    if not hasattr(signal, "setitimer"):
        yield
        return

    def cut_off(*context: object) -> None:
        raise CutOff

    signal.signal(signal.SIGPROF, cut_off)
    signal.setitimer(signal.ITIMER_PROF, STEP_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
