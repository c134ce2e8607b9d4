"""What mypy makes of a user's program."""

import subprocess
import sys
from pathlib import Path

import pytest

# Under --strict an `ignore` that is not needed is an error, so those lines must be refused.
PROGRAM = """
import re as stdlib
from typing import Any
from typing_extensions import assert_type
import rxlisp
from rxlisp import re

text: re.Pattern[str] = re.compile("a", re.I | stdlib.M)
assert_type(re.compile(b"a"), re.Pattern[bytes])
assert_type(re.compile(stdlib.compile("a")), rxlisp.Pattern[str])
assert_type(re.match(b"a", bytearray()), re.Match[bytes] | None)
assert_type(re.sub(text, lambda match: match.re.backend, "a", count=1), str)
assert_type(re.subn(b"a", b"b", b"a"), tuple[bytes, int])
assert_type(text.split("a", timeout=1), list[str | Any])
for match in text.finditer("a", timeout=1):
    assert_type(match.group(0), str)
    assert_type(match.group(1), str | Any)
    assert_type(match.re, re.Pattern[str])
    assert_type(re.Match.span(match), tuple[int, int])
assert_type(stdlib.sub(text, "b", "a"), str)

assert_type(rxlisp.compile("digit"), rxlisp.Pattern[str])
assert_type(rxlisp.compile(["digit"], binary=True), rxlisp.Pattern[bytes])
assert_type(rxlisp.compile(re.compile(b"a")), rxlisp.Pattern[bytes])
assert_type(rxlisp.Environment().load("std", "ipv4").search("a"), rxlisp.Match[str] | None)
bare: rxlisp.Pattern = text

re.match("a", 3)  # type: ignore[call-overload]
re.match("a", b"a")  # type: ignore[call-overload]
text.search(b"a")  # type: ignore
rxlisp.compile("digit").sub(b"", "a")  # type: ignore
re.serach  # type: ignore[attr-defined]
"""


@pytest.mark.long
def test_the_types_are_as_precise_as_those_of_re(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "program.py").write_text(PROGRAM)
    # "silent" is how mypy treats an installed package.
    options = ["--strict", "--follow-imports=silent", "--config-file=", f"--cache-dir={tmp_path}"]
    command = [sys.executable, "-m", "mypy", *options, tmp_path / "program.py"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
