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
_TEXT = "GET /index.html took=125ms"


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
    search, search_pairs = _procedure(), _procedure(pair=Pair)
    lists, pairs, compiled = _quoted(), _as_pairs(_quoted()), rxlisp.compile(_quoted())
    calls = {
        "re.search, string": lambda: re.search(_REGEX, _TEXT),
        "rx-search, compiled pattern": lambda: search(compiled, _TEXT),
        "rx-search, quoted lists": lambda: search(lists, _TEXT),
        "rx-search, quoted cons cells": lambda: search_pairs(pairs, _TEXT),
        "rx-search, lists built for each call": lambda: search(_quoted(), _TEXT),
    }
    times = best_times([Task(call) for call in calls.values()], options.seconds)
    report.table("A ten-node pattern from Lisp, in a loop", "call", "time", "against re")
    for (name, call), seconds in zip(calls.items(), times, strict=True):
        report.check(name, call().regs, re.search(_REGEX, _TEXT).regs)
        report.row(name, duration(seconds), ratio(seconds / times[0]))
        if "quoted" in name:
            report.at_most(f"Cost of {name} against re.search", seconds / times[0], 5)
