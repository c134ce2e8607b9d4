import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.cli import run

PAIR = '(define pair (capture key (+ "%a")) (? "=" (capture value (+ "%d"))))\n'
PASSING = """(test pair
  (matches "a=1" "a")
  (rejects "a=" "")
  (finds "a=1 b" "a=1" "b")
  (finds "123")
  (captures "9 ab=12" (key "ab") (2 "12") (0 "ab=12"))
  (captures "ab" (value nil)))
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_tests(text, *options):
    Path("pair.rx").write_text(text, encoding="utf-8")
    return run("test", "pair.rx", *options)


def test_passing_tests_print_only_a_count():
    assert run_tests(PAIR + PASSING * 2) == (0, b"2 passed, 0 failed\n", "")


@pytest.mark.parametrize(
    ("check", "column", "expected", "actual"),
    [
        ('(matches "a=")', 10, "a match of the whole text", 'only "a" matches'),
        ('(matches "1")', 10, "a match of the whole text", "no match"),
        ('(rejects "a")', 10, "no match of the whole text", "it matches"),
        ('(finds "a b" "a")', 1, '"a"', '"a" "b"'),
        ('(finds "a")', 1, "no match", '"a"'),
        ('(captures "a" (value "1"))', 1, '(value "1")', "(value nil)"),
        ('(captures "1" (key nil))', 1, "(key nil)", "no match"),
        ('(captures "a" (kye nil))', 1, "(kye nil)", "[there is no capture kye]"),
    ],
)
def test_a_failure_shows_expected_against_actual(check, column, expected, actual):
    result = run_tests(f"{PAIR}(test pair\n{check})")
    where, *rest = result.out.splitlines()
    assert result.status == 1
    assert where.startswith(f"pair.rx:3:{column}: pair: ")
    assert [*rest[:2], rest[-1]] == [f"  expected: {expected}", f"  actual:   {actual}", "0 passed, 1 failed"]


def test_a_wrong_pattern_is_an_error_and_other_tests_still_run():
    result = run_tests(f'{PAIR}(test nope (matches "a"))\n{PASSING}')
    assert (result.status, result.out) == (2, "1 passed, 1 failed\n")
    assert result.err.startswith("rxlisp: pair.rx:2:7: ")


@pytest.mark.parametrize("dialect", ["python", "pcre", "js"])
def test_a_dialect_runs_each_test_again_on_its_engine(dialect):
    assert run_tests(PAIR + PASSING, "--dialect", dialect).out == "2 passed, 0 failed\n"


def test_the_real_engine_gives_the_answer():
    # After an empty match JavaScript moves on, where `re` tries the same place for a longer one.
    result = run_tests('(or "" "a") (test main (finds "a" "" "a" ""))', "--dialect", "js")
    assert result.status == 1
    assert result.out.splitlines()[2:] == ['  actual:   "" ""', "1 passed, 1 failed"]


def test_a_pattern_that_the_dialect_cannot_say_fails_there():
    result = run_tests('(or "cat" "dog") (test main (matches "cat"))', "--dialect", "lua")
    assert result.status == 1
    assert "main in lua: cannot be run" in result.out


def test_a_missing_engine_is_skipped_with_one_message():
    result = run_tests(PAIR + PASSING * 2, "--dialect", "ulisp")
    assert (result.status, result.out) == (0, "2 passed, 0 failed, 2 skipped\n")
    assert result.err.count("skipping ulisp") == 1


def test_an_unknown_dialect_is_an_error():
    assert run_tests(PAIR, "--dialect", "perl").status == 2


def test_pytest_collects_one_item_for_each_test_form(monkeypatch):
    Path("pair.rx").write_text(f'{PAIR}{PASSING}(test pair (rejects "a"))\n(test nope (matches ""))')
    Path("broken.rx").write_text("(seq")
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    options = ["-p", "rxlisp.tools.pytest_plugin", "-v", "--continue-on-collection-errors"]
    report = subprocess.run([sys.executable, "-m", "pytest", *options], capture_output=True, text=True).stdout
    for line in (
        "pair.rx::pair PASSED",
        "pair.rx::pair[2] FAILED",
        "pair.rx::nope FAILED",
        "ERROR broken.rx",
    ):
        assert line in report
    assert 'pair.rx:9:21: pair: rejects "a"' in report
    assert "Traceback" not in report


def test_same_as_passes_on_a_proof():
    pinned = PAIR + '(test main (same-as (regex pcre "([A-Za-z]+)(?:=([0-9][0-9]*))?")))'
    assert run_tests(pinned) == (0, b"1 passed, 0 failed\n", "")


def test_same_as_draws_a_difference():
    assert run_tests('(+ "a")\n(test main (same-as (= 1 "a")))').out.splitlines() == [
        'pair.rx:2:21: main: same-as differs on search of "aa"',
        "  expected:",
        "    aa",
        '    ^   match  0-1  "a"',
        "  actual:",
        "    aa",
        '    ^^  match  0-2  "aa"',
        "0 passed, 1 failed",
    ]


def test_same_as_does_not_pass_undecided():
    result = run_tests('"aa" (test main (same-as (regex python "(a)\\\\1")))')
    assert result.status == 1 and "undecided: a backreference" in result.out


def test_check_follows_same_as():
    assert run("check", '(define old "a") "a" (test main (same-as old))').status == 0
    assert "error" in run("check", '"a" (test main (same-as missing))').out
    assert "takes one pattern" in run("check", '"a" (test main (same-as))').out


@pytest.mark.parametrize("text", ["x", "12:x"])
@pytest.mark.parametrize("check", ['(matches "{}")', '(finds "{}" "1:2")', '(captures "{}")'])
def test_a_text_that_does_not_match_is_diagnosed_as_by_match(check, text, tmp_path):
    path = tmp_path / "time.rx"
    path.write_text(f'(define part (+ digit)) (define time part ":" part) (test time {check.format(text)})')
    said = run("match", f"{path}:time", text).err.removeprefix("rxlisp: no match: ").splitlines()
    assert "expected part" in said[0]
    assert [line[2:] for line in run("test", path).out.splitlines()[3:-1]] == said
