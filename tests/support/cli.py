"""Runs the command line, in this process or in a new one."""

import io
import os
import subprocess
import sys
from typing import NamedTuple
from unittest import mock

from rxlisp.cli import main

COMMAND = [sys.executable, "-m", "rxlisp"]


class Result(NamedTuple):
    status: int
    raw: bytes  # standard output
    err: str

    @property
    def out(self):
        return self.raw.decode("utf-8", "surrogateescape")


def run(*words, stdin=b""):
    """`rxlisp WORD…` in this process, which is much quicker."""
    source = io.TextIOWrapper(io.BytesIO(stdin.encode() if isinstance(stdin, str) else stdin), "utf-8")
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", newline=""), io.StringIO()
    with mock.patch.multiple(sys, stdin=source, stdout=out, stderr=err):
        status = main([str(word) for word in words])
    return Result(status, out.buffer.getvalue(), err.getvalue())


def run_process(*words, stdin=b"", env=None, **options):
    """`rxlisp WORD…` in a new process. `env` adds to the environment."""
    done = subprocess.run(
        [*COMMAND, *map(str, words)],
        input=stdin,
        capture_output=True,
        env=os.environ | (env or {}),
        **options,
    )
    return Result(done.returncode, done.stdout, done.stderr.decode("utf-8", "replace"))
