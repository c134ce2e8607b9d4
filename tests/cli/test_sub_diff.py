"""`sub --diff`, judged by `patch` and `diff`."""

import random
import shutil
import subprocess
from pathlib import Path

import pytest

from rxlisp.grep import blocks
from tests.support.cli import run

pytestmark = pytest.mark.skipif(
    not (shutil.which("patch") and shutil.which("diff")), reason="needs patch and diff"
)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check_that_patch_gives_what_sub_prints(words, content, name="file"):
    Path(name).write_bytes(content)
    printed, diff = run("sub", *words, name), run("sub", "--diff", *words, name)
    assert (Path(name).read_bytes(), diff.status) == (content, printed.status)
    assert bool(diff.raw) == (printed.raw != content)
    if diff.raw:
        done = subprocess.run(["patch", "-p0", "-F0", "-f"], input=diff.raw, capture_output=True)
        assert done.returncode == 0 and b"Hunk" not in done.stdout, (words, content, done)
    assert Path(name).read_bytes() == printed.raw, (words, content)


@pytest.mark.parametrize("cases", [100, pytest.param(2000, marks=pytest.mark.long)])
def test_patch_applies_it(cases, monkeypatch):
    chooser = random.Random(cases)
    for _ in range(cases):
        monkeypatch.setattr(blocks, "CHUNK_BYTES", chooser.choice([1, 7, 1000]))
        text = "".join(
            chooser.choices(["a", "b", "上", "\n", "\r\n"], [1, 6, 1, 6, 1], k=chooser.randrange(80))
        )
        regex = chooser.choice(["a", "^", "$", r"a\n", r"\n+", "a.*", "(?s).+", r"b\s*a"])
        words = ["-E", regex, chooser.choice(["", "a", r"\n", r"x\n\g<0>"])]
        words += chooser.choice([[], ["--multiline"], ["--keep-cr"]])
        check_that_patch_gives_what_sub_prints(
            words, text.encode(chooser.choice(["utf-8", "utf-8-sig", "utf-16"]))
        )


@pytest.mark.parametrize("name", ["two words", 'é"\\\t\n'])
def test_patch_finds_a_file_of_any_name(name):
    check_that_patch_gives_what_sub_prints(['"a"', "b"], b"a\n", name)


def test_hunks_are_those_of_diff():
    Path("old").write_text("\n".join(f"{n}{'x' * (n in (1, 2, 9, 17, 39))}" for n in range(40)))
    Path("new").write_bytes(run("sub", '"x"', "y", "old").raw)
    theirs = subprocess.run(["diff", "-u", "old", "new"], capture_output=True).stdout.splitlines()
    assert run("sub", "--diff", '"x"', "y", "old").raw.splitlines() == [b"--- old", b"+++ old", *theirs[2:]]


def test_it_previews_a_change_in_place_and_makes_none():
    Path("text").write_bytes(b"a\n")
    Path("other").write_bytes(b"\0")
    result = run("sub", "--in-place", "--backup", "--diff", '"a"', "b", "text", "other")
    assert result == (0, b"--- text\n+++ text\n@@ -1 +1 @@\n-a\n+b\n", "")
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"text": b"a\n", "other": b"\0"}
