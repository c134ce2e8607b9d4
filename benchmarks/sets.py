"""Real sets of rules, from the folder `rules` beside rebar's, and very many made-up ones."""

from __future__ import annotations

import random
import re
import string
import sysconfig
import tracemalloc
from collections.abc import Callable
from importlib.util import find_spec
from itertools import cycle, islice
from pathlib import Path

import rxlisp

from .engines import OURS
from .options import Options
from .report import Report, duration, megabytes, ratio
from .timing import Task, best_times

# Each contestant takes regexes, and gives the function that classifies a text.
Builder = Callable[[list], Callable]


def _our_set(regexes: list) -> rxlisp.PatternSet:
    OURS.purge()
    return rxlisp.PatternSet([OURS.compile(regex) for regex in regexes])


def _compiled_by_re(regexes: list) -> list:
    re.purge()
    return [*enumerate(map(re.compile, regexes))]


def _first_by_re(regexes: list) -> Callable:
    patterns = _compiled_by_re(regexes)

    def first(text):
        for key, pattern in patterns:
            if match := pattern.search(text):
                return key, match
        return None

    return first


def _first_by_re2(regexes: list) -> Callable:
    import re2

    rules = re2.Filter()
    for regex in regexes:
        rules.Add(regex)
    rules.Compile()

    def first(text):
        for key in sorted(rules.Match(text, potential=True) or ()):
            if match := rules.re(key).search(text):
                return key, match
        return None

    return first


def _which_by_re(regexes: list) -> Callable:
    patterns = _compiled_by_re(regexes)
    return lambda text: [key for key, pattern in patterns if pattern.search(text)]


def _which_by_hyperscan(regexes: list) -> Callable:
    import hyperscan

    database, count = hyperscan.Database(), len(regexes)
    database.compile(regexes, ids=[*range(count)], flags=[hyperscan.HS_FLAG_SINGLEMATCH] * count)

    def which(text):
        keys = []
        database.scan(text, match_event_handler=lambda key, *_: keys.append(key))
        return sorted(keys)

    return which


def _contest(
    report: Report, options: Options, title: str, builders: dict[str, Builder], regexes: list, texts: list
) -> tuple[dict[str, float], dict[str, float]]:
    """The time of each contestant over the texts: once it is warm, and with building and a first pass."""

    def run(classify):
        return [classify(text) for text in texts]

    def comparable(results):
        return [(each[0], each[1].groups()) if isinstance(each, tuple) else each for each in results]

    built = {name: build(regexes) for name, build in builders.items()}
    answers = {name: comparable(run(classify)) for name, classify in built.items()}
    report.check(title, answers["rxlisp"], answers["re"])
    warm = best_times([Task(lambda each=each: run(each)) for each in built.values()], options.seconds)
    cold = best_times([Task(lambda b=b: run(b(regexes))) for b in builders.values()], options.seconds)
    report.table(title, "engine", "built already", "with building", "answers")
    for name, *times in zip(builders, warm, cold, strict=True):
        report.row(name, *map(duration, times), "as re's" if answers[name] == answers["re"] else "differ")
    return dict(zip(builders, warm, strict=True)), dict(zip(builders, cold, strict=True))


def _browsers(report: Report, options: Options, folder: Path) -> None:
    regexes = (folder / "browsers.txt").read_text("utf-8").splitlines()
    agents = [*islice(cycle((folder / "user-agents.txt").read_text("utf-8").splitlines()), 5000)]
    builders = {"re": _first_by_re, "rxlisp": lambda regexes: _our_set(regexes).first}
    if find_spec("re2"):
        builders["re2.Filter"] = _first_by_re2
    title = f"{len(regexes)} browser rules, the first for each of 5,000 user agents"
    warm, cold = _contest(report, options, title, builders, regexes, agents)
    report.at_least("Browser rules, against a loop over re", warm["re"] / warm["rxlisp"], 30)
    report.at_least("The same, with building", cold["re"] / cold["rxlisp"], 8)
    if "re2.Filter" in warm:
        report.at_least("Browser rules, against re2.Filter", warm["re2.Filter"] / warm["rxlisp"], 1)


def _secrets(report: Report, options: Options, folder: Path) -> None:
    lines = (folder / "secrets.txt").read_bytes().splitlines()
    source = b"".join(map(Path.read_bytes, sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))))
    builders = {"re": _which_by_re, "rxlisp": lambda regexes: _our_set(regexes).which}
    if find_spec("hyperscan"):
        builders["hyperscan"] = _which_by_hyperscan
    title = f"{len(lines)} secret rules, which are in {megabytes(len(source))} of source code"
    warm, cold = _contest(report, options, title, builders, lines, [source])
    if "hyperscan" in warm:
        report.at_most("Secret rules, time against Hyperscan's", warm["rxlisp"] / warm["hyperscan"], 4)
        report.at_most("The same, with building", cold["rxlisp"] / cold["hyperscan"], 1)


def _many_rules(report: Report, options: Options) -> None:
    chooser = random.Random(0)
    words = ["".join(chooser.choices(string.ascii_lowercase, k=8)) for _ in range(10_000)]
    regexes = [rf"(GET|POST) /api/{word}/(\d+)(?:\?\w+=\S*)?" for word in words]
    text = f"POST /api/{words[999]}/12"
    tasks = [Task(lambda count=count: _our_set(regexes[:count])) for count in (1_000, 10_000)]
    times, sizes = best_times(tasks, 2 * options.seconds), []
    report.table("Building a set of routes", "rules", "time", "memory")
    for task, seconds in zip(tasks, times, strict=True):
        OURS.purge()
        tracemalloc.start()
        rules = task.work()
        OURS.purge()
        sizes.append(tracemalloc.get_traced_memory()[0])
        tracemalloc.stop()
        report.check("routes", rules.which(text), [999])
        report.row(f"{len(rules):,}", duration(seconds), megabytes(sizes[-1]))
    report.at_most("Ten times the rules, building time", times[1] / times[0], 12, ratio)
    report.at_most("Ten times the rules, memory", sizes[1] / sizes[0], 12, ratio)


def run(report: Report, options: Options) -> None:
    folder = options.rebar.parent.parent / "rules"
    if folder.is_dir():
        _browsers(report, options, folder)
        _secrets(report, options, folder)
    else:
        report.note(f"There are no rules in {folder}, so the real sets are left out.")
    _many_rules(report, options)
