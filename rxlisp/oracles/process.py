"""An engine that is another program: one long-lived process, which answers a line with a line."""

from __future__ import annotations

import atexit
import json
import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress

from .interface import Captured, EngineError, EngineMissing, Found, How, RegexRejected, Subject


def find_program(name: str, advice: str = "", folders: Sequence[str] = ()) -> str:
    """Looks where `scripts/engines` installs, then in `folders`, then on PATH."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    preferred = os.pathsep.join([os.path.join(cache, "rxlisp", "engines", "bin"), *folders])
    program = shutil.which(name, path=preferred) or shutil.which(name)
    if program is None:
        raise EngineMissing(f"running this dialect needs `{name}` on PATH{advice}")
    return program


def temporary_file(name: str, text: str) -> str:
    """The path of a new file, in a folder of its own that lasts until exit."""
    folder = tempfile.mkdtemp(prefix="rxlisp-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with open(path := os.path.join(folder, name), "w", encoding="utf-8") as file:
        file.write(text)
    return path


class Process:
    def __init__(self, name: str, command: list[str]) -> None:
        self.name = name
        self._command = command
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        atexit.register(self._stop)

    def ask(self, question: str) -> str:
        with self._lock:
            if self._process is None:
                self._process = subprocess.Popen(self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            assert self._process.stdin and self._process.stdout
            line = b""
            try:
                with suppress(BrokenPipeError):
                    self._process.stdin.write(question.encode() + b"\n")
                    self._process.stdin.flush()
                    line = self._process.stdout.readline()
            finally:
                if not line:  # after an interrupt, too: a late answer must not be taken for the next one
                    self._stop()
        if not line:
            raise EngineError(f"{self.name} stopped without an answer")
        return line.decode(errors="replace").rstrip("\r\n")

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.communicate()


class InlineFlagsEngine(Process):
    """A question is `how`, the flags, the regex and the texts, each as UTF-8 in hex, with commas between.

    An answer is a word and the rest: `rejected` or `failed` and why, or `found` and JSON that
    lists, for each text and each match in it, the offsets of all groups in code points. Unset is -1.
    """

    def __init__(self, name: str, command: list[str], letters: str) -> None:
        super().__init__(name, command)
        self._letters = letters

    def run(self, regex: Subject, flags: str, texts: Sequence[Subject], how: How) -> list[list[Found]]:
        if unknown := set(flags) - set(self._letters):
            raise RegexRejected(f"unknown flag {min(unknown)!r}")
        word, _, rest = self.ask(",".join(map(self._hex, (how, flags, regex, *texts)))).partition(" ")
        if word == "rejected":
            raise RegexRejected(rest)
        if word != "found":
            raise EngineError(f"{self.name} failed: {rest}")
        answers = zip(texts, json.loads(rest), strict=True)
        return [[_found(text, offsets) for offsets in matches] for text, matches in answers]

    def _hex(self, text: Subject) -> str:
        if isinstance(text, bytes):
            raise EngineError(f"{self.name} is run on text, not bytes")
        try:
            return text.encode().hex()
        except UnicodeEncodeError:
            raise EngineError(f"{self.name} cannot be given a lone surrogate") from None


def _found(text: Subject, offsets: list[int]) -> Found:
    whole, *groups = zip(offsets[::2], offsets[1::2], strict=True)
    captures = [None if start < 0 else Captured(text[start:end], (start, end)) for start, end in groups]
    return Found(text[whole[0] : whole[1]], whole, tuple(captures))
