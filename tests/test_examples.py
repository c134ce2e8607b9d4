"""The examples at the top of examples/, on their own tests and on real files."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.cli import run

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
REBAR = ROOT.parent / "shared" / "rebar" / "benchmarks"


def captures(pattern, path):
    result = run("grep", "--json", EXAMPLES / pattern, path)
    assert (result.status, result.err) == (0, "")
    return [json.loads(line)["captures"] for line in result.out.splitlines()]


@pytest.mark.parametrize("command", [["test"], ["check"], ["fmt", "--check"]], ids=" ".join)
def test_patterns_pass_the_tools(command):
    result = run(*command, *EXAMPLES.glob("*.rx"))
    assert result.status == 0, result.out + result.err


def test_the_demo_gives_the_fields_of_every_request(backend):
    requests = captures("server-log.rx", EXAMPLES / "server.log")
    assert [request["status"] for request in requests] == ["200", "304", "201", "200", "404", "500"]
    assert requests[1] == {
        "client": "192.0.2.14",
        "user": None,
        "time": "03/Mar/2025:08:15:03 +0000",
        "method": "GET",
        "path": "/static/site.css",
        "status": "304",
        "bytes": None,
    }


@pytest.mark.skipif(not REBAR.is_dir(), reason="needs rebar's files in ../shared")
@pytest.mark.parametrize(
    ("pattern", "haystack", "regex", "records"),
    [
        ("unicode-data.rx", "UnicodeData-15.0.0.txt", "ucd-parse.txt", 34_924),
        ("unstructured-log.rx", "unstructured-to-json.log", "unstructured-to-json.txt", 100),
    ],
)
def test_real_files_give_the_fields_that_re_captures(pattern, haystack, regex, records, monkeypatch):
    monkeypatch.setenv("RXLISP_BACKEND", "native")
    path = REBAR / "haystacks" / "wild" / haystack
    oracle = re.compile((REBAR / "regexes" / "wild" / regex).read_text().strip())
    expected = [oracle.search(line).groups() for line in path.read_text(encoding="utf-8").splitlines()]
    assert len(expected) == records
    assert [tuple(fields.values()) for fields in captures(pattern, path)] == expected


def test_a_dask_bag_runs_a_pattern_on_a_local_cluster(tmp_path):
    for number in range(4):
        shutil.copy(EXAMPLES / "server.log", tmp_path / f"{number}.log")
    output = subprocess.check_output(
        [sys.executable, EXAMPLES / "dask_bag.py", tmp_path / "*.log"], text=True
    )
    assert output.splitlines() == ["200 8", "201 4", "304 4", "404 4", "500 4"]
