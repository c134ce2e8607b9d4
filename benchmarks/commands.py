"""Whole processes: start-up, and `rxlisp grep` beside GNU grep, ripgrep and a loop in Python."""

from __future__ import annotations

import os
import random
import shutil
import subprocess
import sys
import sysconfig
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

from . import rebar
from .options import Options
from .report import Report, duration, megabytes, ratio

_EXAMPLES = Path(__file__).parent.parent / "examples"
_RXLISP = [sys.executable, "-c", "from rxlisp.cli import main; raise SystemExit(main())"]  # as the script
_HAYSTACK_BYTES = 200_000_000
_LOG_BYTES = 100_000_000
_SMALL_SEARCH = r"print(re.search(r'\w+=\d+', 'a b=1')[0])"

# Name, options, and a regex that means the same to all three programs
_ON_PROSE = [
    ("grep/literal", "-c", "Sherlock Holmes"),
    ("grep/classes", "-c", "[A-Z][a-z]+ [A-Z][a-z]+"),
    ("grep/digits", "-c", "[0-9]{2}[-:.][0-9]{2}"),
]
_ON_A_LOG = [
    ("grep/log/few-lines", "", 'DELETE /api/[a-z]+/[0-9]+ HTTP/1.1" 500'),
    ("grep/log/few-lines-literal", "", "/wp-login"),
    ("grep/log/most-lines", "-n", "GET|POST"),
    ("grep/log/most-lines-literal", "-n", "HTTP/1"),
    ("grep/log/matches", "-o", r"[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+"),
    ("grep/log/context", "-nC2", '" 500 '),
]
_ON_A_TREE = [
    ("grep/tree/literal", "-rnI", "NotImplementedError"),
    ("grep/tree/regex", "-rnI", r"def [a-z_]+_file\("),
    ("grep/tree/word", "-rlIiw", "deadlock"),
]

_RECORD = r"""(seq line-start (capture client (+ (not " "))) " - " (capture user (+ (not " ")))
    " %[" (capture time (+ (not "]"))) "%] \"" (capture method (+ upper)) " " (capture path (+ (not " ")))
    " HTTP/%d%.%d\" " (capture status (as int (+ digit))) " " (capture size (as int (+ digit))))"""
_RECORD_LOOP = r"""
import json, re, sys
match = re.compile(
    r'(?P<client>[^ ]+) - (?P<user>[^ ]+) \[(?P<time>[^]]+)\] "(?P<method>[A-Z]+) (?P<path>[^ ]+)'
    r' HTTP/\d\.\d" (?P<status>\d+) (?P<size>\d+)'
).match
def main():
    write = sys.stdout.write
    for line in open(sys.argv[1], encoding="utf-8"):
        if found := match(line):
            record = found.groupdict()
            record["status"], record["size"] = int(record["status"]), int(record["size"])
            write(json.dumps(record) + "\n")
main()
"""

