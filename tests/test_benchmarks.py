"""The benchmarks must notice a wrong answer and a missed target. Their timings are not tested."""

import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from benchmarks import chart, models, rebar
from benchmarks.comparison import Workload, compare
from benchmarks.engines import OURS, RE, Engine
from benchmarks.options import Options
from benchmarks.report import Report

ROOT = Path(__file__).parent.parent
REBAR = ROOT.parent / "shared" / "rebar" / "benchmarks"


def compared(*engines):
    report, options = Report(), Options(REBAR, [RE, *engines], filter="", seconds=0.001)
    return report, compare(report, options, "Title", [Workload("a & b", "a", "banana", models.count)])


def mistaken(name):
    return Engine(name, lambda pattern: re.compile("n"), re.purge)


def test_a_peer_with_a_wrong_answer_is_not_timed():
    report, speeds = compared(OURS, mistaken("regex"))
    assert "regex" not in speeds["a & b"]
    assert "| wrong |" in report.markdown()
    assert not report.wrong_answers
    assert "a & b" in ElementTree.fromstring(chart.draw(speeds)).itertext()


def test_our_own_wrong_answer_is_recorded():
    report, speeds = compared(mistaken("rxlisp"))
    assert (report.wrong_answers, speeds) == (["a & b: 2 should be 3"], {})


def test_targets_are_met_or_missed():
    report = Report()
    report.at_least("fast", 4.9, 5)
    report.at_most("small", 2, 2)
    report.summarise()
    assert report.markdown().endswith(
        "| fast | 4.90× | ≥ 5.00× | MISSED |\n| small | 2.00× | ≤ 2.00× | met |\n"
    )


def test_without_rebar_the_other_sections_run(tmp_path):
    options = ["--sections", "first,short", "--filter", "fullmatch", "--no-peers", "--seconds", "0.001"]
    output = subprocess.check_output(
        [sys.executable, "-m", "benchmarks", tmp_path, *options], cwd=ROOT
    ).decode()
    assert f"There is no copy of rebar in {tmp_path}. Left out: first." in output
    assert "fullmatch/email" in output


@pytest.mark.skipif(not REBAR.is_dir(), reason="needs rebar's files in ../shared")
def test_every_curated_workload_is_read():
    assert [len(list(rebar.curated(REBAR, compiles=compiles))) for compiles in (False, True)] == [33, 11]
