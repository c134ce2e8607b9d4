"""Reads the curated workloads of rebar (https://github.com/BurntSushi/rebar) that `re` takes part in."""

from __future__ import annotations

import re
import sys
import sysconfig
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from . import models
from .comparison import Workload

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_ENGINE = "python/re"
_MODELS = {
    "compile": models.count,
    "count": models.count,
    "count-captures": models.count_captures,
    "count-spans": models.count_spans,
    "grep": models.grep,
    "grep-captures": models.grep_captures,
}


def curated(folder: Path, *, compiles: bool) -> Iterator[Workload]:
    for path in sorted(folder.glob("definitions/curated/*.toml")):
        group = path.stem.partition("-")[2]
        for bench in tomllib.loads(path.read_text(encoding="utf-8"))["bench"]:
            if _ENGINE in bench["engines"] and (bench["model"] == "compile") == compiles:
                yield _workload(folder, f"{group}/{bench['name']}", bench)


def haystack(folder: Path, name: str) -> bytes:
    return (folder / "haystacks" / name).read_bytes()


@cache
def python_source() -> bytes:
    """A million bytes of the standard library. They stand in for rebar's large dumps of source code."""
    files = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))
    return b"".join(path.read_bytes() for path in files)[:1_000_000]


def _workload(folder: Path, name: str, bench: dict[str, Any]) -> Workload:
    regex = "(?i)" * bench.get("case-insensitive", False) + _regex(folder, bench["regex"])
    try:
        data, expected = _haystack(folder, bench["haystack"]), _count(bench["count"])
    except FileNotFoundError:
        data, expected = python_source()[: 100_000 if "line-end" in bench["haystack"] else None], None
    pattern, text = (regex, data.decode(errors="replace")) if bench.get("unicode") else (regex.encode(), data)
    return Workload(name, pattern, text, _MODELS[bench["model"]], expected, bench["model"] == "compile")


def _regex(folder: Path, given: str | dict[str, Any]) -> str:
    if isinstance(given, str):
        return given
    text = (folder / "regexes" / given["path"]).read_text(encoding="utf-8").strip()
    parts = text.splitlines() if given.get("per-line") == "alternate" else [text]
    return "|".join(map(re.escape, parts) if given.get("literal") else parts)


def _haystack(folder: Path, given: str | dict[str, Any]) -> bytes:
    if isinstance(given, str):
        return given.encode()
    data = given["contents"].encode() if "contents" in given else haystack(folder, given["path"])
    if given.get("utf8-lossy"):
        data = data.decode(errors="replace").encode()
    lines = re.findall(rb"[^\n]*\n|[^\n]+", data)[given.get("line-start") : given.get("line-end")]
    return b"".join(lines) * given.get("repeat", 1)


def _count(given: int | list[dict[str, Any]]) -> int:
    if isinstance(given, int):
        return given
    return next(entry["count"] for entry in given if re.fullmatch(entry["engine"], _ENGINE))