# A child's peak memory starts from its parent's, so a small process starts the one that is measured.
_LAUNCHER = """
import os, sys
_, status, used = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print("", used.ru_utime + used.ru_stime, peak, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Run(NamedTuple):
    seconds: float  # of CPU time
    peak_bytes: int
    output: object  # what `read` made of its lines


def _as_text(lines) -> list[str]:
    return [line.decode().rstrip("\n") for line in lines]


def _checksum(lines) -> int:
    checksum = 0
    while block := lines.read(1 << 20):
        checksum = zlib.crc32(block, checksum)
    return checksum


def best_runs(commands: list[list[str]], rounds: int, read=_as_text) -> list[Run]:
    runs = [[_run(command, read) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*runs, strict=True)]


def _run(command: list[str], read) -> Run:
    # GNU grep is at its fastest in the C locale. An installed package has its bytecode cached.
    environment = os.environ | {"LC_ALL": "C", "PYTHONDONTWRITEBYTECODE": "", "PYTHONUNBUFFERED": ""}
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *command]
    with TemporaryFile() as output:  # GNU grep would stop at the first match if this were /dev/null
        done = subprocess.run(launch, env=environment, stdout=output, stderr=subprocess.PIPE, check=True)
        seconds, peak_bytes = done.stderr.split()[-2:]
        output.seek(0)
        return Run(float(seconds), int(peak_bytes), read(output))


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
    report.table("grep, in CPU time", "workload", "grep -E", "ripgrep", "rxlisp", "our time", "our memory")
    with TemporaryDirectory() as folder:
        path = os.path.join(folder, "haystack")
        if cases := [case for case in _ON_PROSE if options.wants(case[0])]:
            text = rebar.haystack(options.rebar, "opensubtitles/en-sampled.txt")
            with open(path, "wb") as file:
                file.writelines([text] * -(-_HAYSTACK_BYTES // len(text)))
            _compare(report, cases, path, "200 MB of prose", goal=2)
        if cases := [case for case in _ON_A_LOG if options.wants(case[0])]:
            write_log(path, _LOG_BYTES)
            _compare(report, cases, path, "a 100 MB log", goal=1.3)
        cases = [case for case in _ON_A_TREE if options.wants(case[0])]
        _compare(report, cases, sysconfig.get_path("stdlib"), "Python's library", goal=1.3)


def _compare(report: Report, cases: list[tuple[str, str, str]], path: str, what: str, goal: float) -> None:
    for name, flags, regex in cases:
        words = [*flags.split(), "-e", regex, path]
        commands = [["grep", "-E", *words], [*_RXLISP, "grep", "-E", *words]]
        if shutil.which("rg"):  # it always recurses and skips binary files, and has other uses for -r and -I
            commands.append(
                ["rg", "--no-config", "-uu", *flags.replace("r", "").replace("I", "").split(), *words[-3:]]
            )
        # Each program walks a folder in an order of its own.
        gnu, ours, *ripgrep = best_runs(commands, 3, sorted if os.path.isdir(path) else _checksum)
        report.check(name, ours.output, gnu.output)
        times = ours.seconds / gnu.seconds
        theirs = duration(gnu.seconds), duration(ripgrep[0].seconds) if ripgrep else "-"
        report.row(
            f"{name} {flags}", *theirs, duration(ours.seconds), ratio(times), megabytes(ours.peak_bytes)
        )
        report.at_most(f"{name} on {what}, time against grep -E", times, goal)
        report.at_most(f"{name} on {what}, memory", ours.peak_bytes, 100e6, megabytes)


def records(report: Report, options: Options) -> None:
    report.table("grep --records", "workload", "re and json", "rxlisp", "our speed", "our memory")
    with TemporaryDirectory() as folder:
        path, peaks = os.path.join(folder, "access.log"), []
        for size in (_LOG_BYTES // 10, _LOG_BYTES):
            write_log(path, size)
            commands = [
                [sys.executable, "-c", _RECORD_LOOP, path],
                [*_RXLISP, "grep", "--records", _RECORD, path],
            ]
            loop, ours = best_runs(commands, 2, _checksum)
            name, speed = f"an access log of {megabytes(size)}", loop.seconds / ours.seconds
            report.check(name, ours.output, loop.output)
            peaks.append(ours.peak_bytes)
            report.row(
                name, duration(loop.seconds), duration(ours.seconds), ratio(speed), megabytes(peaks[-1])
            )
    report.at_least("grep --records on a 100 MB log, speed against re and json", speed, 2)
    report.at_most("grep --records, memory on ten times the log", peaks[1] / peaks[0], 1.1)


def write_log(path: str, size: int) -> None:
    """An access log in the Combined Log Format."""
    chooser = random.Random(0)
    pick, number = chooser.choice, chooser.randrange
    methods, statuses = ["GET"] * 40 + ["POST"] * 8 + ["PUT", "DELETE"], [200] * 80 + [304, 404] * 9 + [500]
    pages = ["/", "/index.html", "/static/site.css", "/api/orders/{}", "/api/users/{}", "/search?q=w{}"]
    agents = ["curl/8.5.0", "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0"]
    block = "".join(
        f"{number(1, 224)}.{number(256)}.{number(256)}.{number(256)} - {pick(['-', '-', 'admin'])} "
        f"[03/Mar/2025:{line // 3600:02}:{line // 60 % 60:02}:{line % 60:02} +0000] "
        f'"{pick(methods)} {pick(pages).format(number(10**5)) if number(5000) else "/wp-login"} HTTP/1.1" '
        f'{pick(statuses)} {number(10**5)} "-" "{pick(agents)}"\n'
        for line in range(40_000)
    ).encode()
    with open(path, "wb") as file:
        file.writelines([block] * (size // len(block)))
        file.write(block[: block.rfind(b"\n", 0, size % len(block)) + 1])
