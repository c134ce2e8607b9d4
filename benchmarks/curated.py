"""rebar's curated searches and compiles."""

from __future__ import annotations

from . import rebar
from .comparison import BEST_PEER, Speeds, compare, mean_speed, slowest
from .engines import OURS
from .options import Options
from .report import Report, ratio


def first_passes(report: Report, options: Options) -> None:
    workloads = [each._replace(compiles=True) for each in rebar.curated(options.rebar, compiles=False)]
    if speeds := compare(report, options, "Curated searches, compile and one pass", workloads):
        report.search_speeds = speeds
        _judge(report, options, speeds, "compile and one pass", mean=5, least=0.8)


def searches(report: Report, options: Options) -> None:
    if speeds := compare(
        report, options, "Curated searches, warm", rebar.curated(options.rebar, compiles=False)
    ):
        _judge(report, options, speeds, "warm", mean=10.8, least=1.3)


def _judge(report: Report, options: Options, speeds: Speeds, how: str, *, mean: float, least: float) -> None:
    ours, best_peer = mean_speed(speeds), mean_speed(speeds, BEST_PEER)
    report.at_least(f"{len(speeds)} curated searches, {how}, against re", ours, mean)
    if len(options.engines) > 2:
        losses = [name for name, row in speeds.items() if row[OURS.name] < row[BEST_PEER]]
        report.note(f"The best peer of each workload averages {ratio(best_peer)}.")
        report.note(f"Another engine is faster on: {', '.join(losses) or 'none'}.")
        report.at_least("The same, against the best peer of each", ours / best_peer, 1)
    name, speed = slowest(speeds)
    report.at_least(f"The slowest of them ({name})", speed, least)


def compiles(report: Report, options: Options) -> None:
    if speeds := compare(report, options, "Curated compiles", rebar.curated(options.rebar, compiles=True)):
        report.at_least(f"{len(speeds)} curated compiles, mean speed against re", mean_speed(speeds), 1)
