"""rebar's curated searches and compiles."""

from __future__ import annotations

from . import rebar
from .comparison import BEST_PEER, compare, mean_speed, slowest
from .engines import OURS
from .options import Options
from .report import Report, ratio


def searches(report: Report, options: Options) -> None:
    speeds = compare(report, options, "Curated searches", rebar.curated(options.rebar, compiles=False))
    if not speeds:
        return
    report.search_speeds = speeds
    mean, best_peer = mean_speed(speeds), mean_speed(speeds, BEST_PEER)
    report.at_least(f"{len(speeds)} curated searches, mean speed against re", mean, 5)
    if len(options.engines) > 2:
        losses = [name for name, row in speeds.items() if row[OURS.name] < row[BEST_PEER]]
        report.note(f"The best peer of each workload averages {ratio(best_peer)}.")
        report.note(f"Another engine is faster on: {', '.join(losses) or 'none'}.")
        report.at_least("The same, against the best peer of each", mean / best_peer, 1)
    name, speed = slowest(speeds)
    report.at_least(f"The slowest of them ({name})", speed, 0.8)
    if literal := speeds.get("literal/sherlock-en"):
        report.at_least("Sherlock Holmes in English subtitles", literal[OURS.name], 3)


def compiles(report: Report, options: Options) -> None:
    if speeds := compare(report, options, "Curated compiles", rebar.curated(options.rebar, compiles=True)):
        report.at_least(f"{len(speeds)} curated compiles, mean speed against re", mean_speed(speeds), 0.33)
