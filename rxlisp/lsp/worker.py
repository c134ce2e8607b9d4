"""Runs jobs in another process, so that none can hang or end the server.

A job is a generator of ever better answers. If it is cut off, the last one stands.
"""

from __future__ import annotations

import asyncio
import faulthandler
import gc
import os
import pickle
import subprocess
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from . import limits
from .limits import CutOff
from .project import Refusal

Job = Callable[..., Iterator[Any]]

# The path is set first: `-c` would import from the current folder, which is the user's project.
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import work; work()"


class Worker:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)  # waits on the process, for one job at a time
        self._process: subprocess.Popen[bytes] | None = None

    def warm_up(self, job: Job, *arguments: object) -> None:
        """Starts the process, and has it import what such a job needs."""
        self._thread.submit(self._converse, (job, arguments), lambda answer: None)

    async def run(self, job: Job, *arguments: object, on_answer: Callable[[Any], object]) -> None:
        """Raises `Refusal` if the job does not come to its end."""
        loop = asyncio.get_running_loop()

        def relay(answer: object) -> None:
            loop.call_soon_threadsafe(on_answer, answer)

        await loop.run_in_executor(self._thread, self._converse, (job, arguments), relay)

    def _converse(self, task: tuple[Job, tuple[object, ...]], relay: Callable[[object], None]) -> None:
        if not self._process or self._process.poll() is not None:
            self._end_process()
            command = [sys.executable, "-c", _START, *sys.path]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        tasks, answers = self._process.stdin, self._process.stdout
        assert tasks and answers
        try:
            pickle.dump((limits.JOB_SECONDS, *task), tasks)
            tasks.flush()
            while isinstance(message := pickle.load(answers), list):
                relay(message[0])
        except (EOFError, OSError, pickle.UnpicklingError):
            self._end_process()
            message = f"the work was cut off: it ran for over {limits.JOB_SECONDS} s, or its process ended"
        if message is not None:
            raise Refusal(message)

    def _end_process(self) -> None:
        if process := self._process:
            process.kill()
            with suppress(OSError), process:  # closes the pipes, and waits
                self._process = None

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)
        if process := self._process:
            process.kill()
        self._thread.shutdown()
        self._end_process()


def work() -> None:
    """Writes each answer in a list, and then None, or the reason why the job failed."""
    answers, nowhere = os.fdopen(os.dup(1), "wb"), os.open(os.devnull, os.O_WRONLY)
    os.dup2(2, 1)
    warnings.simplefilter("ignore")  # lint gives each of them its place
    gc.set_threshold(50_000)

    def send(message: object) -> None:
        answers.write(pickle.dumps(message))
        answers.flush()

    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            seconds, job, arguments = pickle.load(sys.stdin.buffer)
            # This watchdog needs no help from the interpreter, nor from a server that may be gone.
            faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
            failure = None
            try:
                for answer in job(*arguments):
                    send([answer])
            except Refusal as refusal:
                failure = str(refusal)
            except (Exception, CutOff) as error:
                traceback.print_exc()
                failure = f"internal error: {error!r}"
            faulthandler.cancel_dump_traceback_later()
            send(failure)
