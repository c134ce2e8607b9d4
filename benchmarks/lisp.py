"""`rx-search` with a quoted pattern of ten nodes, against `re.search` with the same regex as a string."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import reduce

import rxlisp.lisp

from .options import Options
from .report import Report, duration, ratio
from .timing import Task, best_times

_REGEX = r"(\w+)=\d+(?:ms|s)"
_TEXTS = ["GET /index.html took=125ms", "t=1s"]  # on the second, the cost of the call is nearly all


class Symbol(str):
    pass


@dataclass
class Pair:
    car: object
    cdr: object


SEQ, CAPTURE, OR, PLUS, WORD, DIGIT = map(Symbol, ["seq", "capture", "or", "+", "word", "digit"])


def _quoted() -> list:
    return [SEQ, [CAPTURE, None, [PLUS, WORD]], "=", [PLUS, DIGIT], [OR, "ms", "s"]]


def _as_pairs(form):
    if not isinstance(form, list):
        return form
    return reduce(lambda rest, item: Pair(_as_pairs(item), rest), reversed(form), None)


def _procedure(**keywords):
    procedures: dict = {}
    rxlisp.lisp.install(procedures, **keywords)
    return procedures["rx-search"]


def run(report: Report, options: Options) -> None:
    for text in _TEXTS:
        _measure(report, options, text)


def _measure(report: Report, options: Options, text: str) -> None:
    search, search_pairs = _procedure(), _procedure(pair=Pair)
    lists, pairs, compiled = _quoted(), _as_pairs(_quoted()), rxlisp.compile(_quoted())
    calls = {
        "re.search, string": lambda: re.search(_REGEX, text),
        "rx-search, compiled pattern": lambda: search(compiled, text),
        "rx-search, quoted lists": lambda: search(lists, text),
        "rx-search, quoted cons cells": lambda: search_pairs(pairs, text),
        "rx-search, lists built for each call": lambda: search(_quoted(), text),
    }
    times = best_times([Task(call) for call in calls.values()], options.seconds)
    report.table(f"A ten-node pattern from Lisp, on {len(text)} characters", "call", "time", "against re")
    for (name, call), seconds in zip(calls.items(), times, strict=True):
        report.check(name, call().regs, re.search(_REGEX, text).regs)
        report.row(name, duration(seconds), ratio(seconds / times[0]))
        if "quoted" in name:
            report.at_most(f"{name}, {len(text)} characters: cost against re", seconds / times[0], 5)
