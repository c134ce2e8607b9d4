"""Skips a test whose engine is absent, or is older than the one that the readers follow."""

from functools import cache

import pytest

from rxlisp import oracles

# A regex that matches the text only from the version that docs/dialects.md names, or from about then.
PROBES = {
    "go": (r"\p{letter}", "a"),
    "ruby": (r"\p{Word}", "\u200d"),
    "java": (r"é\B", "é"),
    "js": ("(?i:a)", "A"),
    "emacs": (r"\`\(?:ab\)*\'", "a"),  # a fault of Emacs 28, whose tables are the ones stored
    "rx": ('(rx bos (* "ab") eos)', "a"),
}
start_engine = oracles._engine


@cache
def _lack(dialect):
    regex, text = PROBES[dialect]
    try:
        if start_engine(dialect).run(regex, "", [text], "first") != [[]]:
            return None
    except oracles.EngineMissing as error:
        return str(error)
    except oracles.RegexRejected:
        pass
    return f"the engine for {dialect} is of another version"


def _engine_or_skip(dialect):
    if dialect in PROBES and (lack := _lack(dialect)):
        pytest.skip(f"{lack}; scripts/engines installs it")
    return start_engine(dialect)


@pytest.fixture(autouse=True)
def skip_without_the_engine(monkeypatch):
    monkeypatch.setattr(oracles, "_engine", _engine_or_skip)
