"""Runs rxlisp beside other engines in one process, checks every answer, and prints ratios and targets.

The exit status is 1 if rxlisp gave a wrong answer. A missed target is printed, but is no error.
"""

from __future__ import annotations

import argparse
import time
from importlib import import_module
from pathlib import Path

from . import chart, engines
from .options import Options
from .report import Report

# Each section's module and function, and whether it reads rebar's files.
SECTIONS = {
    "first": ("curated", "first_passes", True),
    "search": ("curated", "searches", True),
    "compile": ("curated", "compiles", True),
    "general": ("general", "run", True),
    "short": ("calls", "short_texts", False),
    "bulk": ("calls", "whole_texts", True),
    "growth": ("linear", "growth", False),
    "timeouts": ("linear", "timeouts", False),
    "memo": ("linear", "memo_cost", True),
    "threads": ("scaling", "threads", False),
    "alternatives": ("scaling", "alternatives", False),
    "limits": ("scaling", "limits", False),
    "startup": ("commands", "startup", False),
    "programs": ("programs", "run", False),
    "held": ("scaling", "held_memory", True),
    "sets": ("sets", "run", False),
    "grep": ("commands", "grep", True),
    "records": ("commands", "records", False),
    "lisp": ("lisp", "run", False),
    "editor": ("editor", "run", False),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("rebar", nargs="?", type=Path, default="../shared/rebar", help="rebar's folder (%(default)s)")
    add("-s", "--sections", type=names_from(SECTIONS), default=[*SECTIONS], help=", ".join(SECTIONS))
    add("-k", "--filter", default="", metavar="REGEX", help="only the workloads with this in their names")
    add("--peers", type=names_from(engines.PEERS), default=[*engines.PEERS], help=", ".join(engines.PEERS))
    add("--no-peers", dest="peers", action="store_const", const=[], help="compare with re alone")
    add("--seconds", type=float, default=0.15, help="time for each engine on each workload (%(default)s)")
    add("--markdown", type=Path, metavar="FILE", help="write the tables here too")
    add("--chart", type=Path, metavar="FILE", help="write an SVG chart of the curated searches")
    args = parser.parse_args()
    if args.chart and "first" not in args.sections:
        parser.error("--chart needs the section 'first'")
    return args


def names_from(known):
    def names(text: str) -> list[str]:
        if unknown := [name for name in text.split(",") if name not in known]:
            raise argparse.ArgumentTypeError(f"{unknown[0]!r} is not one of {', '.join(known)}")
        return text.split(",")

    return names


def main() -> int:
    args = parse_arguments()
    began = time.monotonic()
    options = Options(args.rebar / "benchmarks", engines.load(args.peers), args.filter, args.seconds)
    report = Report()
    report.note(engines.describe_machine(options.engines))
    sections = args.sections
    skipped = [name for name in sections if SECTIONS[name][2]]
    if skipped and not (options.rebar / "definitions").is_dir():
        sections = [name for name in sections if name not in skipped]
        report.note(f"There is no copy of rebar in {args.rebar}. Left out: {', '.join(skipped)}.")
    for name in sections:
        module, function, _ = SECTIONS[name]
        getattr(import_module(f".{module}", __package__), function)(report, options)
    report.summarise()
    print(f"\nThe run took {time.monotonic() - began:.0f} s.")
    if args.markdown:
        args.markdown.write_text(report.markdown(), encoding="utf-8")
    if args.chart and report.search_speeds:
        args.chart.write_text(chart.draw(report.search_speeds), encoding="utf-8")
    return 1 if report.wrong_answers else 0


if __name__ == "__main__":
    raise SystemExit(main())
