"""The engines under test, each behind the interface of `re`."""

from __future__ import annotations

import os
import platform
import re
import sys
from collections.abc import Callable
from importlib.metadata import version
from typing import Any, NamedTuple

import rxlisp.re


class Engine(NamedTuple):
    name: str
    compile: Callable[[str | bytes], Any]
    purge: Callable[[], object]


def _purge_rxlisp() -> None:
    """Empties every cache keyed by pieces of patterns. The unbounded ones hold only fixed tables."""
    rxlisp.re.purge()
    for name, module in list(sys.modules.items()):
        if name.startswith("rxlisp."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and value.cache_info().maxsize is not None:
                    value.cache_clear()


RE = Engine("re", re.compile, re.purge)
OURS = Engine("rxlisp", rxlisp.re.compile, _purge_rxlisp)


def _regex() -> Engine:
    import regex

    return Engine("regex", regex.compile, regex.purge)


def _re2() -> Engine:
    import re2

    for_text, for_bytes = re2.Options(), re2.Options()
    for_text.log_errors = for_bytes.log_errors = False
    for_bytes.encoding = re2.Options.Encoding.LATIN1

    def compile(pattern: str | bytes) -> Any:
        return re2.compile(pattern, for_text if isinstance(pattern, str) else for_bytes)

    return Engine("google-re2", compile, re2.purge)


def _pcre2() -> Engine:
    import pcre2

    def compile(pattern: str | bytes) -> Any:
        return pcre2.compile(pattern, 0 if isinstance(pattern, str) else pcre2.ASCII, jit=True)

    return Engine("pcre2", compile, lambda: None)  # it has no cache


PEERS = {"regex": _regex, "google-re2": _re2, "pcre2": _pcre2}


def load(peers: list[str]) -> list[Engine]:
    engines = [RE, OURS]
    for name in peers:
        try:
            engines.append(PEERS[name]())
        except ImportError:
            print(f"{name} is left out: it is not installed (pip install '.[bench]').")
    return engines


def describe_machine(engines: list[Engine]) -> str:
    peers = "".join(f", {engine.name} {version(engine.name)}" for engine in engines[2:])
    return (
        f"rxlisp {rxlisp.__version__} ({OURS.compile('a').backend}){peers}, on Python "
        f"{platform.python_version()}, {platform.system()}, {os.cpu_count()} cores of {_processor()}."
    )


def _processor() -> str:
    try:
        with open("/proc/cpuinfo") as lines:
            return next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    except (OSError, StopIteration):
        return platform.machine()
