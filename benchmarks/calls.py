"""The methods that programs call most: on short texts, and `findall`, `sub` and `split` on long ones."""

from __future__ import annotations

from . import rebar
from .comparison import Speeds, Workload, compare, slowest
from .options import Options
from .report import Report

_CALLS = 1000

# Name, regex, a text of 20 characters
_SHORT = [
    ("match/word", r"[a-z_]\w*", "snake_case_name = 42"),
    ("match/fails", r"\d+:", "no digits come first"),
    ("match/captures", r"(\w+)=(\d+)", "max_connections=1024"),
    ("fullmatch/timestamp", r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", "2024-03-14T09:26:53Z"),
    ("fullmatch/email", r"([\w.]+)@(\w+)\.(com|org)", "ada.byrn@example.org"),
    ("search/number", r"\d+", "order number is 4711"),
]

# Name, regex, model
_WHOLE = [
    ("findall/words", r"\w+", lambda pattern, text: pattern.findall(text)),
    ("findall/pairs", r"(\w+)'(\w+)", lambda pattern, text: pattern.findall(text)),
    ("sub/spaces", r"\s+", lambda pattern, text: pattern.sub(" ", text)),
    ("sub/template", r"(\w+), (\w+)", lambda pattern, text: pattern.sub(r"\2, \1", text)),
    ("sub/function", r"[A-Z]\w+", lambda pattern, text: pattern.sub(lambda match: match[0].upper(), text)),
    ("split/spaces", r"\s+", lambda pattern, text: pattern.split(text)),
    ("split/sentences", r"([.!?])\s", lambda pattern, text: pattern.split(text)),
]


def short_texts(report: Report, options: Options) -> None:
    workloads = [Workload(name, regex, text, _calls_of(name.split("/")[0])) for name, regex, text in _SHORT]
    _require_parity(report, compare(report, options, f"{_CALLS:,} calls on 20 characters", workloads))


def _calls_of(method: str):
    def model(pattern, text):
        call = getattr(pattern, method)
        for _ in range(_CALLS):
            match = call(text)
        return (match.span(), match.groups()) if match else ()

    return model


def whole_texts(report: Report, options: Options) -> None:
    text = rebar.haystack(options.rebar, "opensubtitles/en-medium.txt").decode()
    workloads = [Workload(name, regex, text, model) for name, regex, model in _WHOLE]
    _require_parity(report, compare(report, options, "findall, sub and split on 61 kB", workloads))


def _require_parity(report: Report, speeds: Speeds) -> None:
    for method in dict.fromkeys(name.split("/")[0] for name in speeds):
        name, speed = slowest({name: row for name, row in speeds.items() if name.startswith(f"{method}/")})
        report.at_least(f"The slowest {method} against re ({name})", speed, 1)
