"""The `rxlisp` command. Private, except as a command line.

Each command is a module with `configure(parser)` and `run(args) -> int`, imported only when it is used.
"""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from . import console
from .arguments import Parser
from .console import ERROR, CommandError

_BY_JOB = {
    "Search and replace": {
        "grep": "print the lines that match a pattern",
        "match": "show a match and its captures under a text, or why there is none",
        "sub": "replace the matches of a pattern",
    },
    "Translate": {
        "from-regex": "turn a regex into a .rx file",
        "to-regex": "turn a pattern into a regex",
        "compare": "prove that two patterns are the same, or show a text on which they differ",
        "emit": "print a stand-alone Python module that searches for a pattern",
    },
    "Write .rx files": {
        "test": "run the test forms of .rx files",
        "check": "report errors and likely mistakes in .rx files",
        "fmt": "format .rx files in place",
        "lsp": "serve an editor, by the Language Server Protocol",
    },
    "Understand a pattern": {
        "samples": "print texts that a pattern matches, or near misses",
        "trace": "show a match step by step",
        "diagram": "draw a pattern as a railroad diagram",
        "explain": "show a stage of the pipeline from pattern to program",
    },
}
COMMANDS = {name: summary for commands in _BY_JOB.values() for name, summary in commands.items()}

# What a shell reports for a program ended by SIGINT or SIGPIPE.
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status. `python -X dev` shows the traceback of an error."""
    if argv is None:
        # The process is ours, and short. Collections while importing and on exit would take a tenth of it.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    console.use_utf8()
    with console.showing_warnings():
        try:
            status = _dispatch(list(sys.argv[1:] if argv is None else argv))
            sys.stdout.flush()
            return status
        except KeyboardInterrupt:
            status = _INTERRUPTED
        except BrokenPipeError:
            status = _PIPE_CLOSED
        except Exception as error:
            if sys.flags.dev_mode:
                raise
            console.report(console.describe(error))
            status = ERROR
    _flush_or_discard_output()
    return status


def _dispatch(words: list[str]) -> int:
    if not words:
        print(_overview(), file=sys.stderr)
        return ERROR
    name, *rest = words
    if name == "help" and rest:
        return _run(rest[0], ["--help"])
    if name in ("help", "-h", "--help"):
        print(_overview())
    elif name in ("-V", "--version"):
        print(_version())
    else:
        return _run(name, rest)
    return 0


def _run(name: str, words: list[str]) -> int:
    if name not in COMMANDS:
        from difflib import get_close_matches

        close = get_close_matches(name, COMMANDS, 1)
        advice = f"did you mean {close[0]!r}?" if close else "'rxlisp --help' lists the commands"
        raise CommandError(f"unknown command {name!r}; {advice}")
    command = import_module(f".{name.replace('-', '_')}", __name__)
    parser = Parser(f"rxlisp {name}", COMMANDS[name])
    command.configure(parser)
    try:
        args = parser.read(words)
    except SystemExit as stop:  # how argparse ends after --help or a usage error
        return ERROR if stop.code else 0
    status: int = command.run(args)
    return status


def _overview() -> str:
    lines = ["usage: rxlisp COMMAND [OPTION...] [ARGUMENT...]", "", "Regular expressions as S-expressions."]
    for job, commands in _BY_JOB.items():
        lines += ["", f"{job}:", *(f"  {name:<12}{summary}" for name, summary in commands.items())]
    lines += [
        "",
        "'rxlisp COMMAND --help' describes one. 'rxlisp --version' says which interpreter is in use.",
        "Exit status: 0 found or fine, 1 not found or a check failed, 2 an error.",
    ]
    return "\n".join(lines)


def _version() -> str:
    from ..api.classes import choose_backend

    backend = choose_backend(None)
    interpreter = "the C interpreter" if backend == "native" else "the Python interpreter"
    return f"rxlisp {__version__} (backend: {backend}, {interpreter})"


def _flush_or_discard_output() -> None:
    try:
        sys.stdout.flush()
    except (OSError, KeyboardInterrupt):
        # Python flushes again as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
