"""Whole processes: start-up, and `rxlisp grep` beside GNU grep."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from . import rebar
from .options import Options
from .report import Report, duration, megabytes, ratio

_EXAMPLES = Path(__file__).parent.parent / "examples"
_RXLISP = [sys.executable, "-c", "from rxlisp.cli import main; raise SystemExit(main())"]  # as the script
_HAYSTACK_BYTES = 200_000_000
_SMALL_SEARCH = r"print(re.search(r'\w+=\d+', 'a b=1')[0])"

# Name, our pattern, GNU grep's
_GREPS = [
    ("grep/literal", '"Sherlock Holmes"', "Sherlock Holmes"),
    ("grep/classes", '(seq "[A-Z]" (+ "[a-z]") " [A-Z]" (+ "[a-z]"))', "[A-Z][a-z]+ [A-Z][a-z]+"),
    ("grep/digits", '(seq (= 2 "[0-9]") "[-:.]" (= 2 "[0-9]"))', "[0-9]{2}[-:.][0-9]{2}"),
]

# A child's peak memory starts from its parent's, so a small process starts the one that is measured.
_LAUNCHER = """
import os, sys
_, status, used = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Run(NamedTuple):
    seconds: float  # of CPU time
    peak_bytes: int
    output: list[str]


def best_runs(commands: list[list[str]], rounds: int) -> list[Run]:
    runs = [[_run(command) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*runs, strict=True)]


def _run(command: list[str]) -> Run:
    # GNU grep is at its fastest in the C locale. An installed package has its bytecode cached.
    environment = os.environ | {"LC_ALL": "C", "PYTHONDONTWRITEBYTECODE": ""}
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *command]
    *output, usage = subprocess.check_output(launch, env=environment, encoding="utf-8").splitlines()
    seconds, peak_bytes = usage.split()
    return Run(float(seconds), int(peak_bytes), output)


def startup(report: Report, options: Options) -> None:
    log = _EXAMPLES / "server.log"
    lines = log.read_text(encoding="utf-8").splitlines()
    with_get = [line for line in lines if "GET" in line]
    python, grep = [sys.executable, "-c"], [*_RXLISP, "grep"]
    cases = {
        "python -c pass": ([*python, "pass"], []),
        "re, one search": ([*python, f"import re; {_SMALL_SEARCH}"], ["b=1"]),
        "rxlisp.re, one search": ([*python, f"from rxlisp import re; {_SMALL_SEARCH}"], ["b=1"]),
        "rxlisp grep, S-expression": ([*grep, '(seq "GET " (+ (not space)))', str(log)], with_get),
        "rxlisp grep, -E": ([*grep, "-E", r"GET \S+", str(log)], with_get),
        "rxlisp grep, server-log.rx": ([*grep, str(_EXAMPLES / "server-log.rx"), str(log)], lines),
    }
    runs = dict(zip(cases, best_runs([command for command, _ in cases.values()], 15), strict=True))
    report.table("Start-up", "process", "time", "against pass")
    for name, run in runs.items():
        report.check(name, run.output, cases[name][1])
        report.row(name, duration(run.seconds), ratio(run.seconds / runs["python -c pass"].seconds))
    extra = runs["rxlisp.re, one search"].seconds - runs["re, one search"].seconds
    report.at_most("Import and one small search, time beyond re's", extra, 0.005, duration)
    longest = max(run.seconds for name, run in runs.items() if "grep" in name)
    report.at_most(
        "rxlisp grep on a small file, time against pass", longest / runs["python -c pass"].seconds, 5
    )


def grep(report: Report, options: Options) -> None:
    if not shutil.which("grep"):
        report.note("There is no grep to compare with.")
        return
    text = rebar.haystack(options.rebar, "opensubtitles/en-sampled.txt")
    report.table("grep -c on 200 MB", "workload", "grep -E", "rxlisp", "our time", "our memory")
    with TemporaryDirectory() as folder:
        path = os.path.join(folder, "haystack.txt")
        with open(path, "wb") as file:
            file.writelines([text] * -(-_HAYSTACK_BYTES // len(text)))
        for name, pattern, regex in filter(lambda case: options.wants(case[0]), _GREPS):
            gnu, ours = best_runs([["grep", "-cE", regex, path], [*_RXLISP, "grep", "-c", pattern, path]], 3)
            report.check(name, ours.output, gnu.output)
            times = ours.seconds / gnu.seconds
            cells = duration(gnu.seconds), duration(ours.seconds), ratio(times), megabytes(ours.peak_bytes)
            report.row(name, *cells)
            report.at_most(f"{name} on 200 MB, time against grep -E", times, 2)
            report.at_most(f"{name} on 200 MB, memory", ours.peak_bytes, 100e6, megabytes)
