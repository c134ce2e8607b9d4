"""Runs a regex on the real engine of its dialect, to check translations. Our matching never comes here."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from importlib import import_module

from .. import dialects
from .interface import Captured, Engine, EngineError, EngineMissing, Found, How, RegexRejected, Subject

__all__ = ["DIALECTS", "Captured", "EngineError", "EngineMissing", "Found", "RegexRejected", "run"]

DIALECTS = tuple(dialect.name for dialect in dialects.REGISTRY if dialect.oracle)


def run(
    dialect: str, regex: Subject, flags: str, texts: Sequence[Subject], how: How = "first"
) -> list[list[Found]]:
    """The matches in each text: the "first", one of the "whole" text, or "all" as that engine steps.

    An engine that works on bytes (Lua, and PCRE2 without `u`) is given a `str` in UTF-8, as its users would
    give it. Offsets in a `str` always count code points.
    """
    return _engine(dialect).run(regex, flags, texts, how)


@cache
def _engine(dialect: str) -> Engine:
    if dialect not in DIALECTS:
        raise EngineMissing(
            f"there is no engine to run {dialect} regexes; there is for {', '.join(DIALECTS)}"
        )
    engine: Engine = import_module(f"{__name__}.{dialects.named(dialect).oracle}").start()
    return engine
