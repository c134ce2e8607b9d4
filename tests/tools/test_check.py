import json
import re
from pathlib import Path

import pytest

from rxlisp.language.allowances import CODES, GROWTH_CODES
from tests.support.cli import run


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("good.rx").write_text("(+ digit)\n")
    Path("bad.rx").write_text('(seq "é"\n     "[A-z]")\n', encoding="utf-8")


def test_a_clean_file_prints_nothing():
    assert run("check", "good.rx") == (0, b"", "")


def test_a_finding_shows_its_place_code_and_fix():
    result = run("check", "good.rx", "bad.rx")
    assert result.status == 1
    assert result.out.splitlines() == [
        'bad.rx:2:8: odd-range: A-z also holds "[\\\\]^_`"',
        '       "[A-z]")',
        "         ^",
        "  fix: write separate ranges: A-Z and a-z",
    ]


def test_json_is_one_object_a_finding():
    finding = json.loads(run("check", "--json", "bad.rx").out)
    assert finding.pop("message") and finding.pop("fix")
    assert finding == {
        "path": "bad.rx",
        "line": 2,
        "column": 8,
        "end_line": 2,
        "end_column": 11,
        "code": "odd-range",
        "severity": "warning",
    }


def test_a_folder_is_searched_but_not_its_hidden_folders():
    for name in ("inner", ".venv"):
        Path(name).mkdir()
        Path(name, "dot.rx").write_text('"a.b"')
    lines = run("check", "--json", ".").out.splitlines()
    assert [Path(json.loads(line)["path"]) for line in lines] == [Path("bad.rx"), Path("inner/dot.rx")]


def test_an_unreadable_file_is_an_error_and_the_rest_are_checked():
    result = run("check", "absent.rx", "bad.rx")
    assert (result.status, result.err) == (2, "rxlisp: absent.rx: No such file or directory\n")
    assert "odd-range" in result.out


def test_an_error_in_a_shared_import_is_shown_once():
    Path("parts.rx").write_text("(define part (nope))")
    Path("user.rx").write_text('(import "parts.rx") part')
    assert run("check", "parts.rx", "user.rx").out.count(": error: ") == 1


@pytest.mark.parametrize(
    ("words", "start"),
    [
        (["-"], "<stdin>:1:3: bare-dot"),
        (['(* (* "a"))'], "<pattern>:1:1: nested-repeat"),
        (["-E", "a|a"], "<regex>:1:3: duplicate-alternative"),
        (["-E", "/ab|AB/i", "--dialect", "js"], "<regex>:1:4: unreachable-alternative"),
        (["-E", "a("], "<regex>:1:2: error"),
    ],
)
def test_a_pattern_need_not_be_in_a_file(words, start):
    result = run("check", *words, stdin='"a.b"')
    assert (result.status, result.out[: len(start)]) == (1, start)


@pytest.mark.parametrize(
    "words", [["--from", "js", "good.rx"], ["--dialect", "perl", "good.rx"], ["-E", "a", "--dialect", "perl"]]
)
def test_a_wrong_option_is_an_error(words):
    assert run("check", *words).status == 2


def test_the_manual_lists_every_code_with_true_examples():
    manual = (Path(__file__).parents[2] / "docs" / "tools.md").read_text(encoding="utf-8")
    table = manual.partition("| Code |")[2].partition("\n\n")[0]
    rows = re.findall(r"^\| `([a-z-]+)` \|.*\|(.*)\|$", table, re.MULTILINE)
    assert [code for code, _ in rows] == list(CODES)
    for code, examples in rows:
        for example in re.findall("`(.*?)`", examples):
            options = ["--dialect", "js"] if code in GROWTH_CODES else []
            assert f": {code}: " in run("check", example, *options).out


SLOW = '(define words (* (+ word) (? " ")))\n(seq start words end)\n'


def test_a_dialect_adds_the_text_that_slows_its_engine_and_the_parts_at_fault():
    Path("slow.rx").write_text(SLOW)
    assert run("check", "slow.rx").status == 0
    result = run("check", "--dialect", "js", "slow.rx")
    assert result.status == 1 and result.out.startswith("slow.rx:1:18: exponential-time: ")
    assert '"a" * n + "!"' in result.out and '(+ word) at 1:18 and (* (+ word) (? " ")) at 1:15' in result.out


def test_naming_the_dialect_of_a_quadratic_regex_does_not_fail_it():
    assert run("check", "-E", "a+b", "--dialect", "pcre").status == 0
    assert run("check", "-E", "a+b", "--from", "pcre", "--dialect", "pcre").status == 1


def test_a_part_is_judged_where_it_stands():
    assert run("check", "--dialect", "js", '(define part (+ digit) "x") (seq start part)').status == 0
    assert "polynomial-time" in run("check", "--dialect", "js", '(define part (+ digit) "x")').out


def test_slowness_may_be_allowed_whether_or_not_it_is_looked_for():
    Path("slow.rx").write_text("; rxlisp: allow exponential-time\n" + SLOW)
    assert run("check", "slow.rx").status == run("check", "--dialect", "js", "slow.rx").status == 0


def test_a_regex_is_checked_for_its_own_engine_only_on_request():
    assert run("check", "-E", "/a+b/", "--from", "js").status == 0
    assert "quadratic" in run("check", "-E", "/a+b/", "--dialect", "js").out
