"""Basilisp and Hissp, wired just as the manual says. Each runs in a process of its own."""

import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

MANUAL = (Path(__file__).parents[2] / "docs" / "embedding.md").read_text(encoding="utf-8")

IN_HISSP = {
    """(rx-all '(+ digit) "10 digit 9")""": "('10', '9')",
    """(rx-all `(seq (+? digit) ,(repr "x")) "12x")""": "('12x',)",
    """(rx-all '"%d" "('1')")""": "('1',)",
    """(rx-all '(lit "a..b") "a..b c..b") (rx-all '(lit "c..b") "a..b c..b")""": "('a..b',) ('c..b',)",
    """(rx-group (rx-search '(capture :the-year (= 4 :digit)) "in 2024") ':the-year)""": "2024",
    """(rx-all (rx-from-regex "digit|a+") "1 digit aa")""": "('digit', 'aa')",
}
IN_BASILISP = {
    """(let [words ["cat" "dog"]] (rx-all `(seq (or ~@words) (? "s")) "dogs, cat"))""": '["dogs" "cat"]',
    """(+ 1 (first (rx-span (rx-search 'digit "ab1"))))""": "3",
    """(rx-replace 'alpha #(.upper (rx-group %)) "a1")""": '"A1"',
    """(rx-all '(lit \\.) "a.")""": '["."]',
    """(rx-all (rx-from-regex "digit|a+") "1 digit aa")""": '["digit" "aa"]',
    """(try (rx-compile) (catch basilisp.lang.exception/ExceptionInfo e (subs (ex-message e) 0 10)))""": (
        '"rx-compile"'
    ),
}


@pytest.mark.parametrize(
    ("file", "command", "printer", "programs"),
    [
        ("pets.lissp", ["hissp"], "print", IN_HISSP),
        # Its first run compiles its own library.
        pytest.param("dates.lpy", ["basilisp.cli", "run"], "prn", IN_BASILISP, marks=pytest.mark.long),
    ],
    ids=["hissp", "basilisp"],
)
def test_the_wiring_works(file, command, printer, programs, tmp_path):
    package = command[0].partition(".")[0]
    if not find_spec(package):
        pytest.skip(f"{package} is not installed")
    example = re.search(rf'(?s)title="{file}"\n(.*?)```', MANUAL)[1]
    (tmp_path / file).write_text(example + "".join(f"({printer} {each})\n" for each in programs))
    done = subprocess.run([sys.executable, "-m", *command, tmp_path / file], capture_output=True, text=True)
    expected = [*re.findall("; prints (.*)", example), *programs.values()]
    assert (done.stderr, done.stdout.splitlines()) == ("", expected)
